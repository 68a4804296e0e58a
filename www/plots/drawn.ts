/** What Rust reports of a figure that it has drawn, and the map between its axes and its pixels. */

export interface Span {
  low: number;
  high: number;
}

/** The frame in CSS pixels (`across`, `down`), and the axes that it spans. A log axis is in powers of ten. */
export interface Layout {
  across: Span;
  down: Span;
  x: Span;
  y: Span;
}

export interface Swatch {
  colour: string;
  dash: number[];
  rings: boolean;
  width: number;
  opacity: number;
}

export interface LegendItem {
  label: string;
  swatch: Swatch;
  toggle: { id: string; name: string; factor: number; lane: number; shown: boolean } | null;
}

export interface Drawn {
  title: string;
  description: string;
  /** Whether there is only a note to see. */
  bare: boolean;
  /** The whole frame, with the vertical axis of its top lane. */
  layout: Layout;
  /** Curves of very different size have a lane each. */
  lanes: Layout[];
  legend: LegendItem[];
}

export interface HandlePlace {
  /** What it holds: a key of the problem, or a constraint's `min`, `max` or `equality`. */
  grip: string;
  index: number;
  name: string;
  time: number;
  value: number;
  /** What the value is multiplied by in the panel. */
  factor: number;
  lane: number;
  /** Whether it is a constant bound, which can be held anywhere along its line. */
  level: boolean;
  /** Whether it moves along the horizontal axis, as in a portrait. */
  sideways: boolean;
  /** Where it is on the axis along which it does not move. */
  beside: number;
  colour: string;
}

export const length = (span: Span): number => span.high - span.low;
export const clamp = (value: number, span: Span): number => Math.min(Math.max(value, span.low), span.high);
export const isWithin = (value: number, span: Span): boolean => clamp(value, span) === value;

const fraction = (value: number, span: Span): number => (value - span.low) / length(span);

export const leftOf = (layout: Layout, x: number): number =>
  layout.across.low + fraction(x, layout.x) * length(layout.across);
export const topOf = (layout: Layout, y: number): number =>
  layout.down.high - fraction(y, layout.y) * length(layout.down);
export const xAt = (layout: Layout, left: number): number =>
  layout.x.low + fraction(left, layout.across) * length(layout.x);
export const yAt = (layout: Layout, top: number): number =>
  layout.y.high - fraction(top, layout.down) * length(layout.y);
