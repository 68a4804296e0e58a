import { effect, untracked, type ReadonlySignal, type Signal } from "@preact/signals";
import { render, type ComponentChildren, type JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { createPlots } from "../plots/index.ts";
import type { Overlay, Plots, PlotView } from "../plots/types.ts";
import { applyPlotEdit } from "./edits.ts";
import type { Session } from "./session.ts";

/** The benchmark measures from a slider's input event to this mark. */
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

    const stops = [
      view.subscribe((wanted) => {
        if (wanted !== shownView) plots.setView((shownView = wanted));
      }),
      session.outOfDate.subscribe((outOfDate) => {
        plots.setStale(outOfDate && session.result.value !== undefined);
      }),
      effect(() => {
        const result = session.result.value;
        const behind = overlays?.value ?? [];
        if (!result) return;
        untracked(() => {
          const { text, solution, description } = result;
          plots.show({ problem: text, solution, overlays: behind, scene: description.scene ?? undefined });
          if (session.outOfDate.value) plots.setStale(true);
        });
        performance.clearMarks(DRAWN_MARK);
        performance.mark(DRAWN_MARK);
      }),
    ];
    return () => {
      for (const stop of stops) stop();
      if (handle?.peek() === plots) handle.value = undefined;
      render(null, plots.tools);
      plots.destroy();
    };
  }, [session, view, overlays, toolbar, handle]);

  return <div class="plot-area" ref={container} />;
}
