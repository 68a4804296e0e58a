import katex from "katex";
import "katex/dist/katex.min.css";

/** A few macros that call each other can make a formula of any length. */
const DEFINITION = /\\([egx]?def|(future)?let|(re)?newcommand|providecommand)(?![a-zA-Z])/;

/** The most that a rule or a space may measure, in ems. */
const MAX_SIZE = 20;

/** Why a formula would be shown as its source. */
export function faultIn(tex: string): string | undefined {
  if (DEFINITION.test(tex)) return "It may not define macros.";
  try {
    katex.renderToString(tex, { displayMode: true, strict: "ignore", maxSize: MAX_SIZE });
    return undefined;
  } catch (error) {
    return `${error instanceof katex.ParseError ? error.rawMessage : String(error)}.`;
  }
}

/** Formulas come from links, so commands that make links or load images stay off. */
export function render(element: HTMLElement, tex: string, displayMode: boolean): void {
  if (DEFINITION.test(tex)) element.textContent = tex;
  else
    katex.render(tex, element, {
      displayMode,
      throwOnError: false,
      strict: "ignore",
      trust: false,
      maxSize: MAX_SIZE,
    });
}
