/** What a step shows beside its text, and the controls that go with it. */

import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import type { Verdict } from "../../beat/types.ts";
import { Runs } from "../../feedback/Runs.tsx";
import { Timing } from "../../feedback/Settings.tsx";
import { useSimulation } from "../../feedback/simulation.tsx";
import { GainParts } from "../../gains/GainParts.tsx";
import { lazy } from "../../ui/lazy.tsx";
import { Findings } from "../../workbench/Findings.tsx";
import { ParameterSliders } from "../../workbench/ParameterSliders.tsx";
import { SolverSettings } from "../../workbench/SolverSettings.tsx";
import { StatusBar } from "../../workbench/StatusBar.tsx";
import { Notices } from "../common/Notices.tsx";
import { changeView, isOn, listFrom } from "../common/view.ts";
import { GammaStudy } from "../gamma/GammaStudy.tsx";
import { Geometry } from "../geometry/Geometry.tsx";
import { Watch } from "../watch/Watch.tsx";
import { LivePlots } from "./LivePlots.tsx";
import { Action } from "./Replies.tsx";
import { DigitsSlider, Shooting } from "./Shooting.tsx";
import type { Visit } from "./visit.ts";
import "./exhibit.css";

const Beat = lazy(async () => (await import("../../beat/Beat.tsx")).Beat);

const USUAL_GAINS = ["K", "P", "poles"];
const USUAL_RUNS = ["pictures", "x1", "costs"];

/** Whether the status or the cost could answer a question that is still open. */
function isSecret({ step: { question, predict, explain }, part, misses }: Visit): boolean {
  if (part.value !== "predict") return false;
  if (question.kind === "slider") return misses.value.length === 0;
  return JSON.stringify(predict.problem) === JSON.stringify(explain.problem);
}

/** `drawn` receives the verdict on a drawing. */
export function useExhibit(
  visit: Visit,
  drawn: Signal<Verdict | undefined>,
): { controls: ComponentChildren; exhibit: JSX.Element } {
  const { step, session, view } = visit;
  const keys = view.value;
  const locked = visit.part.value === "predict";
  const isRun = keys["exhibit"] === "feedback";
  const simulation = useSimulation(session, isRun ? keys : undefined, listFrom(keys["runs"]));
  const { comparison, mistakes } = simulation;
  const offered = (!locked && listFrom(keys["controls"])) || [];
  const parts = listFrom(keys["parts"]);

  function exhibit(): JSX.Element {
    switch (keys["exhibit"]) {
      case "geometry":
        return <Geometry view={view} locked={locked} />;
      case "algorithm":
        return <Watch session={session} view={view} locked={locked} />;
      case "gamma-study":
        return <GammaStudy session={session} />;
      case "shot":
        return <Shooting session={session} view={view} />;
      case "draw":
        return session.needsMending.value ? (
          <Notices session={session} />
        ) : (
          <Beat
            problem={session.text.value}
            revealed={!locked}
            drawing={keys["drawing"]}
            onDrawing={(drawing) => {
              changeView(view, { drawing });
            }}
            onVerdict={(verdict) => (drawn.value = verdict)}
          />
        );
      case "feedback":
        return (
          <div
            class={simulation.isStale ? "exhibit lesson-runs stale" : "exhibit lesson-runs"}
            aria-busy={simulation.busy}
          >
            {(!locked || simulation.isStale) && simulation.status}
            {comparison && (
              <Runs
                {...{ comparison, view }}
                parts={parts ?? USUAL_RUNS}
                canKick={offered.includes("kick")}
              />
            )}
          </div>
        );
      default:
        return <Solution visit={visit} parts={parts ?? USUAL_GAINS} />;
    }
  }

  const description = session.description.value;
  const { kicks = "" } = step[visit.part.value].view;
  const controls = locked ? (
    step.question.kind === "slider" && <ParameterSliders session={session} names={[step.question.slider]} />
  ) : (
    <>
      <ParameterSliders session={session} names={step.parameters} />
      {step.settings.length > 0 && <SolverSettings session={session} names={step.settings} />}
      {keys["exhibit"] === "shot" && <DigitsSlider view={view} />}
      {isRun && description && offered.some((name) => name !== "kick") && (
        <Timing {...{ view, description, mistakes }} settings={comparison?.settings} only={offered} />
      )}
      {offered.includes("kick") && (keys["kicks"] ?? "") !== kicks && (
        <Action
          onPress={() => {
            changeView(view, { kicks });
          }}
        >
          Take back my kicks
        </Action>
      )}
    </>
  );
  return { controls, exhibit: exhibit() };
}

/** The problem's gains, its plots, or both. */
function Solution({ visit, parts }: { visit: Visit; parts: string[] }): JSX.Element {
  const { session, view } = visit;
  const { exhibit, gains, panels } = view.value;
  const hasPlots = exhibit !== "gains" || Boolean(panels);
  const hasGains = exhibit === "gains" || isOn(gains);
  // A failure is no secret.
  const hasFailed = session.needsMending.value || session.activity.value.kind === "failed";
  const tells = hasFailed || (hasPlots && !isSecret(visit));
  return (
    <div
      class={hasGains ? "exhibit lesson-gains" : "exhibit"}
      aria-busy={hasPlots && ["solving", "following"].includes(session.activity.value.kind)}
    >
      {tells && <StatusBar session={session} isBesideQuestion />}
      {hasGains && <GainParts session={session} parts={parts} />}
      {hasPlots && <LivePlots visit={visit} />}
      {tells && <Findings session={session} />}
    </div>
  );
}
