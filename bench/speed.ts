// Ours against the peers, on the same grids.

import { answers } from "../tests/browser/support/cases.ts";
import { isNativePeer, start, TITLES } from "./contenders.ts";
import type { Lab } from "./lab.ts";
import { chosenOr, type Options, PAPER_CASES } from "./options.ts";
import { count, figure, header, heading, row, times, verdict } from "./report.ts";
import { measure, type Measurement, type Session } from "./sampling.ts";

const CASES = [...PAPER_CASES, "bryson-denham-arc", "machine-tool", "mass-chain"];

/** A result further than this from the true cost does not count as the fastest. */
const COST_TOLERANCE = 1e-4;

/** The answers have six digits, so they cannot measure a smaller error. */
const LEAST_ERROR = 1e-6;

const TARGET_RATIO = 3;

export async function speed(lab: Lab, options: Options): Promise<void> {
  const { solvers, cap } = options;
  /** For each solver and case, the seconds per interval on the last grid. */
  const pace = new Map<string, number>();
  /** The ratios that the target is about. */
  const leads: number[] = [];

  for (const intervals of chosenOr(options.intervals, [1e3, 1e4, 1e5])) {
    heading(`Milliseconds (relative error in the cost) on ${count(intervals)} intervals`);
    header([
      "case",
      ...solvers.map((solver) => TITLES[solver] ?? solver),
      "fastest native peer ÷ ours in wasm",
    ]);
    for (const name of chosenOr(options.cases, intervals < 1e5 ? CASES : PAPER_CASES)) {
      const entrants = solvers.filter((solver) => (pace.get(`${solver} ${name}`) ?? 0) * intervals <= cap);
      const sessions: Session[] = [];
      for (const solver of entrants) sessions.push(await start(lab, solver, name, intervals));
      const results = await measure(sessions, cap);
      const accurate = new Map<string, number>();
      const cells = solvers.map((solver) => {
        const result = results[entrants.indexOf(solver)];
        if (result === undefined) return "not run";
        pace.set(`${solver} ${name}`, (result === "over the cap" ? cap : result.seconds) / intervals);
        if (result !== "over the cap" && costError(result.cost, name) <= COST_TOLERANCE) {
          accurate.set(solver, result.seconds);
        }
        return describe(result, name, cap);
      });
      const peers = [...accurate].filter(([solver]) => isNativePeer(solver)).map(([, seconds]) => seconds);
      const lead = Math.min(...peers) / (accurate.get("wasm") ?? NaN);
      row([name, ...cells, times(lead)]);
      if (PAPER_CASES.includes(name) && intervals < 1e5) leads.push(lead);
    }
  }
  if (leads.length === 0 || !solvers.includes("wasm") || !solvers.some(isNativePeer)) return;
  const [least, most] = [Math.min(...leads), Math.max(...leads)];
  verdict(
    least >= TARGET_RATIO,
    `in wasm, ${times(TARGET_RATIO)} the fastest native peer on the paper's cases, below 100,000 intervals`,
    Number.isFinite(most)
      ? `from ${times(least)} to ${times(most)}`
      : "a case has no accurate result to compare",
  );
}

function describe(result: Measurement, name: string, cap: number): string {
  if (result === "over the cap") return `> ${count(cap * 1000)}`;
  const error = result.cost === null ? "unsolved" : describeError(costError(result.cost, name));
  return `${figure(result.seconds * 1000)} (${error})`;
}

function describeError(error: number): string {
  return error < LEAST_ERROR ? `< ${LEAST_ERROR.toExponential(0)}` : error.toExponential(0);
}

function costError(cost: number | null, name: string): number {
  return Math.abs((cost ?? NaN) / (answers[name]?.cost ?? NaN) - 1);
}
