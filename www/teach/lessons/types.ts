/** A lesson, as the page holds it. docs/lessons.md describes the format. */

import type { ViewState } from "../../navigation/route.ts";
import type { ProblemDocument, SettingName } from "../../problem/document.ts";

export const PARTS = ["predict", "try", "explain"] as const;
export type PartName = (typeof PARTS)[number];

export interface Part {
  text: string;
  /** The step's problem, with the `set` of this part and of those before it. The same object where nothing is set. */
  problem: ProblemDocument;
  /** Likewise for `show`, as the keys of a link. */
  view: ViewState;
}

export type Question = { text: string } & (
  | { kind: "choice"; choices: string[]; /** Counted from 1. */ answer: number }
  | { kind: "number" }
  /** The parameter is always among the step's `parameters`. */
  | { kind: "slider"; slider: string }
  /** The cost may be above the optimum's by this share of it. */
  | { kind: "draw"; within: number }
);

/** Until the step has been worked out, its texts have "…" for each number that needs the solver. */
export interface Step extends Record<PartName, Part> {
  title: string;
  question: Question;
  parameters: string[];
  settings: SettingName[];
  /** Whether the solver has anything to add: a number in a text, or an answer. */
  needsWork: boolean;
  /** Where each part starts in the file. */
  lines: Record<PartName | "step", number>;
}

export interface Lesson {
  title: string;
  summary: string;
  chapter: string | null;
  order: number | null;
  /** Whether a seed changes anything. */
  varies: boolean;
  steps: Step[];
  /** What it was read from. */
  source: string;
  seed: string | undefined;
}

export type { LessonMistake as Mistake } from "#wasm";

/** The answer to a number or a slider question. Replies from `low` to `high` are right. */
export interface Answer {
  value: number;
  /** The value for reading. */
  text: string;
  low: number;
  high: number;
}

export interface WorkedStep {
  /**
   * With its numbers filled in. A slider question's `explain.problem` has the slider at the answer. Every other problem
   * and view is the object that it was.
   */
  step: Step;
  /** Absent while `busy`, for other kinds of question, and where the solver found none. */
  answer?: Answer | undefined;
  /** Why a number or the answer is missing, to be shown to the reader. */
  faults: string[];
  busy: boolean;
}

export type Entry = {
  /** What follows `#lesson=`: a file's name, or a whole packed lesson. */
  id: string;
  /** Short, and the same whenever the lesson is: for keeping progress. */
  key: string;
  /** It is a stranger's text, and the page must say so. */
  isFromLink: boolean;
} & ({ lesson: Lesson } | { lesson?: undefined; mistake: string });
