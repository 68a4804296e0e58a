/** What src/web/teach.rs hands to the page. */

export interface RunSummary {
  residuals: number[];
  converged: boolean;
  /** Why the run could not go on. */
  failure: string | null;
}

/** Largest errors against a reference. */
export interface Errors {
  controls: number;
  states: number;
  costates: number;
  multipliers: number;
  /** Whether `multipliers` is the error in the total mass. */
  byMass: boolean;
  cost: number;
}

export interface Measurement {
  converged: boolean;
  capped: boolean;
  iterations: number;
  seconds: number;
  errors: Errors | null;
  /** The largest density, and the total mass, of the state multipliers. */
  peak: number;
  mass: number;
}

export interface Conjecture {
  /** γ/(1 − γ). */
  closedForm: number;
  junctions: [control: number, time: number, alpha: number][];
  /** μ¹ − μ² by numerical differentiation, a row for each interval. It needs a junction. */
  differentiated: number[] | null;
}

export type Point = readonly [number, number];

export interface PlanePicture {
  /** For each iteration: the iterate, its box step, the reflection, its projection and the next iterate. */
  frames: [Point, Point, Point, Point, Point][];
  residuals: number[];
  /** The box's upper right corner. Its centre is the origin. */
  corner: Point;
  /** The ends of the line as drawn. */
  from: Point;
  to: Point;
  optimum: Point | null;
  gap: number;
}

export interface Shot {
  times: number[];
  /** Row by row; `null` once the shot has overflowed. */
  states: (number | null)[];
  /** When the state first grows larger than at either end point. */
  escape: number | null;
}
