/** A lesson file, read and checked. docs/teaching.md describes the format. */

import { parse } from "smol-toml";
import {
  withParameter,
  withSetting,
  type ProblemDocument,
  type SettingName,
} from "../../problem/document.ts";
import { presetDocument } from "../../problem/presets.ts";
import { readDocument } from "../../problem/reader.ts";
import type { ViewState } from "../../navigation/route.ts";
import { messageOf } from "../../ui/format.ts";

export const PARTS = ["predict", "try", "explain"] as const;
export type PartName = (typeof PARTS)[number];

const EXHIBITS = ["plots", "algorithm", "geometry", "gamma-study", "shot"];
const SETTINGS: SettingName[] = ["method", "gamma", "relaxation", "intervals", "tolerance", "max_iterations"];

export interface Part {
  text: string;
  /** The step's problem, with the `set` of this part and of those before it. */
  problem: ProblemDocument;
  /** Likewise for `show`, as the keys of a link. */
  view: ViewState;
}

export interface Step extends Record<PartName, Part> {
  title: string;
  question: string;
  choices: string[];
  /** Counted from 1. */
  answer: number;
  parameters: string[];
  settings: SettingName[];
}

export interface Lesson {
  title: string;
  summary: string;
  order: number;
  steps: Step[];
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isSetting = (name: string): name is SettingName => SETTINGS.some((setting) => setting === name);

/** A table of the file, whose mistakes say where they are. */
class Table {
  readonly entries: Record<string, unknown>;
  private readonly place: string;

  constructor(value: unknown, place: string, keys?: string[]) {
    this.place = place;
    if (!isRecord(value)) throw new Error(`${place}this table is missing.`);
    this.entries = value;
    const unknown = keys && Object.keys(value).find((key) => !keys.includes(key));
    if (keys && unknown !== undefined) this.refuse(unknown, `is not known. The keys are ${keys.join(", ")}`);
  }

  refuse(key: string, reason: string): never {
    throw new Error(`${this.place}"${key}" ${reason}.`);
  }

  table(key: string, keys?: string[]): Table {
    return new Table(this.entries[key] ?? (keys ? undefined : {}), `${this.place}${key}: `, keys);
  }

  text(key: string): string {
    const value = this.entries[key];
    return typeof value === "string" && value.trim() !== "" ? value : this.refuse(key, "must be some text");
  }

  texts(key: string): string[] {
    const value = this.entries[key] ?? [];
    const fits = Array.isArray(value) && value.every((item): item is string => typeof item === "string");
    return fits ? value : this.refuse(key, "must be a list of texts");
  }
}

/** Throws an error that names the place of the first mistake. */
export function readLesson(text: string): Lesson {
  const file = new Table(parse(text), "", ["title", "summary", "order", "preset", "problem", "steps"]);
  const { steps, order = Infinity } = file.entries;
  if (typeof order !== "number") return file.refuse("order", "must be a number");
  if (!Array.isArray(steps) || steps.length === 0)
    return file.refuse("steps", "must hold at least one [[steps]]");
  const keys = ["title", "preset", "problem", "sliders", ...PARTS];
  const problem = readProblem(file);
  return {
    title: file.text("title"),
    summary: file.text("summary"),
    order,
    steps: steps.map((step, index) =>
      readStep(new Table(step, `Step ${String(index + 1)}: `, keys), problem),
    ),
  };
}

function readProblem(table: Table): ProblemDocument | undefined {
  const [key, other] = ["preset", "problem"].filter((key) => key in table.entries);
  if (key === undefined) return undefined;
  if (other !== undefined) table.refuse(other, 'cannot stand beside "preset"');
  const text = table.text(key);
  try {
    return key === "preset" ? presetDocument(text) : readDocument(text);
  } catch (error) {
    return table.refuse(key, `cannot be read: ${messageOf(error).replace(/\.$/, "")}`);
  }
}

function readStep(step: Table, shared: ProblemDocument | undefined): Step {
  const problem =
    readProblem(step) ?? shared ?? step.refuse("preset", 'or "problem" is needed, here or at the top');
  const keys = ["text", "set", "show"];
  const asked = step.table("predict", [...keys, "question", "choices", "answer"]);
  const predict = readPart(asked, { problem, view: {} });
  const trial = readPart(step.table("try", keys), predict);
  const explain = readPart(step.table("explain", keys), trial);

  const choices = asked.texts("choices");
  if (choices.length < 2) asked.refuse("choices", "must offer at least two");
  const { answer } = asked.entries;
  if (typeof answer !== "number" || choices[answer - 1] === undefined) {
    return asked.refuse("answer", `must be the number of a choice, from 1 to ${String(choices.length)}`);
  }
  const sliders = step.texts("sliders");
  const parameters = sliders.filter((name) => hasParameter(problem, name));
  const settings = sliders
    .filter((name) => !parameters.includes(name))
    .map((name) => (isSetting(name) ? name : step.refuse(name, 'in "sliders" is no parameter or setting')));
  const [title, question] = [step.text("title"), asked.text("question")];
  return { title, question, choices, answer, parameters, settings, predict, try: trial, explain };
}

function hasParameter({ params }: ProblemDocument, name: string): boolean {
  return isRecord(params) && Object.hasOwn(params, name);
}

function readPart(part: Table, before: Omit<Part, "text">): Part {
  let { problem } = before;
  const set = part.table("set");
  for (const [name, value] of Object.entries(set.entries)) {
    if (typeof value !== "number" && typeof value !== "string")
      return set.refuse(name, "must be a number or text");
    if (hasParameter(problem, name)) problem = withParameter(problem, name, value);
    else if (isSetting(name)) problem = withSetting(problem, name, value);
    else set.refuse(name, "is no parameter or setting");
  }

  const view = { ...before.view };
  const show = part.table("show");
  for (const [key, value] of Object.entries(show.entries)) {
    view[key] = typeof value === "boolean" ? (value ? "on" : "off") : [value].flat().map(String).join("_");
  }
  if (!EXHIBITS.includes(view.exhibit ?? "plots"))
    show.refuse("exhibit", `must be one of ${EXHIBITS.join(", ")}`);
  return { text: part.text("text"), problem, view };
}
