// Ours against the peers: to six right digits, and on equal grids.

import { CASES, costError, hasFixedTime, PAPER_CASES } from "./cases.ts";
import { coarsestGrid, isNativePeer, start, takes, TITLES } from "./contenders.ts";
import type { Lab } from "./lab.ts";
import { chosenOr, type Options } from "./options.ts";
import { count, figure, header, heading, row, times, verdict } from "./report.ts";
import { measure, type Measurement, type Session } from "./sampling.ts";

const ACCURACY = 1e-6;
/** A peer's own tolerance may add to the grid's error, and it still counts while it is within this. */
const PEER_ACCURACY = 2e-6;
const TARGET_ON_PAPER = 30;
const TARGET_ON_OTHERS = 10;
const TARGET_ON_EQUAL_GRIDS = 3;

const RATIO = "fastest native peer ÷ ours in wasm";

export async function accuracy(lab: Lab, options: Options): Promise<void> {
  const solvers = options.solvers.filter((solver) => solver !== "scs");
  heading("Milliseconds to a cost within 1e-6 (and its relative error)");
  header(["case", "peers' intervals", ...titles(solvers), RATIO]);
  const leads = new Map<string, number>();
  for (const name of chosenOr(options.cases, CASES)) {
    const grid = coarsestGrid(name, ACCURACY);
    const gridOf = (solver: string): number | undefined =>
      isNativePeer(solver) ? grid.intervals : undefined;
    // Where no grid gets there, the time on the finest is less than a peer would need.
    const isReached = grid.error <= ACCURACY;
    const allowed = (solver: string): number =>
      isNativePeer(solver) ? (isReached ? PEER_ACCURACY : Infinity) : ACCURACY;
    const { cells, lead } = await race(lab, name, { ...options, solvers }, gridOf, allowed);
    const more = isReached ? "" : "> ";
    row([name, more + count(grid.intervals), ...cells, more + times(lead)]);
    if (hasFixedTime(name)) leads.set(name, lead);
  }
  const isPaper = ([name]: [string, number]): boolean => PAPER_CASES.includes(name);
  judge([...leads].filter(isPaper), TARGET_ON_PAPER, "each of the paper's cases");
  judge(
    [...leads].filter((lead) => !isPaper(lead)),
    TARGET_ON_OTHERS,
    "every other fixed-time case",
  );
}

export async function speed(lab: Lab, options: Options): Promise<void> {
  for (const intervals of chosenOr(options.intervals, [1000])) {
    heading(`Milliseconds on ${count(intervals)} equal intervals (and the cost's relative error)`);
    header(["case", ...titles(options.solvers), RATIO]);
    const leads: [string, number][] = [];
    for (const name of chosenOr(options.cases, CASES.filter(hasFixedTime))) {
      const { cells, lead } = await race(
        lab,
        name,
        options,
        () => intervals,
        () => Infinity,
      );
      row([name, ...cells, times(lead)]);
      leads.push([name, lead]);
    }
    judge(leads, TARGET_ON_EQUAL_GRIDS, "every case");
  }
}

/** A cell for each solver, and our lead over the fastest native peer whose error is allowed. */
async function race(
  lab: Lab,
  name: string,
  { solvers, cap }: Options,
  gridOf: (solver: string) => number | undefined,
  allowed: (solver: string) => number,
): Promise<{ cells: string[]; lead: number }> {
  const entrants = solvers.filter((solver) => takes(solver, name));
  const sessions: Session[] = [];
  for (const solver of entrants) sessions.push(await start(lab, solver, name, gridOf(solver)));
  const results = await measure(sessions, cap);
  const resultOf = (solver: string): Measurement | undefined => results[entrants.indexOf(solver)];
  const seconds = (solver: string): number => {
    const result = resultOf(solver);
    return typeof result === "object" && costError(result.cost, name) <= allowed(solver)
      ? result.seconds
      : Infinity;
  };
  return {
    cells: solvers.map((solver) => describe(resultOf(solver), name, cap)),
    lead: Math.min(...solvers.filter(isNativePeer).map(seconds)) / seconds("wasm"),
  };
}

function judge(leads: [string, number][], target: number, cases: string): void {
  if (leads.length === 0) return;
  const short = leads.filter(([, lead]) => !(Number.isFinite(lead) && lead >= target));
  const all = leads.map(([, lead]) => lead);
  verdict(
    short.length === 0,
    `${times(target)} on ${cases}`,
    `from ${times(Math.min(...all))} to ${times(Math.max(...all))}` +
      (short.length > 0 ? `; short on ${short.map(([name]) => name).join(", ")}` : ""),
  );
}

function titles(solvers: string[]): string[] {
  return solvers.map((solver) => TITLES[solver] ?? solver);
}

function describe(result: Measurement | undefined, name: string, cap: number): string {
  if (result === undefined) return "";
  if (result === "over the cap") return `> ${count(cap * 1000)}`;
  const error = result.cost === null ? "unsolved" : describeError(costError(result.cost, name));
  return `${figure(result.seconds * 1000)} (${error})`;
}

/** The answers have nine digits. */
function describeError(error: number): string {
  return error < 1e-8 ? "< 1e-8" : error.toExponential(0);
}
