/** A lesson's text, as Rust reads it and works it out. docs/lessons.md describes the format. */

import { outlineLesson, type LessonWords, type PartOutline, type StepOutline } from "#wasm";
import { useMemo } from "preact/hooks";
import type { ProblemDocument } from "../../problem/document.ts";
import { useJob } from "../../solver/work.ts";
import type { Answer, Lesson, Mistake, Part, Step, WorkedStep } from "./types.ts";

export { readReply } from "#wasm";

/** There is a lesson or at least one mistake. */
export function readLesson(source: string, seed?: string): { lesson?: Lesson; mistakes: Mistake[] } {
  const read = outlineLesson(source, seed);
  if (Array.isArray(read)) return { mistakes: read };
  return { lesson: { ...read, steps: read.steps.map(stepOf), source, seed }, mistakes: [] };
}

function stepOf({ words, asked, parts, parameters, settings, needsWork, lines }: StepOutline): Step {
  let problem: ProblemDocument = {};
  const part = (outline: PartOutline): Part => {
    problem = outline.problem ?? problem;
    return { text: "", problem, view: outline.view };
  };
  const [predict, trial, explain] = parts;
  const bare: Step = {
    title: "",
    question: asked.kind === "choice" ? { ...asked, text: "", choices: [] } : { ...asked, text: "" },
    predict: part(predict),
    try: part(trial),
    explain: part(explain),
    parameters,
    settings,
    needsWork,
    lines: { step: lines[0], predict: lines[1], try: lines[2], explain: lines[3] },
  };
  return worded(bare, words);
}

function worded(step: Step, { title, question: text, choices, texts }: LessonWords): Step {
  return {
    ...step,
    title,
    question: { ...step.question, text, ...(step.question.kind === "choice" && { choices }) },
    predict: { ...step.predict, text: texts[0] },
    try: { ...step.try, text: texts[1] },
    explain: { ...step.explain, text: texts[2] },
  };
}

/** Solves on a worker, if the step needs that. `index` counts from 0. */
export function useWorkedStep({ steps, source, seed }: Lesson, index: number): WorkedStep {
  const given = steps[index] as Step;
  const { output, error, busy } = useJob("workStep", given.needsWork ? { source, seed, index } : undefined);
  return useMemo(() => {
    if (busy || !given.needsWork) return { step: given, faults: [], busy };
    if (!output)
      return { step: given, faults: [`This question could not be worked out: ${String(error)}`], busy };
    const step = worded(given, output.words);
    if (output.explained) step.explain.problem = output.explained;
    return { step, answer: output.answer ?? undefined, faults: output.faults, busy };
  }, [given, output, error, busy]);
}

export function isRight({ low, high }: Answer, reply: number): boolean {
  return low <= reply && reply <= high;
}
