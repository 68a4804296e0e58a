/** On a small phone the dock covers the plot that its slider moves. This scrolls the plot, and a drawing's score, clear. */
export function keepPlotInSight({ currentTarget: dock }: Event): void {
  if (!(dock instanceof HTMLElement)) return;
  const lesson = dock.closest(".lesson");
  // A click is caught on its way down, before its button has changed the part.
  const part = lesson?.className;
  // Once a hint has made the dock taller.
  requestAnimationFrame(() => {
    const plot = lesson?.querySelector(".beat-score") ?? lesson?.querySelector(".teach-exhibit .plot");
    // A new card scrolls by itself.
    if (!plot || lesson?.className !== part) return;
    const [covered, cover] = [plot.getBoundingClientRect(), dock.getBoundingClientRect()];
    if (covered.left < cover.right && covered.bottom > cover.top) scrollBy(0, covered.bottom - cover.top + 4);
  });
}
