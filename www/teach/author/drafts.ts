/** The lessons that have been typed in this browser, the newest first. */

import { store, stored } from "../../ui/stored.ts";

const STORAGE_KEY = "lqsplit-drafts";

export interface Draft {
  id: string;
  text: string;
}

function isDraft(value: unknown): value is Draft {
  const { id, text } = { ...(value as Partial<Record<keyof Draft, unknown>>) };
  return typeof id === "string" && typeof text === "string";
}

export function drafts(): Draft[] {
  const kept = stored(STORAGE_KEY);
  return Array.isArray(kept) ? kept.filter(isDraft) : [];
}

/** A draft with no text is forgotten. Returns whether the browser keeps drafts. */
export function keep(draft: Draft): boolean {
  const others = drafts().filter(({ id }) => id !== draft.id);
  return store(STORAGE_KEY, draft.text.trim() === "" ? others : [draft, ...others]);
}

/** A name for a text that may have mistakes. */
export function nameOf(text: string): string {
  return /^title *= *["']+(.{1,80}?)["']+ *$/m.exec(text)?.[1] ?? "Untitled";
}
