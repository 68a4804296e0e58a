// The result of a solve, as src/solution/mod.rs defines it, in its two JavaScript forms.

export type Status = "solved" | "infeasible" | "iteration_limit" | "numerical_failure" | "unbounded";
export type Method = "auto" | "paper";
export type Variable = "state" | "control" | "constraint";
export type Side = "lower" | "upper";

/** One bound of one state, control or constraint. `index` counts from 0. */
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

/** A multiplier concentrated at one time, where the costate jumps. */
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

/** A density on each side, with a column for each state or constraint, and point masses. */
export interface Multipliers<Series> {
  lower: Series;
  upper: Series;
  point_masses: PointMass[];
}

/** A control's jump from one value to another. */
export interface Jump {
  index: number;
  time: number;
  before: number;
  after: number;
}

/** A stretch of time on which one control is of one kind. */
export interface ControlArc {
  index: number;
  start: number;
  end: number;
}

/** What the maximum principle says of the controls. */
export interface Switching<Series> {
  /** For each control, ∂H/∂u without its own terms in R and in the fuel. */
  functions: Series;
  jumps: Jump[];
  /** Where a control with no weight in R is inside its limits, with its switching function on a threshold. */
  singular_arcs: ControlArc[];
  /** Where a control is zero to save fuel. */
  coasts: ControlArc[];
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
  /** `null` for an infeasible or unbounded problem, or when there is no trajectory. */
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
  /** For an unbounded problem, `x` and `u` are a direction along which the cost falls, not a trajectory. */
  x: Series;
  u: Series;
  costate: Series;
  /** The multipliers of the state bounds. */
  multipliers: Multipliers<Series>;
  /** The value of each of the problem's `constraints`. */
  constraint_values: Series;
  constraint_multipliers: Multipliers<Series>;
  /** Empty, like `hamiltonian`, unless the default method solved the problem. */
  switching: Switching<Series>;
  hamiltonian: List;
  /** For a free final time, the earliest and the latest that were tried. The time itself is the last of `t`. */
  final_time: { searched: [number, number] } | null;
  /** For a solved infinite horizon: from when plain LQR is optimal, if ever, and the cost after the last of `t`. */
  infinite_horizon: { takeover: number | null; tail_cost: number } | null;
  /** `false` does not prove that there are none. */
  has_other_optima: boolean;
  active_intervals: ActiveInterval[];
  junctions: Junction[];
  check: Check;
  infeasibility: {
    conflicts: Conflict[];
    unreachable_direction: number[] | null;
    certificate: {
      costate: Series;
      node_multipliers: Series;
      inner_multipliers: Series;
      constraint_multipliers: Series;
      margin: number;
    };
  } | null;
  /** The unknowns of the discretised problem, from which the check can be repeated. */
  discrete: {
    held_controls: Series;
    control_slopes: Series;
    costate: Series;
    node_multipliers: Series;
    inner_times: List;
    inner_multipliers: Series;
    constraint_multipliers: Series;
  };
}

/** How a problem whose final time is free fared with that time fixed. */
export interface Trial extends Pick<Solution, "status" | "cost"> {
  time: number;
}

/** Component `i` of row `k` is `values[k * width + i]`. */
export interface FlatSeries {
  width: number;
  values: Float64Array;
}

/** The form with typed arrays, which also crosses between WebAssembly, workers and the page. */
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
  const measures = (multipliers: Multipliers<FlatSeries>): Multipliers<Series> => ({
    ...multipliers,
    lower: series(multipliers.lower),
    upper: series(multipliers.upper),
  });
  const { switching, infeasibility, discrete } = flat;
  return {
    ...flat,
    residuals: copier.list(flat.residuals),
    t: copier.list(flat.t),
    x: series(flat.x),
    u: series(flat.u),
    costate: series(flat.costate),
    multipliers: measures(flat.multipliers),
    constraint_values: series(flat.constraint_values),
    constraint_multipliers: measures(flat.constraint_multipliers),
    switching: { ...switching, functions: series(switching.functions) },
    hamiltonian: copier.list(flat.hamiltonian),
    infeasibility: infeasibility && {
      ...infeasibility,
      certificate: {
        ...infeasibility.certificate,
        costate: series(infeasibility.certificate.costate),
        node_multipliers: series(infeasibility.certificate.node_multipliers),
        inner_multipliers: series(infeasibility.certificate.inner_multipliers),
        constraint_multipliers: series(infeasibility.certificate.constraint_multipliers),
      },
    },
    discrete: {
      held_controls: series(discrete.held_controls),
      costate: series(discrete.costate),
      node_multipliers: series(discrete.node_multipliers),
      control_slopes: series(discrete.control_slopes),
      inner_times: copier.list(discrete.inner_times),
      inner_multipliers: series(discrete.inner_multipliers),
      constraint_multipliers: series(discrete.constraint_multipliers),
    },
  };
}

/** How far `cost` may be from what it stands for. On a grid of the user's, that is the grid's own optimum. */
export function doubtInCost({ cost_error, discrete }: FlatSolution): number {
  return discrete.control_slopes.values.length > 0 ? (cost_error ?? 0) : 0;
}
