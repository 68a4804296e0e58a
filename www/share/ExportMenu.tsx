import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Workspace } from "../workspace/workspace.ts";
import { messageOf } from "../ui/format.ts";
import { Icon } from "../ui/Icon.tsx";
import { download, EXPORTS, type Content, type Export } from "./exports.ts";

export function ExportMenu({ workspace }: { workspace: Workspace }): JSX.Element {
  const open = useSignal(false);
  const button = useRef<HTMLButtonElement>(null);
  const close = (): void => {
    open.value = false;
    button.current?.focus();
  };
  return (
    <div
      class="menu"
      onKeyDown={(event) => {
        if (event.key === "Escape") close();
      }}
      onFocusOut={({ currentTarget, relatedTarget }) => {
        if (relatedTarget instanceof Node && !currentTarget.contains(relatedTarget)) open.value = false;
      }}
    >
      <button
        ref={button}
        type="button"
        class="button small"
        aria-expanded={open.value}
        onClick={() => (open.value = !open.value)}
      >
        <Icon name="download" />
        <span class="menu-label">Export</span>
      </button>
      {open.value && (
        <>
          <div class="menu-backdrop" onClick={close} />
          <Choices workspace={workspace} onChosen={close} />
        </>
      )}
    </div>
  );
}

function Choices({ workspace, onChosen }: { workspace: Workspace; onChosen: () => void }): JSX.Element {
  const { session, plots, plotView } = workspace;
  const latest = session.current.value;
  const result = latest?.text === session.text.value ? latest : undefined;

  async function save(format: Export, write: () => Content | Promise<Content>): Promise<void> {
    onChosen();
    try {
      download(await write(), workspace.title.value, format);
    } catch (error) {
      workspace.alert.value = { message: `The export failed: ${messageOf(error)}` };
    }
  }

  return (
    <div class="menu-choices">
      {EXPORTS.map((format) => {
        const write = format.writer({ session, result, plots: plots.value });
        return (
          <button
            key={format.label}
            type="button"
            class="button quiet"
            disabled={!write}
            onClick={() => write && void save(format, write)}
          >
            {format.label}
            <span class="muted" aria-hidden="true">
              {(plotView.value.enlarged && format.enlargedNote) ?? format.note}
            </span>
          </button>
        );
      })}
    </div>
  );
}
