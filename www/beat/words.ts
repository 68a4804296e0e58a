/** The verdict in words. A drawing is never said to beat the optimum, because none can. */

import type { Goal } from "../solver/drawing-jobs.ts";
import { formatNumber } from "../ui/format.ts";
import type { Game } from "./game.ts";
import type { Round } from "./round.ts";

/** An excess below this rounds to nothing. */
export const MATCHED = 5e-4;

export interface Remark {
  tone: "" | "good" | "warn";
  headline: string;
  detail: string;
}

export function remarkOn(round: Round, { aim, record, byHand }: Game, revealed: boolean): Remark {
  const { judgement, hasOptimum, setting } = round;
  const { cost, goals, isAdmissible, isCheaper, finalTimes } = judgement;
  const lack = revealed && !hasOptimum ? `There is no optimum to show. ${setting.solution.message}` : "";
  if (round.isBlank) return { tone: "", headline: "Your turn.", detail: lack || task(round) };

  if (!isAdmissible) {
    const faults = goals.filter(({ isMet }) => !isMet);
    const headline =
      cost === null
        ? round.ranAway
          ? "The state runs away, beyond any number."
          : "The cost is not finite."
        : faults[0]?.isTarget
          ? "Off target:"
          : "Out of bounds:";
    const remedy = finalTimes
      ? "Allow more time."
      : hasOptimum
        ? "The plant may be too unstable or too quick for a drawing."
        : "";
    const cheat =
      revealed && isCheaper ? "That is why it costs less than the optimum, so it does not count." : "";
    const detail = {
      failed: `No drawing was found that meets every goal. ${remedy}`,
      "far off": "That is too far off to fix. Get closer by hand.",
      none: cheat,
      wanted: cheat,
    }[aim];
    const told = cost === null ? [] : faults.slice(0, detail ? 1 : 2).map((goal) => faultOf(round, goal));
    return {
      tone: "warn",
      headline,
      detail: [told.length > 0 ? `${told.join("; ")}.` : "", detail, lack].join(" ").trim(),
    };
  }

  const met = goals.some(({ isTarget }) => isTarget)
    ? "On target."
    : goals.length > 0
      ? "Within bounds."
      : "That counts.";
  if (setting.solution.status === "infeasible")
    return {
      tone: "warn",
      headline: "Within the tolerance only.",
      detail: "No control meets every goal exactly.",
    };
  if (revealed && hasOptimum) return comparison(round, met, byHand !== undefined);
  const isRecord =
    record === undefined || cost === null || formatCost(record) === formatCost(cost) || cost < record;
  const spur = isRecord ? "Can you do it for less?" : `Your best so far is ${formatCost(record)}.`;
  return { tone: "good", headline: met, detail: lack || spur };
}

export const formatCost = (cost: number): string => formatNumber(cost, 4);

function comparison(
  { judgement: { cost, excess, isCheaper }, setting }: Round,
  met: string,
  isAimed: boolean,
): Remark {
  if (isCheaper) {
    const detail = "It costs less than the optimum only because it uses the tolerance. No exact control can.";
    return { tone: "good", headline: "Close, but not exact.", detail };
  }
  const [share, best] = [excess ?? NaN, setting.solution.cost ?? NaN];
  if (share < MATCHED)
    return {
      tone: "good",
      headline: isAimed ? "With its aim fixed, this is the optimum." : "You have matched the optimum.",
      detail: "No exact control costs less.",
    };
  const it = isAimed ? "With its aim fixed, it" : "It";
  const detail =
    best <= 0 || share > 1e4
      ? `${it} costs ${formatNumber((cost ?? NaN) - best)} more than the optimum.`
      : share < 1
        ? `${it} costs ${formatNumber(100 * share, 2)}% more than the optimum.`
        : `${it} costs ${formatNumber(1 + share)} times as much as the optimum.`;
  return { tone: "good", headline: met, detail };
}

function task({ judgement: { goals }, setting: { description } }: Round): string {
  const has = (isTarget: boolean): boolean => goals.some((goal) => goal.isTarget === isTarget);
  const aims = [has(true) && "each curve meets its ring", has(false) && "no curve crosses a bound"].filter(
    Boolean,
  );
  const what = description.controls > 1 ? "the controls" : "the control";
  const draw = `Draw ${what}${aims.length > 0 ? ` so that ${aims.join(" and ")},` : ""} for the least cost.`;
  return description.infinite ? `${draw} In the shade, feedback takes over.` : draw;
}

function faultOf({ names, drawn, setting }: Round, { curve, isTarget, time, miss, tolerance }: Goal): string {
  const [name = "", by] = [names[curve], formatNumber(miss ?? NaN, 2)];
  if (!isTarget && time >= drawn.high && setting.description.infinite)
    return `once the feedback takes over, ${name} breaks its bound by ${by}`;
  const when = isTarget && time === drawn.high ? "" : ` at t = ${formatNumber(time)}`;
  return isTarget
    ? `${name} misses by ${by}${when} (allowed: ${formatNumber(tolerance ?? 0, 2)})`
    : `${name} breaks its bound by ${by}${when}`;
}

/** How this problem differs from a plain one, for someone who draws. */
export function smallPrint({ setting: { description }, drawn, hasOptimum, yours }: Round): string {
  const { infinite, isStartFree, periodic } = description;
  const goesOn = (yours.t.at(-1) ?? -Infinity) > drawn.high;
  return [
    isStartFree.includes(true) &&
      `The start is free, and is set for you${hasOptimum ? " to the optimum’s" : ""}.`,
    periodic && "The path has to end where it began.",
    infinite &&
      goesOn &&
      `From t = ${formatNumber(drawn.high)} on, in the shade, the best feedback without bounds takes over. ` +
        "Its cost is added to yours, and it has to keep the bounds too.",
  ]
    .filter(Boolean)
    .join(" ");
}
