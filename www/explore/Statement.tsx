import { problemLatex } from "#wasm";
import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { Tex } from "../math/Tex.tsx";
import type { Session } from "../workbench/session.ts";
import "./statement.css";

/** Typesetting costs more than solving, so it waits for a pause in the edits. */
const PAUSE_MS = 90;

/** The problem as mathematics. While it has a mistake, the last good one stays. */
export function Statement({ session }: { session: Session }): JSX.Element {
  const latex = useSignal<ReturnType<typeof problemLatex> | undefined>(undefined);
  const hasMistakes = session.mistakes.value.length > 0;

  useSignalEffect(() => {
    const text = session.text.value;
    // The typesetter is not fetched until the first plots are up.
    const waiting = session.result.value === undefined && session.activity.value.kind === "solving";
    if (waiting || session.mistakes.value.length > 0) return;
    const timer = setTimeout(() => (latex.value = problemLatex(text)), PAUSE_MS);
    return () => {
      clearTimeout(timer);
    };
  });

  return (
    <div
      class={hasMistakes ? "statement stale" : "statement"}
      role="group"
      aria-label="The problem as mathematics"
      tabIndex={0}
    >
      {latex.value && (
        <>
          <Line word="minimise" parts={latex.value.cost.map((term) => `\\displaystyle ${term}`)} sum />
          <Line word="subject to" parts={latex.value.constraints} />
          <Line word="where" parts={latex.value.data} />
        </>
      )}
    </div>
  );
}

/** The parts wrap as words do, so the statement fits any width. */
function Line({ word, parts, sum }: { word: string; parts: string[]; sum?: boolean }): JSX.Element {
  return (
    <>
      <span class="statement-word">{word}</span>
      <div class={sum ? "statement-line sum" : "statement-line"}>
        {parts.map((part, index) => (
          <Tex key={index} tex={sum || index === parts.length - 1 ? part : `{${part}},`} />
        ))}
      </div>
    </>
  );
}
