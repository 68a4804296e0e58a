/** A session's problem run in closed loop, following a scenario as it is edited. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { ViewState } from "../navigation/route.ts";
import type { Mistake } from "../problem/reader.ts";
import { useJob } from "../solver/work.ts";
import { formatNumber } from "../ui/format.ts";
import type { Outcome } from "../workbench/outcome.ts";
import type { Session } from "../workbench/session.ts";
import { StatusLine } from "../workbench/StatusBar.tsx";
import { Comparison, CONTROLLERS } from "./comparison.ts";
import { SCENARIO_KEYS } from "./Settings.tsx";
import { mishapOf, reasonOf, summaryOf } from "./words.ts";

/** A run quicker than this is not worth announcing. */
const SLOW_MS = 300;

export interface Simulation {
  /** The last runs that there were. */
  comparison: Comparison | undefined;
  /** Whether they belong to another scenario or problem than the one on show. */
  isStale: boolean;
  busy: boolean;
  mistakes: Mistake[];
  status: JSX.Element;
}

/** Nothing runs without a `view`. `only` names the controllers to compare, if not all. */
export function useSimulation(session: Session, view: ViewState | undefined, only?: string[]): Simulation {
  const [flaw] = session.mistakes.value;
  const entries = SCENARIO_KEYS.flatMap((key) => (view?.[key]?.trim() ? [[key, view[key]] as const] : []));
  const input = { problem: session.text.value, scenario: Object.fromEntries(entries) };
  const wanted = JSON.stringify(input);
  const cancelled = useSignal<string | undefined>(undefined);
  const isCancelled = cancelled.value === wanted;
  const job = useJob("simulate", !view || flaw || isCancelled ? undefined : input);
  const { error, busy, progress } = job;
  const output = useMemo(() => {
    const attempts =
      job.output?.attempts.filter(({ controller }) => only?.includes(controller) ?? true) ?? [];
    return job.output && { ...job.output, attempts };
  }, [job.output, only?.join()]);

  // While a field is half typed, the last runs stay, faded.
  const newest = useMemo(() => output && Comparison.of(output), [output]);
  const shown = useRef(newest);
  shown.current = newest ?? shown.current;
  const mistakes = (output?.attempts ?? [])
    .flatMap(({ refusal }): Mistake[] => (refusal ? [{ ...refusal, text: reasonOf(refusal) }] : []))
    .filter(({ text }, place, all) => all.findIndex((other) => other.text === text) === place);

  const isSlow = useSignal(false);
  useLayoutEffect(() => {
    isSlow.value = false;
    const timer = busy ? setTimeout(() => (isSlow.value = true), SLOW_MS) : undefined;
    return () => {
      clearTimeout(timer);
    };
  }, [busy, output]);
  const running = busy && (isSlow.value || !output);

  let outcome: Outcome;
  if (flaw) {
    outcome = { tone: "bad", icon: "warning", headline: "Check the problem", message: flaw.text };
  } else if (isCancelled) {
    outcome = {
      tone: "neutral",
      icon: "pause",
      headline: "Cancelled",
      message: "The scenario has no runs yet.",
    };
  } else if (running) {
    const done = progress.value;
    const detail =
      done && `${CONTROLLERS[done.controller].name} · ${(100 * done.share).toFixed()}% of the run`;
    outcome = { tone: "neutral", icon: "spinner", headline: "Running…", detail };
  } else if (newest) {
    const isAmiss =
      mistakes.length > 0 ||
      newest.tracks.some(
        (track) => track.controller !== "open-loop" && (mishapOf(track) ?? track.run.worst_breach),
      );
    const headline = `Ran to t = ${formatNumber(newest.horizon.high)}`;
    outcome = {
      tone: isAmiss ? "warn" : "good",
      icon: isAmiss ? "warning" : "check",
      headline,
      message: summaryOf(newest),
    };
  } else {
    outcome = {
      tone: "bad",
      icon: "warning",
      headline: "Cannot run",
      message: error ?? mistakes.at(-1)?.message ?? output?.attempts.at(-1)?.run?.message,
    };
  }
  const isStale = outcome.tone === "bad" || outcome.tone === "neutral";
  const mayRetry = isCancelled && !flaw;

  const status = (
    <>
      <StatusLine outcome={outcome} running={running} busy={busy}>
        {(running || mayRetry) && (
          <button
            type="button"
            class="button small"
            onClick={() => (cancelled.value = running ? wanted : undefined)}
          >
            {running ? "Cancel" : "Run again"}
          </button>
        )}
      </StatusLine>
      {outcome.tone === "bad" && !shown.current && <p class="notice bad">{outcome.message}</p>}
    </>
  );
  return { comparison: shown.current, isStale, busy, mistakes, status };
}
