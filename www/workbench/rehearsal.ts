// A browser optimises only code that has run for a while. Going through the motions of a drag while the reader is
// still looking makes the first real one as quick as the later ones.

import { effect } from "@preact/signals";
import type { Session } from "./session.ts";

const ROUNDS = 30;
/** The most work that it may take in all, and the gap that it leaves for input, in milliseconds. */
const MOST_MS = 400;
const GAP_MS = 4;

/** The optimised code serves every session of the page. */
let isDone = false;

/** Starts once there is a result, and ends at the first edit. Returns what stops it sooner. */
export function rehearse(session: Session, redraw: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [rounds, spent] = [0, 0];

  function round(text: string): void {
    if (session.current.peek()?.text !== text || session.text.peek() !== text) return;
    const start = performance.now();
    const isQuick = session.rehearse();
    if (isQuick) redraw();
    spent += performance.now() - start;
    // The first round also compiles, and so says nothing about the problem.
    if ((isQuick || rounds === 0) && ++rounds < ROUNDS && spent < MOST_MS)
      timer = setTimeout(round, GAP_MS, text);
  }

  const stopWaiting = effect(() => {
    const result = isDone ? undefined : session.current.value;
    if (!result) return;
    isDone = true;
    timer = setTimeout(round, GAP_MS, result.text);
  });
  return () => {
    stopWaiting();
    clearTimeout(timer);
  };
}
