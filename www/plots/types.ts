/** What the rest of the page may rely on in the plots, the general chart and the scene player. */

import type { VectorField } from "../keys.ts";
import type { FlatSolution } from "../solution.ts";
import type { Layout } from "./drawn.ts";

export type TimePanelId =
  | "controls"
  | "states"
  | "costates"
  | "multipliers"
  | "constraints"
  | "constraint-multipliers"
  | "switching"
  | "hamiltonian"
  | "prices";
export type PanelId = TimePanelId | "residual" | "phase" | "scene" | "final-time";
export type Range = readonly [number, number];

/** What the reader has chosen to look at. Plain JSON for a link; `{}` is the default view. */
export interface PlotView {
  /** The panels, in order. */
  panels?: PanelId[];
  /** The one panel that is shown in the place of them all. */
  enlarged?: PanelId;
  /**
   * The curves switched off, counted from 1: `x1`, `u2`, `l1` (costate), `m1` (multiplier), `g1` (constraint), `n1` (its
   * multiplier), `s1` (switching function), `p1` (price) and `h1` (Hamiltonian).
   */
  hidden?: string[];
  /** The stretch of time shown. */
  zoom?: Range;
  /** The phase portrait's axes, such as `["x1", "x2"]` or `["x1", "u1"]`. */
  phase?: readonly [string, string];
  /** Whether −R⁻¹(Bᵀλ + Sᵀe) is drawn behind the controls. */
  law?: boolean;
  /** Whether the phase portrait has the switching curve and the reachable set. Left out, it follows the problem. */
  guides?: boolean;
}

/** How a mechanical preset is drawn in motion. Walls and the ground come from the bounds on the positions. */
export interface SceneHint {
  kind: "springs" | "cart" | "pendulum" | "lander" | "cart-pole" | "quadrotor";
  /** The state, from 0, that places each body: a displacement, an angle from upright or a height, or several. */
  positions: number[];
  /** The control, from 0, that pushes each body. */
  forces: (number | null)[];
  /** Springs only: whether a spring also ties the last mass to a wall on the right. */
  closed?: boolean;
  /** The state that is an angle from upright. At a right angle, the linear model has nothing left to show. */
  topples?: number;
}

/** Another solution, drawn faintly behind. Keep the same `solution` object while it does not change. */
export interface Overlay {
  /** `unconstrained` is thin and may leave the frame; `pinned` is a broad ghost. */
  kind: "unconstrained" | "pinned";
  /** For the legend, such as "without bounds". */
  label: string;
  /** The JSON text of the problem that `solution` solves. */
  problem: string;
  solution: FlatSolution;
}

/** A number picks one of twelve series colours, from 0. */
export type Ink = number | "text" | "muted" | "danger";

export interface LineStyle {
  ink?: Ink;
  /** 0 is solid; 1 to 5 are dash patterns, of which 3 is dotted. Follows a numbered `ink` when left out. */
  dash?: number;
  /** In CSS pixels, 2 when left out. */
  width?: number;
  opacity?: number;
}

/** A further curve in a time panel. It shares the scale and the toggle of its component. */
export interface ExtraCurve extends LineStyle {
  panel: TimePanelId;
  component: number;
  /** Curves with the same label share a legend entry. */
  label: string;
  t: Float64Array;
  values: Float64Array;
}

export interface PlotData {
  /** The JSON text of the problem that `solution` solves. */
  problem: string;
  solution: FlatSolution;
  overlays?: readonly Overlay[];
  extras?: readonly ExtraCurve[];
  scene?: SceneHint | undefined;
}

/** What a drag or a key press asks for. The value is rounded, and a time-varying bound comes as text. */
export type PlotEdit =
  | { kind: "parameter"; name: string; value: number }
  | { kind: "entry"; field: VectorField; index: number; value: number | string }
  | { kind: "limit"; keys: ("min" | "max")[]; index: number; value: number | string };

export interface PlotsOptions {
  view?: PlotView;
  /** Whether to show the bar with play, time, zoom and the choice of panels. True when left out. */
  toolbar?: boolean;
  /** Bounds, end points and waypoints can be dragged when this is given. `done` marks the end of a gesture. */
  onEdit?: (edit: PlotEdit, done: boolean) => void;
  /** The reader changed the view. Not called for `setView`. */
  onViewChange?: (view: PlotView) => void;
}

export interface Plots {
  /** An element in the toolbar for the host's own buttons. */
  readonly tools: HTMLElement;
  /** Draws at once. */
  show(data: PlotData): void;
  /** Marks the plots as out of date, until the next `show`. */
  setStale(stale: boolean): void;
  /** Takes anything, such as the view of a link, and ignores what is not a valid `PlotView`. */
  setView(view: unknown): void;
  view(): PlotView;
  showPanel(id: PanelId, shown: boolean): void;
  setCursor(time: number | null): void;
  /** Plays over and over, unless the reader has asked for less motion. */
  loop(): void;
  /** Stops playing, and hides the cursor. */
  stop(): void;
  /** The panels shown, on white, with titles, legends and axis labels. A single one makes a 16:9 slide. */
  toSvg(title: string): Promise<string>;
  toPng(title: string): Promise<Blob>;
  destroy(): void;
}

export interface ChartAxis {
  label: string;
  /** Fitted to the data when left out. */
  range?: Range;
  log?: boolean;
  /** Makes it logarithmic on both sides of zero, and linear within 10 to this power of it. */
  signedFrom?: number | undefined;
  /** Ticks at whole numbers only. */
  integer?: boolean;
}

/** A line through points. A value that is not finite leaves a gap. */
export interface ChartLine extends LineStyle {
  /** Shown in the legend and, where it fits, beside the line. */
  label?: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** Whether to mark each point. */
  dots?: boolean;
  /** Hatches the side that a bound forbids. */
  bound?: "lower" | "upper";
}

export interface ChartPoint {
  x: number;
  y: number;
  label?: string;
  ink?: Ink;
  hollow?: boolean;
  cross?: boolean;
}

/** A shaded rectangle. A side left out spans the chart, and a range of no width is a rule. */
export interface ChartBand {
  x?: Range;
  y?: Range;
  label?: string;
  ink?: Ink;
}

export interface ChartArrow {
  from: readonly [number, number];
  to: readonly [number, number];
  label?: string;
  ink?: Ink;
}

export interface ChartSpec {
  title: string;
  /** The text alternative. */
  description: string;
  x: ChartAxis;
  y: ChartAxis;
  lines?: readonly ChartLine[];
  points?: readonly ChartPoint[];
  bands?: readonly ChartBand[];
  arrows?: readonly ChartArrow[];
  /** Widens one range so that a unit is as long on both axes. */
  equalAspect?: boolean;
  /** Leaves the vertical axis to the title, as the panels against time do. */
  terse?: boolean;
}

export interface ChartOptions {
  /** A click or tap, in the units of the axes. The host supplies the keyboard equivalent. */
  onPick?: (x: number, y: number) => void;
}

export interface Chart {
  /** The positioned element that holds the canvas, for the host's own handles. */
  readonly surface: HTMLElement;
  show(spec: ChartSpec): void;
  /** From the units of the axes to CSS pixels within `surface`, and back. */
  toPixel(x: number, y: number): [number, number];
  fromPixel(left: number, top: number): [number, number];
  /** Where the axes fell in the last drawing. */
  layout(): Layout;
  /** Calls `listener` after every drawing, including those after a resize. */
  onDraw(listener: () => void): void;
  destroy(): void;
}
