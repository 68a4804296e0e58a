/** The files in lessons/, by id, and any that the reader has opened to try out. */

import { messageOf } from "../../ui/format.ts";
import { readLesson, type Lesson } from "./read.ts";

export type Entry = { id: string } & ({ lesson: Lesson } | { lesson?: undefined; mistake: string });

/** The id of the file being tried out, which lasts until the page is reloaded. */
export const PREVIEW = "preview";

const files = import.meta.glob<string>("../../../lessons/*.toml", {
  query: "?raw",
  import: "default",
  eager: true,
});
const texts = new Map(
  Object.entries(files).map(([path, text]) => [path.replace(/^.*\/|\.toml$/g, ""), text]),
);
let previewed: string | undefined;

function entryOf(id: string, text: string): Entry {
  try {
    return { id, lesson: readLesson(text) };
  } catch (error) {
    return { id, mistake: messageOf(error) };
  }
}

export function allLessons(): Entry[] {
  const order = ({ lesson }: Entry): number => Math.min(lesson?.order ?? Infinity, Number.MAX_VALUE);
  return [...texts].map(([id, text]) => entryOf(id, text)).sort((a, b) => order(a) - order(b));
}

export function findLesson(id: string): Entry | undefined {
  const text = texts.get(id) ?? (id === PREVIEW ? previewed : undefined);
  return text === undefined ? undefined : entryOf(id, text);
}

export function preview(text: string): Entry {
  previewed = text;
  return entryOf(PREVIEW, text);
}
