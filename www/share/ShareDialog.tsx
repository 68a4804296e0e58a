import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { withKey } from "../problem/document.ts";
import { linkTo } from "../navigation/address.ts";
import type { Route } from "../navigation/route.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { CopyButton } from "./CopyButton.tsx";
import { QrCode } from "./QrCode.tsx";
import { ANY_SEED, lessonVaries } from "./seed.ts";
import "./share.css";

interface Props {
  route: Route;
  /** Whether it is a lesson that a seed changes. */
  varies?: boolean;
  onClose: () => void;
}

/** What was replied or moved belongs to the numbers of one seed, so only the step stays. */
function reseeded({ page, id, view }: Route, seed: string | undefined): Route {
  const { step } = view;
  return { page, id, view: { ...(step && { step }), ...(seed && { seed }) } };
}

export function ShareDialog({ route: given, varies = lessonVaries.value, onClose }: Props): JSX.Element {
  const wasForEach = given.view["seed"] === ANY_SEED;
  const isForEach = useSignal(wasForEach);
  const route =
    isForEach.value === wasForEach ? given : reseeded(given, isForEach.value ? ANY_SEED : undefined);
  const isLesson = route.page === "lesson";
  const link = linkTo(route);
  const embedLink = linkTo({ ...route, view: { embed: "", ...withKey(route.view, "edit", undefined) } });
  const onThisComputer =
    location.protocol === "file:" || ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  return (
    <Dialog title="Share" kind="share" onClose={onClose}>
      <QrCode text={link} />
      <div class="share-texts">
        <Copyable label="Link" action="Copy link" text={link}>
          {isLesson
            ? "It opens this lesson, answers and all: they are not secret. Nothing is stored on a server."
            : "It holds the problem, the settings and the view. Nothing is stored on a server."}
        </Copyable>
        {varies && (
          <label class="share-seed">
            <input
              type="checkbox"
              checked={isForEach.value}
              onChange={({ currentTarget }) => (isForEach.value = currentTarget.checked)}
            />
            Give each student other numbers
          </label>
        )}
        <Copyable label="For course notes" action="Copy HTML" text={frameFor(embedLink)}>
          {isLesson ? "A frame with just the lesson." : "A frame with just the sliders and the plots."}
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
