import { useComputed, type Signal } from "@preact/signals";
import { Fragment, type JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { ViewState } from "../navigation/route.ts";
import { Board } from "../plots/board.ts";
import { eventBands, runChart, variablesOf } from "./charts.ts";
import { type Comparison, CONTROLLERS } from "./comparison.ts";
import { useKicks } from "./kicks.tsx";
import { Pictures } from "./Pictures.tsx";
import { Player } from "./player.ts";
import { Costs, Events } from "./Results.tsx";
import { RunChart } from "./RunChart.tsx";
import "./feedback.css";

interface Props {
  comparison: Comparison;
  view: Signal<ViewState>;
  /** What to show, in order, if not all: `pictures`, `costs`, `events`, and charts such as `x1` and `u2`. */
  parts?: string[];
  canKick?: boolean;
}

/** The runs side by side: the bar that plays and kicks them, their pictures, costs, charts and events. */
export function Runs({ comparison, view, parts, canKick = true }: Props): JSX.Element {
  const { description, input, solution, horizon } = comparison;
  const [player, store] = useMemo(() => [new Player(comparison, view), new Board()] as const, []);
  const board = useMemo(() => {
    store.show({ problem: input.problem, solution });
    return store.current;
  }, [comparison]);
  const bar = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    bar.current?.append(player.transport.element);
    return () => {
      player.destroy();
      store.destroy();
    };
  }, []);
  useLayoutEffect(() => {
    player.follow(comparison);
  }, [comparison]);

  const zoom = useComputed(() => view.value["zoom"]).value;
  const charts = useMemo(() => {
    const bands = eventBands(comparison);
    const unlabelled = bands.map((band) => ({ ...band, label: "" }));
    const all = variablesOf(comparison);
    const chosen = parts?.flatMap((part) =>
      all.filter(({ kind, index }) => part === kind + String(index + 1)),
    );
    return (chosen ?? all).map((variable, place) => {
      const spec =
        board && runChart(comparison, board, variable, player.window(horizon), place ? unlabelled : bands);
      return spec && <RunChart key={place} {...{ spec, comparison, variable, player }} />;
    });
  }, [comparison, zoom, parts?.join()]);

  const { controls, kick } = useKicks(comparison, player, view);
  const mpc = comparison.track("mpc");
  const sections = new Map(
    Object.entries({
      pictures: description.scene && board && (
        <Pictures
          {...{ comparison, board, player }}
          hint={description.scene}
          onKick={canKick ? kick : undefined}
        />
      ),
      costs: <Costs comparison={comparison} />,
      charts: (
        <>
          <p class="run-legend">
            {/* The table of costs is the legend, but among chosen parts it may be far away. */}
            {parts && comparison.optimum && <span class="run-key run-optimum">Optimum</span>}
            {parts &&
              comparison.tracks.map(({ controller }) => (
                <span key={controller} class={`run-key run-${controller}`}>
                  {CONTROLLERS[controller].name}
                </span>
              ))}
            {mpc && <span class="run-key run-ahead">MPC’s plan{!parts && " at the cursor’s time"}</span>}
            {mpc?.run.events.some(({ kind }) => kind === "infeasible") && (
              <span class="run-key run-softened">MPC infeasible</span>
            )}
          </p>
          <div class="run-charts">{charts}</div>
        </>
      ),
      events: <Events comparison={comparison} player={player} />,
    }),
  );
  const order = parts?.map((part) => (sections.has(part) ? part : "charts")) ?? sections.keys();

  return (
    <div class={player.playing.value ? "plots runs playing" : "plots runs"}>
      <div class="plots-toolbar">
        <div class="run-transport" ref={bar} />
        {zoom !== undefined && (
          <button
            type="button"
            class="button small"
            onClick={() => {
              player.zoom(undefined);
            }}
          >
            Reset zoom
          </button>
        )}
        {canKick && controls}
      </div>
      {[...new Set(order)].map((name) => (
        <Fragment key={name}>{sections.get(name)}</Fragment>
      ))}
    </div>
  );
}
