let typesetter: Promise<typeof import("./katex.ts")> | undefined;

/** Replaces the element's content with the formula. KaTeX is large, so it loads on first use. */
export async function typeset(element: HTMLElement, tex: string, { display = false } = {}): Promise<void> {
  try {
    const { render } = await (typesetter ??= import("./katex.ts"));
    render(element, tex, display);
  } catch {
    // Offline, the source of the formula is better than a gap.
    element.textContent = tex;
  }
}
