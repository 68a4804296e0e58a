import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { decodeView, encodeView } from "../../plots/index.ts";
import type { Overlay } from "../../plots/types.ts";
import { useJob } from "../../solver/work.ts";
import { PlotArea } from "../../workbench/PlotArea.tsx";
import { withoutBounds } from "../../workspace/workspace.ts";
import { isOn } from "../common/view.ts";
import type { Visit } from "./visit.ts";

/** The main view's plots, as a step's view asks for them. */
export function LivePlots({ visit: { step, session, view } }: { visit: Visit }): JSX.Element {
  const plotView = useSignal(decodeView(view.peek()));
  useLayoutEffect(() => {
    const keysOf = (): Record<string, string> => encodeView(decodeView(view.peek()));
    const agree = (): boolean => JSON.stringify(keysOf()) === JSON.stringify(encodeView(plotView.peek()));
    const stops = [
      view.subscribe((keys) => {
        if (!agree()) plotView.value = decodeView(keys);
      }),
      plotView.subscribe((chosen) => {
        // A key that the reader has cleared must stay in the link, or the step's own value would return.
        const cleared = Object.fromEntries(Object.keys(keysOf()).map((key) => [key, "off"]));
        if (!agree()) view.value = { ...view.peek(), ...cleared, ...encodeView(chosen) };
      }),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }, [view, plotView]);

  const solved = session.result.value?.problem;
  const first = isOn(view.value["ghost"]) ? JSON.stringify(step.predict.problem) : undefined;
  const relaxed =
    isOn(view.value["unconstrained"]) && solved ? JSON.stringify(withoutBounds(solved)) : undefined;
  const before = useOverlay("pinned", "before", first);
  const free = useOverlay("unconstrained", "without bounds", relaxed);
  const overlays = useSignal<Overlay[]>([]);
  useLayoutEffect(() => {
    overlays.value = [before, free].filter((overlay) => overlay !== undefined);
  }, [before?.solution, free?.solution]);

  return <PlotArea session={session} view={plotView} overlays={overlays} />;
}

/** The solution of another problem, while there is one to draw. */
function useOverlay(kind: Overlay["kind"], label: string, problem: string | undefined): Overlay | undefined {
  const { output: solution, busy } = useJob("solve", problem);
  const last = useRef<Overlay>(undefined);
  const canDraw = kind === "pinned" ? solution?.status !== "unbounded" : solution?.status === "solved";
  if (!busy)
    last.current =
      problem !== undefined && solution && canDraw ? { kind, label, problem, solution } : undefined;
  return last.current;
}
