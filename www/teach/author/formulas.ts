/** The formulas of a lesson that cannot be typeset. Only the typesetter knows its commands. */

import { faultIn } from "../../math/katex.ts";
import { formulasIn } from "../common/Prose.tsx";
import { PARTS, type Lesson, type Mistake } from "../lessons/types.ts";

export function brokenFormulas({ steps, source }: Lesson): Mistake[] {
  const lineAt = (offset: number): number => source.slice(0, offset).split("\n").length;
  return steps.flatMap((step) => {
    const { title, question, lines } = step;
    const texts = [title, question.text, ...PARTS.map((part) => step[part].text)];
    if (question.kind === "choice") texts.push(...question.choices);
    return texts.flatMap(formulasIn).flatMap((formula) => {
      const fault = faultIn(formula);
      if (fault === undefined) return [];
      // The source has a name where the formula has a number, so only its start may be found there.
      const [written = ""] = formula.split(/[\d…]/);
      const from = source.split("\n", lines.step - 1).join("\n").length;
      const start = Math.max(source.indexOf(`$${written}`, from), from);
      const message = `this formula cannot be typeset. ${fault}`;
      return [{ line: lineAt(start + 1), start, end: start + 1 + written.length, message }];
    });
  });
}
