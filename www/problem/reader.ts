import { normaliseProblem, type checkProblem } from "#wasm";
import type { ProblemDocument } from "./document.ts";

export type Verdict = ReturnType<typeof checkProblem>;
export type Mistake = Verdict["errors"][number];
export type Description = NonNullable<Verdict["description"]>;

/**
 * Reads lenient JSON, and throws if it is no object at all. A field that does not fit stays as it was written, so
 * until `checkProblem` has passed a document, its fields may be of any type.
 */
export function readDocument(text: string): ProblemDocument {
  return JSON.parse(normaliseProblem(text)) as ProblemDocument;
}

/** The document as a tidy file. */
export function writeDocument(problem: ProblemDocument): string {
  return normaliseProblem(JSON.stringify(problem));
}
