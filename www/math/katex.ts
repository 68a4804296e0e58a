import katex from "katex";
import "katex/dist/katex.min.css";

export function render(element: HTMLElement, tex: string, display: boolean): void {
  // Names come from links, so commands that make links or load images stay off.
  katex.render(tex, element, { displayMode: display, throwOnError: false, strict: "ignore", trust: false });
}
