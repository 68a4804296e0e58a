// The result of a solve, as src/solution/mod.rs defines it, in its two JavaScript forms.

export type Status = "solved" | "infeasible" | "iteration_limit" | "numerical_failure";
export type Method = "auto" | "paper";
export type Variable = "state" | "control";
export type Side = "lower" | "upper";

/** One bound of one state or control. `index` counts from 0. */
export interface Bound {
  variable: Variable;
  index: number;
  side: Side;
}

/** A stretch of time on a bound. A touch point has `start === end`. */
export interface ActiveInterval extends Bound {
  start: number;
  end: number;
}

/** A time at which a bound is reached or left. */
export interface Junction extends Bound {
  time: number;
}

/** A bound that the closest trajectory breaks, by at most `excess`. */
export interface Conflict extends ActiveInterval {
  excess: number;
}

/** A state multiplier concentrated at one time, where the costate jumps. */
export interface PointMass {
  index: number;
  side: Side;
  time: number;
  mass: number;
  /** How much of `mass` the mesh cannot tell from the density beside it. */
  mass_error: number;
  /** The first and last row over which the mesh spreads the jump. */
  rows: [number, number];
}

/** One optimality condition, with its largest violation relative to the size of its terms. */
export interface Condition {
  name: string;
  residual: number;
  tolerance: number;
  passed: boolean;
}

/** The optimality conditions, measured from the problem and the solution alone. */
export interface Check {
  passed: boolean;
  conditions: Condition[];
  duality_gap: number | null;
}

/** A run of iterations of one kind on one mesh. */
export interface Stage {
  intervals: number;
  barrier: boolean;
  iterations: number;
}

/** A result whose lists of numbers have the type `List`, and whose curves have the type `Series`. */
export interface SolutionOf<List, Series> {
  status: Status;
  /** The outcome in plain words. */
  message: string;
  method: Method;
  /** `null` for an infeasible problem, or when there is no trajectory. */
  cost: number | null;
  /** A cautious estimate of how far `cost` is from the continuous optimum. */
  cost_error: number | null;
  iterations: number;
  /** The iterations by kind, and for the default method in order. */
  steps: { douglas_rachford: number; barrier: number; stages: Stage[] };
  /** The residual after each iteration. */
  residuals: List;
  seconds: number;
  warnings: string[];
  /** The times of the mesh, which need not be evenly spaced. Each curve has a row for each. */
  t: List;
  x: Series;
  u: Series;
  costate: Series;
  /** The multipliers of the state bounds: a density on each side, and point masses. */
  multipliers: { lower: Series; upper: Series; point_masses: PointMass[] };
  active_intervals: ActiveInterval[];
  junctions: Junction[];
  check: Check;
  infeasibility: {
    conflicts: Conflict[];
    unreachable_direction: number[] | null;
    certificate: { costate: Series; node_multipliers: Series; inner_multipliers: Series; margin: number };
  } | null;
  /** The unknowns of the discretised problem, from which the check can be repeated. */
  discrete: {
    held_controls: Series;
    control_slopes: Series;
    costate: Series;
    node_multipliers: Series;
    inner_times: List;
    inner_multipliers: Series;
  };
}

/** Component `i` of row `k` is `values[k * width + i]`. */
export interface FlatSeries {
  width: number;
  values: Float64Array;
}

/** The form that crosses between WebAssembly, workers and the page. */
export type FlatSolution = SolutionOf<Float64Array, FlatSeries>;

/** The public form, which is also the JSON result: plain arrays, and curves as lists of rows. */
export type Solution = SolutionOf<number[], number[][]>;

/** Gives the long lists of a result another form. `values` may be WebAssembly's memory, and must not be kept. */
export interface Copier<List, Series> {
  list(values: Float64Array): List;
  series(values: Float64Array, width: number): Series;
}

/** What `postMessage` can move instead of copying. */
export function buffersOf(flat: FlatSolution): ArrayBuffer[] {
  const buffers: ArrayBuffer[] = [];
  const collect = (list: Float64Array): number => buffers.push(list.buffer as ArrayBuffer);
  convert(flat, { list: collect, series: collect });
  return buffers;
}

export function convert<List, Series>(
  flat: FlatSolution,
  copier: Copier<List, Series>,
): SolutionOf<List, Series> {
  const series = ({ values, width }: FlatSeries): Series => copier.series(values, width);
  const { multipliers, infeasibility, discrete } = flat;
  return {
    ...flat,
    residuals: copier.list(flat.residuals),
    t: copier.list(flat.t),
    x: series(flat.x),
    u: series(flat.u),
    costate: series(flat.costate),
    multipliers: { ...multipliers, lower: series(multipliers.lower), upper: series(multipliers.upper) },
    infeasibility: infeasibility && {
      ...infeasibility,
      certificate: {
        ...infeasibility.certificate,
        costate: series(infeasibility.certificate.costate),
        node_multipliers: series(infeasibility.certificate.node_multipliers),
        inner_multipliers: series(infeasibility.certificate.inner_multipliers),
      },
    },
    discrete: {
      held_controls: series(discrete.held_controls),
      costate: series(discrete.costate),
      node_multipliers: series(discrete.node_multipliers),
      control_slopes: series(discrete.control_slopes),
      inner_times: copier.list(discrete.inner_times),
      inner_multipliers: series(discrete.inner_multipliers),
    },
  };
}

/** How far `cost` may be from what it stands for. On a grid of the user's, that is the grid's own optimum. */
export function doubtInCost({ cost_error, discrete }: FlatSolution): number {
  return discrete.control_slopes.values.length > 0 ? (cost_error ?? 0) : 0;
}
