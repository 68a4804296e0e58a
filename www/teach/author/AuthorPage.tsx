/** The lesson editor. Its text is kept in the browser at each keystroke, and in the address at each pause. */

import { packLesson } from "#wasm";
import { batch, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { CodeArea, Remarks, select } from "../../editor/CodeArea.tsx";
import type { PageContext, ViewState } from "../../navigation/route.ts";
import { setTitle } from "../../navigation/title.ts";
import { newSeed } from "../../share/seed.ts";
import { useJob } from "../../solver/work.ts";
import { messageOf } from "../../ui/format.ts";
import { Segmented } from "../../ui/Segmented.tsx";
import { useSettled } from "../../ui/settled.ts";
import { sourceOf } from "../lessons/library.ts";
import { readLesson } from "../lessons/read.ts";
import type { Lesson } from "../lessons/types.ts";
import { drafts, keep, type Draft } from "./drafts.ts";
import { brokenFormulas } from "./formulas.ts";
import { Help } from "./Help.tsx";
import { Preview } from "./Preview.tsx";
import { SNIPPETS, TEMPLATE } from "./template.ts";
import { HandOut, Open } from "./Toolbar.tsx";
import "../../editor/equations.css";
import "./author.css";

const TITLE = "Write a lesson";
const MISTAKES_ID = "lesson-mistakes";

/** A comment, or else a heading or a key. */
const SYNTAX = /^ *(#.*)|^ *(\[\[?[\w.]+\]\]?|[\w.]+(?= *= *["'[{\dtf-]))/g;

/** Each pause starts the preview and the solver again. */
const PAUSE_MS = 400;

const PANES = [
  ["preview", "Preview"],
  ["help", "How to write"],
] as const;

/** `write` names a lesson to copy. This browser's own draft is newer than any address. */
function opening({ write = "", draft }: ViewState): Draft & { refusal?: string } {
  const kept = drafts().find(({ id }) => id === draft || write === "");
  const fresh = { id: newSeed(), text: TEMPLATE };
  if (kept || write === "") return kept ?? fresh;
  try {
    const text = sourceOf(write)?.replace(/\r\n?/g, "\n");
    return text === undefined
      ? { ...fresh, refusal: "There is no such lesson to copy." }
      : { ...fresh, text };
  } catch (error) {
    return { ...fresh, refusal: messageOf(error) };
  }
}

export function AuthorPage({ context }: { context: PageContext }): JSX.Element {
  const first = useMemo(() => opening(context.route.view), [context]);
  const draft = useSignal<Draft>(first);
  const notice = useSignal(first.refusal);
  const line = useSignal(1);
  const pane = useSignal<"preview" | "help">("preview");
  const area = useRef<HTMLTextAreaElement>(null);
  const { id, text } = draft.value;

  const read = useMemo(() => {
    const { lesson, mistakes } = readLesson(text);
    return { mistakes, sound: lesson && { id: packLesson(text), lesson } };
  }, [text]);
  const settled = useSettled(() => draft.value, first, PAUSE_MS) ?? first;
  const isSettled = settled.text === text;
  const shown = useRef<{ id: string; lesson: Lesson }>(undefined);
  if (isSettled && read.sound) shown.current = read.sound;
  const { output, error } = useJob("checkLesson", shown.current?.lesson.source);
  const isChecked = output?.source === text;
  const checked = shown.current?.lesson;
  const broken = useMemo(() => (checked ? brokenFormulas(checked) : []), [checked]);
  const mistakes = isChecked
    ? [...output.mistakes, ...broken].sort((a, b) => a.start - b.start)
    : read.mistakes;

  useLayoutEffect(() => {
    setTitle(TITLE);
    if (settled !== first) context.update({ view: { write: packLesson(settled.text), draft: settled.id } });
  }, [settled, first, context]);

  function edit(edited: string): void {
    draft.value = { id, text: edited };
    notice.value = keep(draft.value)
      ? undefined
      : "This browser keeps no drafts. Download the file to keep it.";
  }

  function append(snippet: string): void {
    const before = `${text.trimEnd()}\n\n`;
    edit(before + snippet);
    line.value = before.split("\n").length;
    // Once the text area has the new text.
    requestAnimationFrame(() => {
      select(area.current, { start: before.length, end: before.length }, "start");
    });
  }

  return (
    <div class="author">
      <div class="author-row author-bar">
        <h1>{TITLE}</h1>
        <Open
          id={id}
          onOpen={(start) => {
            batch(() => {
              draft.value = { id: start.id ?? newSeed(), text: start.text };
              [line.value, notice.value, shown.current] = [1, undefined, undefined];
            });
          }}
          onRefused={(message) => (notice.value = message)}
        />
        <HandOut text={text} lesson={read.sound && { id: read.sound.id, varies: read.sound.lesson.varies }} />
      </div>
      <div class="author-pane">
        {notice.value && (
          <p class="notice warn" role="alert">
            {notice.value}
          </p>
        )}
        <div class="author-row" role="group" aria-label="Add a question">
          <span class="muted">Add a question:</span>
          {SNIPPETS.map((snippet) => (
            <button
              key={snippet.kind}
              type="button"
              class="button small"
              onClick={() => {
                append(snippet.text);
              }}
            >
              {snippet.kind}
            </button>
          ))}
        </div>
        <div class="author-text">
          <CodeArea
            area={area}
            label="The lesson’s text"
            text={text}
            marks={mistakes}
            mistakeId={MISTAKES_ID}
            syntax={SYNTAX}
            onText={edit}
            onCaret={(caret) => (line.value = draft.peek().text.slice(0, caret).split("\n").length)}
          />
        </div>
        <div class="author-verdict">
          <Remarks id={MISTAKES_ID} area={area} mistakes={mistakes} />
          <p class="footnote" role="status">
            {mistakes.length === 0 &&
              (isChecked ? "No mistakes found." : (error ?? "Checking each question with the solver…"))}
          </p>
        </div>
      </div>
      <div class="author-pane">
        <Segmented
          label="Beside the text"
          choices={PANES}
          value={pane.value}
          onChange={(name) => (pane.value = name)}
        />
        {pane.value === "help" ? (
          <Help />
        ) : shown.current ? (
          <Preview {...shown.current} line={line.value} isStale={!read.sound} />
        ) : (
          !read.sound && <p class="notice">The preview appears once the mistakes are mended.</p>
        )}
      </div>
    </div>
  );
}
