/** How the student has done, kept in the browser. */

import { signal } from "@preact/signals";
import type { Entry, Lesson } from "./types.ts";

const STORAGE_KEY = "lqsplit-progress";

/** How each question can end, and the words for it. */
export const MARKS = {
  right: "right at the first try",
  retried: "right after another try",
  missed: "not answered rightly",
} as const;
export type Mark = keyof typeof MARKS;

export type OpenEntry = Entry & { lesson: Lesson };

interface Progress {
  /** By lesson and seed, a mark for each step. Storage can hold anything, so they are checked as they are read. */
  marks?: Partial<Record<string, unknown>>;
  /** The lesson in which a question was last answered. */
  last?: { id?: unknown; seed?: unknown };
}

const progress = signal(stored() ?? {});
addEventListener("storage", () => (progress.value = stored() ?? progress.peek()));

function stored(): Progress | undefined {
  try {
    return { ...(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}") as Progress) };
  } catch {
    return undefined;
  }
}

function store(next: Progress | undefined): void {
  progress.value = next ?? {};
  try {
    if (next) localStorage.setItem(STORAGE_KEY, JSON.stringify(next));
    else localStorage.removeItem(STORAGE_KEY);
  } catch {
    // Storage can be forbidden, as in a sandboxed frame. Progress then lasts for this visit.
  }
}

/** A seed that changes nothing in a lesson does not start it afresh. */
function keyOf({ key, lesson }: OpenEntry, seed: string | undefined): string {
  return JSON.stringify([key, lesson.varies ? seed : undefined]);
}

/** One for each step, with none where the question is still open. */
export function marksOf(entry: OpenEntry, seed: string | undefined): (Mark | undefined)[] {
  const kept = progress.value.marks?.[keyOf(entry, seed)];
  const known = Object.keys(MARKS) as Mark[];
  return entry.lesson.steps.map((_, index) =>
    known.find((mark) => Array.isArray(kept) && kept[index] === mark),
  );
}

export function setMarks(entry: OpenEntry, seed: string | undefined, marks: (Mark | undefined)[]): void {
  store({ marks: { ...progress.peek().marks, [keyOf(entry, seed)]: marks }, last: { id: entry.id, seed } });
}

export function lastLesson(): { id: string; seed: string | undefined } | undefined {
  const { id, seed } = progress.value.last ?? {};
  return typeof id === "string" ? { id, seed: typeof seed === "string" ? seed : undefined } : undefined;
}

export function clearProgress(): void {
  store(undefined);
}

/** Such as "2 of 3 right at the first try". */
export function scoreOf(marks: (Mark | undefined)[]): string {
  const right = marks.filter((mark) => mark === "right").length;
  return `${String(right)} of ${String(marks.length)} ${MARKS.right}`;
}
