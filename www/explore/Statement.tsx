import { problemLatex } from "#wasm";
import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { Tex } from "../math/Tex.tsx";
import type { Session } from "../workbench/session.ts";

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
          <Tex tex={`\\displaystyle ${latex.value.statement}`} />
          <div class="statement-data">
            {latex.value.data.map((equation, index) => (
              <Tex key={index} tex={equation} />
            ))}
          </div>
        </>
      )}
    </div>
  );
}
