/** The drawing, its undo history, and the worker that judges it. */

import { checkProblem } from "#wasm";
import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { withKey, type ProblemDocument } from "../problem/document.ts";
import { useJob } from "../solver/work.ts";
import { flatLine, INTERVALS, readDrawing, writeDrawing, type Drawing } from "./drawing.ts";
import { Round, type Setting } from "./round.ts";
import type { BeatProps } from "./types.ts";

const BLANK: Drawing = { controls: [] };

export interface Game {
  /** The last that has arrived, which may be for an earlier drawing. */
  round: Round | undefined;
  isCurrent: boolean;
  /** Each control's values; zero until it is drawn. */
  controls: number[][];
  finalTime: number | undefined;
  byHand: number[][] | undefined;
  /** Not in the middle of a stroke. */
  isSettled: boolean;
  trouble: string | undefined;
  aim: "none" | "wanted" | "failed" | "far off";
  /** The least cost of an admissible drawing so far. */
  record: number | undefined;
  canUndo: boolean;
  /** Part of a gesture, which `settle` ends. */
  change: (change: (drawing: Drawing) => Partial<Drawing>) => void;
  settle: () => void;
  fixAim: () => void;
  undo: () => void;
  clear: () => void;
}

export function useGame({ problem: given, drawing: linked = "", onDrawing, onVerdict }: BeatProps): Game {
  const [problem, description] = useMemo(() => {
    const text = JSON.stringify(withKey(JSON.parse(given) as ProblemDocument, "solver", undefined));
    return [text, checkProblem(text).description] as const;
  }, [given]);
  const first = useMemo(() => readDrawing(linked), []);
  const drawing = useSignal(first ?? BLANK);
  const history = useSignal([drawing.peek()]);
  const aim = useSignal<Game["aim"]>("none");
  const setting = useRef<Setting>(undefined);
  const shown = useRef<Round>(undefined);
  const record = useMemo((): { cost?: number } => ({}), [problem]);

  const count = description?.controls ?? 0;
  const controlsOf = ({ controls }: Drawing): number[][] =>
    controls.length === count ? controls : Array.from({ length: count }, flatLine);
  const { finalTime } = drawing.value;
  const isBlank = drawing.value.controls.length !== count;
  const request = {
    problem,
    values: controlsOf(drawing.value).flat(),
    finalTime,
    aims: aim.value === "wanted",
    wantsSolution: setting.current?.problem !== problem,
  };
  const { output, error, busy } = useJob("draw", request, problem);

  useMemo(() => {
    if (output?.request.problem !== problem || !description) return;
    if (output.solution) setting.current = { problem, description, solution: output.solution };
    if (setting.current?.problem === problem) shown.current = new Round(setting.current, output, isBlank);
  }, [output, isBlank]);
  const isCurrent = !busy && error === undefined && shown.current !== undefined;
  const isSettled = drawing.value === history.value.at(-1);
  const verdict = isCurrent && !isBlank ? shown.current?.judgement : undefined;
  if (isSettled && verdict?.isAdmissible && verdict.cost !== null)
    record.cost = Math.min(record.cost ?? Infinity, verdict.cost);

  function show(next: Drawing): void {
    [drawing.value, aim.value] = [next, "none"];
  }

  function settle(): void {
    if (drawing.peek() !== history.peek().at(-1)) history.value = [...history.peek(), drawing.peek()];
  }

  useLayoutEffect(() => {
    if (busy || aim.value !== "wanted") return;
    const aimed = output?.aimed;
    if (!aimed || output.isFarOff) {
      aim.value = aimed ? "far off" : "failed";
      return;
    }
    const controls = controlsOf(BLANK).map((_, j) => [
      ...aimed.subarray(j * (INTERVALS + 1), (j + 1) * (INTERVALS + 1)),
    ]);
    show({ controls, finalTime, byHand: drawing.peek().byHand ?? drawing.peek().controls });
    settle();
  }, [busy, output]);
  useLayoutEffect(() => onVerdict?.(isSettled ? verdict : undefined), [isSettled && verdict]);
  const told = useRef(history.peek());
  useLayoutEffect(() => {
    if (told.current !== history.value) onDrawing?.(writeDrawing(history.value.at(-1) ?? BLANK));
  }, [history.value]);

  const isMisread = history.value.length === 1 && (!first || (first.controls.length > 0 && isBlank));
  return {
    round: shown.current,
    isCurrent,
    controls: controlsOf(drawing.value),
    finalTime,
    byHand: isBlank ? undefined : drawing.value.byHand,
    isSettled,
    trouble: error ?? (isMisread ? "The drawing in the link does not fit this problem." : undefined),
    aim: aim.value,
    record: record.cost,
    canUndo: history.value.length > 1,
    change(change) {
      const now = drawing.peek();
      show({ ...now, byHand: undefined, ...change({ ...now, controls: controlsOf(now) }) });
    },
    settle,
    fixAim: () => (aim.value = "wanted"),
    undo() {
      history.value = history.peek().slice(0, -1);
      show(history.peek().at(-1) ?? BLANK);
    },
    clear() {
      show({ ...BLANK });
      settle();
    },
  };
}
