import { useComputed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { ExportMenu } from "../share/ExportMenu.tsx";
import type { Router } from "../shell/router.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { lazy } from "../ui/lazy.tsx";
import { Findings } from "../workbench/Findings.tsx";
import { ParameterSliders } from "../workbench/ParameterSliders.tsx";
import { PlotArea } from "../workbench/PlotArea.tsx";
import { SolverSettings } from "../workbench/SolverSettings.tsx";
import { StatusBar } from "../workbench/StatusBar.tsx";
import { DropZone } from "./DropZone.tsx";
import { chooseFile, openFile } from "./files.ts";
import { OverlayButtons } from "./OverlayButtons.tsx";
import { Statement } from "./Statement.tsx";
import { UndoButtons } from "./UndoButtons.tsx";
import type { Workspace } from "./workspace.ts";

const Editor = lazy(async () => (await import("../editor/Editor.tsx")).Editor);
const Gallery = lazy(async () => (await import("../gallery/Gallery.tsx")).Gallery);
const Report = lazy(async () => (await import("./Report.tsx")).Report);

interface Props {
  workspace: Workspace;
  router: Router;
}

/** The main view. It reads no signal that a drag changes: only the parts that show such things render again. */
export function ExplorePage({ workspace, router }: Props): JSX.Element {
  const { session, plotView, overlays, plots } = workspace;
  const editing = workspace.editor.value !== undefined;
  const hasResult = useComputed(() => session.result.value !== undefined).value;
  return (
    <main id="main" class={editing ? "explore editing" : "explore"} tabIndex={-1}>
      <div class="sidebar">
        <SidebarTools workspace={workspace} router={router} />
        {editing ? (
          <Editor
            workspace={workspace}
            onOpenFile={() => {
              chooseFile(workspace, router);
            }}
          />
        ) : (
          <Overview workspace={workspace} />
        )}
      </div>
      <div class="stage">
        {editing && <Statement session={session} />}
        <StatusBar session={session}>
          <CheckButton workspace={workspace} />
          <ExportMenu workspace={workspace} />
        </StatusBar>
        <PlotArea
          session={session}
          view={plotView}
          overlays={overlays}
          handle={plots}
          tools={<OverlayButtons workspace={workspace} />}
        />
        {editing && <Findings session={session} />}
        {hasResult && <Report session={session} />}
      </div>
      <Alert workspace={workspace} />
      <DropZone onFile={(file) => void openFile(file, workspace, router)} />
    </main>
  );
}

function SidebarTools({ workspace, router }: Props): JSX.Element {
  const { editor, session } = workspace;
  const browsing = useSignal(false);
  const editing = editor.value !== undefined;
  return (
    <div class="sidebar-tools">
      <button type="button" class="button" onClick={() => (browsing.value = true)}>
        <Icon name="gallery" />
        Examples
      </button>
      <button
        type="button"
        class={editing ? "button primary" : "button"}
        onClick={() => (editor.value = editing ? undefined : "form")}
      >
        <Icon name={editing ? "check" : "edit"} />
        {editing ? "Done" : "Edit"}
      </button>
      <UndoButtons session={session} />
      {browsing.value && (
        <Gallery workspace={workspace} router={router} onClose={() => (browsing.value = false)} />
      )}
    </div>
  );
}

function Overview({ workspace: { session, title } }: { workspace: Workspace }): JSX.Element {
  const about = useComputed(() => session.description.value?.description).value;
  return (
    <>
      <div class="about">
        <h1>{title}</h1>
        {about && <p>{about}</p>}
      </div>
      <ParameterSliders session={session} />
      <Findings session={session} />
      <section class="solver-section" aria-labelledby="solver-heading">
        <h2 id="solver-heading" class="eyebrow">
          Solver
        </h2>
        <SolverSettings session={session} />
      </section>
      <section class="problem-section" aria-labelledby="problem-heading">
        <h2 id="problem-heading" class="eyebrow">
          Problem
        </h2>
        <Statement session={session} />
      </section>
    </>
  );
}

/** Leads to the optimality check, which is below the first screen. */
function CheckButton({ workspace: { session } }: { workspace: Workspace }): JSX.Element | null {
  const tally = useComputed(() => {
    const conditions = session.outOfDate.value ? [] : (session.result.value?.solution.check.conditions ?? []);
    const held = conditions.filter(({ passed }) => passed).length;
    return conditions.length > 0
      ? `${String(held)} of ${String(conditions.length)} conditions hold`
      : undefined;
  }).value;
  if (!tally) return null;
  return (
    <button
      type="button"
      class="button small quiet check-button"
      onClick={() => document.getElementById("optimality")?.scrollIntoView()}
    >
      {tally} <span aria-hidden="true">↓</span>
    </button>
  );
}

function Alert({ workspace: { alert, session, editor } }: { workspace: Workspace }): JSX.Element | null {
  if (!alert.value) return null;
  const { message, source } = alert.value;
  const dismiss = (): void => {
    alert.value = undefined;
  };
  return (
    <div class="alert notice warn">
      <p role="alert">{message}</p>
      {source !== undefined && (
        <button
          type="button"
          class="button small"
          onClick={() => {
            session.history.endGesture();
            session.editSource(source);
            editor.value = "json";
            dismiss();
          }}
        >
          Mend it here
        </button>
      )}
      <IconButton icon="close" label="Dismiss" onClick={dismiss} />
    </div>
  );
}
