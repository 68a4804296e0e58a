/** The worker's part in "Beat the optimum". */

import { solveFlat, TeachChallenge } from "#wasm";
import type { FlatSeries, FlatSolution } from "../solution.ts";
import { keepLast } from "./keep.ts";

/** A target, or a bound where the drawing does worst by it. */
export interface Goal {
  /** Its place among the states, the controls and the constraints. */
  curve: number;
  isTarget: boolean;
  time: number;
  limits: [number | null, number | null];
  /** `null` if the state overflowed before the target's time. */
  value: number | null;
  miss: number | null;
  tolerance: number | null;
  isMet: boolean;
}

/** Rust's verdict on a drawing. */
export interface Verdict {
  /** `null` if it is not finite. */
  cost: number | null;
  /** Whether it keeps every bound, constraint and target, within the tolerance. */
  isAdmissible: boolean;
  /** The share by which it costs more than the optimum, never negative. Only an admissible drawing has one. */
  excess: number | null;
}

export interface Judgement extends Verdict {
  /** Than the optimum, which takes a miss or a breach. */
  isCheaper: boolean;
  goals: Goal[];
  /** The end of the drawing. */
  finalTime: number;
  /** The final times to choose among, if there is a choice. */
  finalTimes: [number, number] | null;
  /** For each control, the values among which to draw. */
  frames: [number, number][];
}

interface Request {
  problem: string;
  /** Control by control. */
  values: number[];
  finalTime: number | undefined;
  /** Whether to look for the nearest admissible drawing too. */
  aims: boolean;
  /** It is large, so it is sent only until the page has it. */
  wantsSolution: boolean;
}

export interface Reply {
  request: Request;
  judgement: Judgement;
  t: Float64Array;
  /** The states, the controls and the constraints. */
  curves: FlatSeries;
  /** Rows of a time, and then of the least and the most that each curve may be. */
  limits: FlatSeries;
  aimed: Float64Array | undefined;
  /** Whether that is another drawing altogether. */
  isFarOff: boolean;
  solution: FlatSolution | undefined;
}

const challengeOf = keepLast(
  (problem) => {
    const solution = solveFlat(problem);
    return { solution, challenge: new TeachChallenge(problem, solution) };
  },
  ({ challenge }) => {
    challenge.free();
  },
);

export function draw(request: Request): Reply {
  const { solution, challenge } = challengeOf(request.problem);
  const values = Float64Array.from(request.values);
  const [judgement, t, curves, limits] = challenge.attempt(values, request.finalTime);
  const aimed = request.aims ? challenge.aim(values, request.finalTime) : undefined;
  return {
    request,
    judgement,
    t,
    curves,
    limits,
    aimed,
    isFarOff: aimed !== undefined && !challenge.keepsShape(values, aimed),
    solution: request.wantsSolution ? solution : undefined,
  };
}
