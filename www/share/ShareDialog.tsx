import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { withKey } from "../problem/document.ts";
import { linkTo } from "../navigation/address.ts";
import type { Route } from "../navigation/route.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { CopyButton } from "./CopyButton.tsx";
import { QrCode } from "./QrCode.tsx";
import "./share.css";

export function ShareDialog({ route, onClose }: { route: Route; onClose: () => void }): JSX.Element {
  const link = linkTo(route);
  const embedLink = linkTo({ ...route, view: { embed: "", ...withKey(route.view, "edit", undefined) } });
  const onThisComputer =
    location.protocol === "file:" || ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  return (
    <Dialog title="Share" kind="share" onClose={onClose}>
      <QrCode text={link} />
      <div class="share-texts">
        <Copyable label="Link" action="Copy link" text={link}>
          It holds the problem, the settings and the view. Nothing is stored on a server.
        </Copyable>
        <Copyable label="For course notes" action="Copy HTML" text={frameFor(embedLink)}>
          A frame with just the sliders and the plots.
        </Copyable>
        {onThisComputer && (
          <p class="notice warn">
            This copy of lqsplit runs on your own computer, so others cannot open its links. Put the site on
            any static host, and share from there.
          </p>
        )}
      </div>
    </Dialog>
  );
}

/** The browser writes the markup, and so escapes whatever the link holds. */
function frameFor(link: string): string {
  const frame = document.implementation.createHTMLDocument().createElement("iframe");
  Object.assign(frame, { src: link, title: document.title, width: "100%", height: "680" });
  return frame.outerHTML;
}

interface CopyableProps {
  label: string;
  action: string;
  text: string;
  children: string;
}

function Copyable({ label, action, text, children }: CopyableProps): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const refused = useSignal(false);
  const select = (): void => field.current?.select();
  return (
    <section>
      <h3>{label}</h3>
      <p class="muted">{children}</p>
      <div class="copyable">
        <input ref={field} type="text" readOnly aria-label={label} value={text} onFocus={select} />
        <CopyButton
          label={action}
          text={() => text}
          onRefused={() => {
            refused.value = true;
            select();
          }}
        />
      </div>
      {refused.value && (
        <p role="alert">The browser keeps its clipboard from this page. Copy the selected text.</p>
      )}
    </section>
  );
}
