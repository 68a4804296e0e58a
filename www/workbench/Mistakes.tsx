import type { JSX } from "preact";
import type { Mistake } from "../problem/reader.ts";

/** The mistakes in a field, or in any part of it: `params.k` includes `params.k.value`. */
export function mistakesIn(mistakes: Mistake[], ...fields: string[]): Mistake[] {
  return mistakes.filter(({ field }) =>
    fields.some((name) => field === name || field.startsWith(`${name}.`)),
  );
}

/** Messages set directly under the fields that they are about, which point here by `id`. */
export function Mistakes({ id, mistakes }: { id: string; mistakes: Mistake[] }): JSX.Element | null {
  if (mistakes.length === 0) return null;
  return (
    <div class="mistakes" id={id}>
      {mistakes.map(({ text }) => (
        <p key={text}>{text}</p>
      ))}
    </div>
  );
}
