/** Inks and line styles as the numbers that src/web/plot_canvas.rs reads. */

import type { Ink, LineStyle } from "./types.ts";

const NAMED_INKS = { text: -1, muted: -2, danger: -3 };

export function inkCode(ink: Ink): number {
  return typeof ink === "number" ? ink : NAMED_INKS[ink];
}

export function penCode(style: LineStyle, otherwise: Ink): Float64Array {
  return Float64Array.of(
    inkCode(style.ink ?? otherwise),
    style.dash ?? NaN,
    style.width ?? 2,
    style.opacity ?? 1,
  );
}
