/** Windows on the horizon. */

import { clamp, length, type Span } from "./drawn.ts";
import type { Range } from "./types.ts";

const NARROWEST = 1e-4;

/** The part of the horizon that a zoom shows. */
export function windowOf(zoom: Range | undefined, horizon: Span): Span {
  if (zoom === undefined) return horizon;
  const window = { low: clamp(zoom[0], horizon), high: clamp(zoom[1], horizon) };
  return length(window) > 0 ? window : horizon;
}

/** The zoom nearest to `wanted` that lies in the horizon, in few digits. None if it would show everything. */
export function zoomTo(wanted: Span, horizon: Span): Range | undefined {
  const width = Math.max(length(wanted), NARROWEST * length(horizon));
  if (!(width < 0.999 * length(horizon))) return undefined;
  const start = clamp((wanted.low + wanted.high - width) / 2, {
    low: horizon.low,
    high: horizon.high - width,
  });
  const decimals = clamp(3 - Math.floor(Math.log10(width)), { low: 0, high: 100 });
  const unit = 10 ** -decimals;
  // An end that touches the horizon's is rounded outwards, so that the end point stays in view.
  const end = start + width > horizon.high - unit ? horizon.high + unit / 2 : start + width;
  const short = (time: number): number => Number(time.toFixed(decimals));
  return [
    short(start) > horizon.low && start === horizon.low ? short(start - unit) : short(start),
    short(end),
  ];
}

/** `window` made `factor` times as wide, with `pivot` staying where it is. */
export function scaled(window: Span, pivot: number, factor: number): Span {
  return { low: pivot + (window.low - pivot) * factor, high: pivot + (window.high - pivot) * factor };
}

export function shifted(window: Span, by: number): Span {
  return { low: window.low + by, high: window.high + by };
}
