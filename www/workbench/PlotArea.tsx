import { effect, untracked, useComputed, type ReadonlySignal, type Signal } from "@preact/signals";
import { render, type ComponentChildren, type JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { createPlots } from "../plots/index.ts";
import type { Overlay, Plots, PlotView } from "../plots/types.ts";
import { messageOf } from "../ui/format.ts";
import { applyPlotEdit } from "./edits.ts";
import type { Session } from "./session.ts";

/** The benchmark measures from a slider's input event to this mark. Its detail is when the drawing began. */
const DRAWN_MARK = "lqsplit:drawn";

interface Props {
  session: Session;
  view: Signal<PlotView>;
  overlays?: ReadonlySignal<Overlay[]>;
  toolbar?: boolean;
  /** Buttons for the plots' toolbar. They are rendered once, and follow signals from there. */
  tools?: ComponentChildren;
  /** Holds the plots while they are on the page. */
  handle?: Signal<Plots | undefined>;
}

/** The plots of a session. They are drawn straight from its signals, without waiting for a render. */
export function PlotArea({ session, view, overlays, toolbar = true, tools, handle }: Props): JSX.Element {
  const container = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (!container.current) return;
    let shownView = view.peek();
    const plots = createPlots(container.current, {
      view: shownView,
      toolbar,
      onEdit: (edit, done) => {
        applyPlotEdit(session, edit, done);
      },
      onViewChange: (changed) => {
        view.value = shownView = changed;
      },
    });
    render(tools, plots.tools);
    if (handle) handle.value = plots;

    let isDrawn = false;
    const stops = [
      view.subscribe((wanted) => {
        if (wanted !== shownView) plots.setView((shownView = wanted));
      }),
      session.outOfDate.subscribe((outOfDate) => {
        plots.setStale(outOfDate && isDrawn);
      }),
      effect(() => {
        const result = session.result.value;
        const behind = overlays?.value ?? [];
        if (!result) return;
        const began = performance.now();
        untracked(() => {
          const { text, solution, description } = result;
          try {
            plots.show({ problem: text, solution, overlays: behind, scene: description.scene ?? undefined });
            isDrawn = true;
          } catch (cause) {
            session.fail(
              new Error(`The result could not be drawn (${messageOf(cause)}). Try fewer intervals.`),
            );
          }
          if (session.outOfDate.value) plots.setStale(true);
        });
        performance.clearMarks(DRAWN_MARK);
        performance.mark(DRAWN_MARK, { detail: began });
      }),
    ];
    return () => {
      for (const stop of stops) stop();
      if (handle?.peek() === plots) handle.value = undefined;
      render(null, plots.tools);
      plots.destroy();
    };
  }, [session, view, overlays, toolbar, handle]);

  const isVoid = useComputed(() => !session.result.value && session.mistakes.value.length > 0).value;
  return <div class={isVoid ? "plot-area void" : "plot-area"} ref={container} />;
}
