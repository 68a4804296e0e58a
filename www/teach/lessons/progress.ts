/** How the student has done, kept in the browser. */

import { signal } from "@preact/signals";
import { store, stored } from "../../ui/stored.ts";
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
  /** By lesson, seed and step, the wrong replies to a question that is still open. */
  misses?: Partial<Record<string, unknown>>;
  /** The lesson in which a question was last answered. */
  last?: { id?: unknown; seed?: unknown };
}

const kept = (): Progress => ({ ...(stored(STORAGE_KEY) as Progress | null) });

/** Where storage is forbidden, it lasts for this visit. */
const progress = signal(kept());
addEventListener("storage", () => (progress.value = kept()));

function keep(next: Progress): void {
  progress.value = next;
  store(STORAGE_KEY, next);
}

/** A seed that changes nothing in a lesson does not start it afresh. */
function keyOf({ key, lesson }: OpenEntry, seed: string | undefined): string {
  return JSON.stringify([key, lesson.varies ? seed : undefined]);
}

/** One for each step, with none where the question is still open. */
export function marksOf(entry: OpenEntry, seed: string | undefined): (Mark | undefined)[] {
  const marks = progress.value.marks?.[keyOf(entry, seed)];
  const known = Object.keys(MARKS) as Mark[];
  return entry.lesson.steps.map((_, index) =>
    known.find((mark) => Array.isArray(marks) && marks[index] === mark),
  );
}

export function setMarks(entry: OpenEntry, seed: string | undefined, marks: (Mark | undefined)[]): void {
  const before = progress.peek();
  keep({ ...before, marks: { ...before.marks, [keyOf(entry, seed)]: marks }, last: { id: entry.id, seed } });
}

/** What a visit to a step finds, and leaves for the next. */
export interface Memory {
  misses: number[];
  onMisses: (misses: number[]) => void;
  onMark: (mark: Mark) => void;
}

export const FORGETFUL: Memory = { misses: [], onMisses: () => undefined, onMark: () => undefined };

export function memoryOf(entry: OpenEntry, seed: string | undefined, index: number): Memory {
  const key = keyOf(entry, seed) + String(index);
  const misses = progress.peek().misses?.[key];
  const onMisses = (misses?: number[]): void => {
    keep({ ...progress.peek(), misses: { ...progress.peek().misses, [key]: misses } });
  };
  return {
    misses: Array.isArray(misses) ? misses.map(Number) : [],
    onMisses,
    // The first mark stands: whoever comes back to a question has seen its answer.
    onMark(mark) {
      const marks = marksOf(entry, seed);
      marks[index] ??= mark;
      setMarks(entry, seed, marks);
      onMisses();
    },
  };
}

export function lastLesson(): { id: string; seed: string | undefined } | undefined {
  const { id, seed } = progress.value.last ?? {};
  return typeof id === "string" ? { id, seed: typeof seed === "string" ? seed : undefined } : undefined;
}

export function clearProgress(): void {
  keep({});
}

/** Such as "2 of 3 right at the first try". */
export function scoreOf(marks: (Mark | undefined)[]): string {
  const right = marks.filter((mark) => mark === "right").length;
  return `${String(right)} of ${String(marks.length)} ${MARKS.right}`;
}
