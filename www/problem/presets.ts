import { listPresets } from "#wasm";
import type { ProblemDocument } from "./document.ts";

/** What an empty address opens. */
export const WELCOME_PRESET = "landing";

/** What a link opens that has keys but no problem. */
export const FIRST_PRESET = "oscillator-2";

/** What the Feedback view opens when its link holds no problem. */
export const FIRST_FEEDBACK_PRESET = "cart-pole";

export function presetDocument(id: string): ProblemDocument {
  const preset = listPresets().find((candidate) => candidate.id === id);
  if (!preset) throw new Error(`There is no preset called "${id}".`);
  return JSON.parse(preset.text) as ProblemDocument;
}
