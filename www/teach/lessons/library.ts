/** The files in lessons/, by id, and the lessons that travel in links. */

import { lessonOfLink } from "#wasm";
import { messageOf } from "../../ui/format.ts";
import { readLesson } from "./read.ts";
import type { Entry } from "./types.ts";

/** A packed lesson starts with its version. Mail programs may put white space anywhere in it. */
const PACKED = /^[\d\s]+\./;

/** Enough of a packed lesson's end to hold its checksum. */
const KEY_LENGTH = 16;

const files = import.meta.glob<string>("../../../lessons/*.toml", {
  query: "?raw",
  import: "default",
  eager: true,
});
const texts = new Map(
  Object.entries(files).map(([path, text]) => [path.replace(/^.*\/|\.toml$/g, ""), text]),
);
let course: Entry[] | undefined;

/** The text of the lesson at `#lesson=ID`. Throws, in plain words, if the link is damaged. */
export function sourceOf(id: string): string | undefined {
  return texts.get(id) ?? (PACKED.test(id) ? lessonOfLink(`#lesson=${id}`) : undefined);
}

export function findLesson(id: string, seed?: string): Entry | undefined {
  const isFromLink = !texts.has(id);
  const place = { id, isFromLink, key: isFromLink ? `/${id.replace(/\s/g, "").slice(-KEY_LENGTH)}` : id };
  try {
    const source = sourceOf(id);
    if (source === undefined) return undefined;
    const { lesson, mistakes } = readLesson(source, seed);
    const [first] = mistakes.map(({ line, message }) => `Line ${String(line)}: ${message}`);
    return lesson ? { ...place, lesson } : { ...place, mistake: first ?? "" };
  } catch (error) {
    return { ...place, mistake: messageOf(error) };
  }
}

/** The course, in order and with no seed. */
export function allLessons(): Entry[] {
  const order = ({ lesson }: Entry): number => lesson?.order ?? Number.MAX_VALUE;
  course ??= [...texts.keys()].flatMap((id) => findLesson(id) ?? []).sort((a, b) => order(a) - order(b));
  return course;
}
