/** The seed in a lesson's link, which gives each student other numbers. */

import { signal } from "@preact/signals";
import { store, stored } from "../ui/stored.ts";

const STORAGE_KEY = "lqsplit-seed";

/** In a link, it stands for the seed of whichever browser opens it. */
export const ANY_SEED = "random";

/** Whether a seed changes the lesson that is open. */
export const lessonVaries = signal(false);

let own: string | undefined;

export function newSeed(): string {
  return String(Math.floor(Math.random() * 1e9));
}

/** Drawn once, so that a student who opens the link again finds the same numbers. */
export function ownSeed(): string {
  const kept = stored(STORAGE_KEY);
  own ??= typeof kept === "string" ? kept : newSeed();
  store(STORAGE_KEY, own);
  return own;
}
