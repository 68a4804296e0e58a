/** What happened in the runs, in words. */

import type { Controller, RunEvent } from "../feedback.ts";
import { formatNumber } from "../ui/format.ts";
import { nameBound } from "../workbench/bounds.ts";
import { type Comparison, CONTROLLERS, type Track } from "./comparison.ts";

export const at = (time: number): string => `at t\u00a0=\u00a0${formatNumber(time)}`;

/** In order of time. A kick strikes every controller alike, so it is listed once and under none. */
export function eventsOf({ tracks }: Comparison): (RunEvent & { controller?: Controller })[] {
  const kicks = tracks.map(({ run }) => run.events.filter(({ kind }) => kind === "kick"));
  const [felt = []] = kicks.sort((a, b) => b.length - a.length);
  const own = tracks.flatMap(({ controller, run }) =>
    run.events.filter(({ kind }) => kind !== "kick").map((event) => ({ ...event, controller })),
  );
  return [...felt, ...own].sort((a, b) => a.time - b.time);
}

/** A word for a picture's corner, if anything is amiss at `time`. */
export function conditionAt({ run, lostAt = Infinity, topplesAt = Infinity }: Track, time: number): string {
  const last = run.events.filter((event) => event.time <= time && event.kind !== "kick").at(-1);
  if (time >= topplesAt) return "fallen";
  if (last?.kind === "failure") return "failed";
  if (time >= lostAt) return "lost";
  return last?.kind === "infeasible" ? "infeasible" : "";
}

/** How a run went wrong, if it did. */
export function mishapOf({ run, lostAt, topplesAt }: Track): string | undefined {
  const mishaps = [
    lostAt !== undefined && `lost ${at(lostAt)}`,
    topplesAt !== undefined && `fallen ${at(topplesAt)}`,
    run.status !== "solved" && `failed ${at(run.t.at(-1) ?? NaN)}`,
  ];
  return mishaps.filter(Boolean).join(", ") || undefined;
}

export function breachOf(
  { run: { worst_breach: breach }, topplesAt = Infinity }: Track,
  { description }: Comparison,
): string {
  if (!breach) return "none";
  const bound = nameBound(description, breach);
  // The linear model's numbers mean nothing by then.
  if (breach.time > topplesAt) return `${bound}, after the fall`;
  return `${bound}, by ${formatNumber(breach.excess)} ${at(breach.time)}`;
}

/** A refusal without the key in front of it, since it is shown at its control. */
export function reasonOf({ field, message }: { field: string; message: string }): string {
  const reason = message.startsWith(`${field}: `) ? message.slice(field.length + 2) : message;
  return reason.charAt(0).toUpperCase() + reason.slice(1);
}

/** The parts of the scenario that the controllers know nothing of. */
function upsetsOf({ input }: Comparison): string[] {
  const { kicks, disturbance, noise, plant } = input.scenario;
  return Object.entries({ kicks, disturbance, noise, "other plant": plant }).flatMap(([name, text]) =>
    text === undefined ? [] : [name],
  );
}

function verdictOn(track: Track | undefined, isUpset: boolean): string {
  if (!track) return "cannot run";
  if (track.topplesAt !== undefined) return "falls";
  if (track.lostAt !== undefined) return "lost";
  const { status, worst_breach: breach } = track.run;
  if (status !== "solved") return "fails";
  const keptItsPlans = track.controller === "mpc" && !isUpset && track.run.events.length === 0;
  const when = keptItsPlans ? " between samples" : "";
  if (breach) return `breaks a bound by ${formatNumber(breach.excess, 2)}${when}`;
  return track.miss === undefined ? "breaks no bound" : `misses the end by ${formatNumber(track.miss, 2)}`;
}

/** A phrase for each controller, with the most telling first, since a narrow screen shows only the start. */
export function summaryOf(comparison: Comparison): string {
  const isUpset = upsetsOf(comparison).length > 0;
  return (["lqr", "mpc", "open-loop"] as const)
    .filter((controller) => comparison.attempts.some((attempt) => attempt.controller === controller))
    .map(
      (controller) => `${CONTROLLERS[controller].name}: ${verdictOn(comparison.track(controller), isUpset)}.`,
    )
    .join(" ");
}

/** Why a run's cost may be below the optimum's, or cannot be compared with it. */
export function caveatsOf(comparison: Comparison): string[] {
  const { tracks, description, optimum, horizon } = comparison;
  const upsets = upsetsOf(comparison);
  const end = optimum?.t.at(-1) ?? NaN;
  const caveats = [
    optimum !== undefined &&
      upsets.length > 0 &&
      `The optimum knows nothing of the ${upsets.join(" or the ")}, so here it is no lower bound on the costs.`,
    !description.infinite &&
      Math.abs(horizon.high - end) > 1e-9 * (end - horizon.low) &&
      `The optimum ends ${at(end)} and the runs ${at(horizon.high)}, so their costs cover different times.`,
    optimum !== undefined &&
      tracks.some(({ run, miss }) => run.worst_breach !== null || miss !== undefined) &&
      "A run that breaks a bound or misses the end can cost less than the optimum.",
    description.infinite && "Each cost includes what LQR without bounds would pay after the run.",
    tracks.some(({ lostAt }) => lostAt !== undefined) &&
      "Lost means that no control within the bounds could bring the plant back.",
    upsets.length === 0 &&
      tracks.some(({ controller, lostAt }) => controller === "open-loop" && lostAt !== undefined) &&
      "With no feedback, an unstable plant magnifies even the small errors of the replay.",
  ];
  return caveats.filter((caveat) => caveat !== false);
}
