import { doubtInCost, type FlatSolution, type Status } from "../solution.ts";
import type { SolveProgress } from "../solver/jobs.ts";
import { WorkerFailure } from "../solver/runner.ts";
import { formatCost, formatCount, formatDuration, formatNumber } from "../ui/format.ts";
import type { IconName } from "../ui/Icon.tsx";
import { nameBound, nameTimes } from "./bounds.ts";
import type { Result, Session } from "./session.ts";

/** What the status line says. */
export interface Outcome {
  tone: "good" | "warn" | "bad" | "neutral";
  icon: IconName;
  headline: string;
  cost?: string | undefined;
  /** A free final time, as it was found. */
  finalTime?: string | undefined;
  message?: string | undefined;
  /** Whether the message says why there is no solution, and so is never cut short. */
  isReason?: boolean;
  /** Figures that differ from run to run or change quickly, and so are not announced. */
  detail?: string | undefined;
}

const ENDINGS: Record<Status, Pick<Outcome, "tone" | "icon" | "headline">> = {
  solved: { tone: "good", icon: "check", headline: "Solved" },
  infeasible: { tone: "bad", icon: "close", headline: "Infeasible" },
  unbounded: { tone: "bad", icon: "close", headline: "Unbounded" },
  iteration_limit: { tone: "warn", icon: "warning", headline: "Iteration limit" },
  numerical_failure: { tone: "bad", icon: "warning", headline: "Numerical failure" },
};

export function outcomeOf(session: Session): Outcome {
  if (session.awaitsScript.value) {
    const message = "It has not been read. Mend it and use it, or discard it.";
    return { tone: "bad", icon: "warning", headline: "Check the script", message };
  }
  const [mistake] = session.mistakes.value;
  if (mistake) return { tone: "bad", icon: "warning", headline: "Check the problem", message: mistake.text };

  const activity = session.activity.value;
  if (activity.kind === "cancelled") {
    return {
      tone: "neutral",
      icon: "pause",
      headline: "Cancelled",
      message: "The problem has no answer yet.",
    };
  }
  if (activity.kind === "failed") {
    return { tone: "bad", icon: "warning", headline: "The solver stopped", message: explain(activity.error) };
  }

  const result = session.result.value;
  if (activity.kind === "solving" || !result) {
    const progress = activity.kind === "solving" ? activity.progress : undefined;
    return {
      tone: "neutral",
      icon: "spinner",
      headline: "Solving…",
      detail: progress && describeProgress(progress),
    };
  }

  const { solution } = result;
  const ending = ENDINGS[solution.status];
  if (ending.tone === "bad") return { ...ending, message: reasonFor(result), isReason: true };
  const doubtful = solution.status === "solved" && solution.warnings.length > 0;
  return {
    ...ending,
    tone: doubtful ? "warn" : ending.tone,
    cost: describeCost(solution),
    finalTime:
      solution.status === "solved" && solution.final_time ? solution.t.at(-1)?.toPrecision(6) : undefined,
    message: doubtful ? `Warning: ${solution.warnings.join(" ")}` : newsFirst(solution),
    detail: describeWork(solution),
  };
}

/** Of bounds in conflict it names the worst. The findings list them all. */
function reasonFor({ solution: { message, infeasibility }, description }: Result): string {
  const [worst, ...others] = infeasibility?.conflicts ?? [];
  // There the solver's message has more to tell than which bounds are broken.
  if (!worst || infeasibility?.unreachable_direction || description.freeTime || description.infinite)
    return message;
  const more = others.length > 0 ? ", among others" : "";
  return `The closest trajectory breaks the ${nameBound(description, worst)} ${nameTimes(worst)}${more}.`;
}

/** A narrow screen shows only the start of the line. */
function newsFirst({ message, infinite_horizon }: FlatSolution): string {
  // What follows the first sentence says when LQR takes over.
  if (infinite_horizon) return message.replace(/^(.*?\.) (.+)/, "$2 $1");
  return message.replace(/^(.*\.) ([^.]*not unique[^.]*\.)/, "$2 $1");
}

function describeCost(solution: FlatSolution): string | undefined {
  const { cost, status } = solution;
  if (cost === null) return undefined;
  const doubt = doubtInCost(solution);
  // Terms of both signs may cancel, and what they leave is rounding.
  return formatCost(status === "solved" && Math.abs(cost) <= doubt ? 0 : cost, doubt);
}

function explain(error: Error): string {
  if (!(error instanceof WorkerFailure)) return error.message;
  return `It crashed or ran out of memory (${error.message}). Your problem is kept: try again, or use fewer intervals.`;
}

function describeProgress({ iterations, intervals, residual }: SolveProgress): string {
  return `iteration ${String(iterations)} · ${formatCount(intervals, "interval")} · residual ${formatNumber(residual, 2)}`;
}

function describeWork({ iterations, seconds }: FlatSolution): string {
  return `${formatCount(iterations, "iteration")} · ${formatDuration(seconds)}`;
}
