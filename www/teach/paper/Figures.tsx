import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { createPlots, decodeView, encodeView } from "../../plots/index.ts";
import type { ChartLine, PlotData, Plots } from "../../plots/types.ts";
import type { FlatSolution, Method } from "../../solution.ts";
import { formatCost, formatNumber } from "../../ui/format.ts";
import { Segmented } from "../../ui/Segmented.tsx";
import { ChartView, GHOST } from "../../plots/ChartView.tsx";
import { Notices } from "../common/Notices.tsx";
import { column } from "../../rows.ts";
import { changeView, type View } from "../common/view.ts";
import { useJob } from "../../solver/work.ts";
import { caseText, type CaseId, type Start } from "./cases.ts";

/** The grid of the paper's figures. */
const INTERVALS = 1000;

const NAMES = { paper: "paper’s", auto: "automatic" };
const FRONTS = [
  ["paper", "Paper’s method in front"],
  ["auto", "Automatic in front"],
] as const;

function useSolved(
  id: CaseId,
  method: Method,
  start: Start = "printed",
): { problem: string; solution?: FlatSolution | undefined; error?: string | undefined } {
  const problem = useMemo(() => caseText(id, start, { method, intervals: INTERVALS }), [id, start, method]);
  const { output, error } = useJob("solve", problem);
  return { problem, solution: output, error };
}

function PlotsView({ data, view }: { data: PlotData; view: View }): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const plots = useRef<Plots>(undefined);
  useLayoutEffect(() => {
    if (!container.current) return;
    const created = createPlots(container.current, {
      view: { panels: ["controls", "states", "costates", "multipliers"], ...decodeView(view.peek()) },
      onViewChange(chosen) {
        const { part, front, start } = view.peek();
        view.value = {
          ...(part && { part }),
          ...(front && { front }),
          ...(start && { start }),
          ...encodeView(chosen),
        };
      },
    });
    plots.current = created;
    return () => {
      created.destroy();
    };
  }, []);
  useLayoutEffect(() => plots.current?.show(data), [data]);
  return <div ref={container} />;
}

/** The four panels of a case, by one method with the other behind. */
export function CaseFigure({ id, view, start }: { id: CaseId; view: View; start: Start }): JSX.Element {
  const solved = { paper: useSolved(id, "paper", start), auto: useSolved(id, "auto", start) };
  const [front, back] =
    view.value.front === "auto" ? (["auto", "paper"] as const) : (["paper", "auto"] as const);
  const { problem, solution } = solved[front];
  const behind = solved[back].solution;
  const data = solution &&
    behind && {
      problem,
      solution,
      overlays: [{ kind: "pinned" as const, label: NAMES[back], problem, solution: behind }],
    };
  return (
    <div class="exhibit" aria-busy={!data}>
      <div class="exhibit-row">
        <Segmented
          label="Method in front"
          choices={FRONTS}
          value={front}
          onChange={(front) => {
            changeView(view, { front });
          }}
        />
        <p role="status" class="muted">
          {data ? outcome(data.solution) : "Solving…"}
        </p>
      </div>
      <Notices error={solved.paper.error ?? solved.auto.error} />
      {data && <PlotsView data={data} view={view} />}
    </div>
  );
}

function outcome({ status, cost, iterations, message }: FlatSolution): string {
  if (cost === null || status === "numerical_failure") return message;
  const ending = status === "solved" ? "Solved" : `Stopped at the cap of ${String(iterations)} iterations`;
  return `${ending}, cost ${formatCost(cost)}.`;
}

/** The multipliers of the oscillator's lower bounds, found the paper's way and in closed form. */
export function MultiplierFigure(): JSX.Element {
  const [paper, auto] = [useSolved("oscillator-2", "paper"), useSolved("oscillator-2", "auto")];
  const { output, error } = useJob("conjecture", paper.problem);
  const [ours, best, differentiated] = [paper.solution, auto.solution, output?.differentiated];
  if (!ours || !best || !differentiated) {
    return (
      <div class="exhibit" aria-busy>
        <Notices error={error ?? paper.error ?? auto.error} />
      </div>
    );
  }

  const theirWay = (state: number): Float64Array =>
    column({ width: ours.x.width, values: Float64Array.from(differentiated) }, state).map((value) => -value);
  const starts = ours.t.subarray(0, -1);
  const lines: ChartLine[] = [
    { x: best.t, y: column(best.multipliers.lower, 0), label: "position, automatic method", ...GHOST },
    { x: starts, y: theirWay(0), label: "position, by differentiation", ink: 0, width: 1.5 },
    {
      x: ours.t,
      y: column(ours.multipliers.lower, 0),
      label: "position, closed form",
      ink: 1,
      dash: 3,
      width: 4,
    },
    { x: starts, y: theirWay(1), label: "velocity, by differentiation", ink: 2, dash: 1 },
  ];
  const peak = Math.max(...theirWay(0));
  const arrows = best.multipliers.point_masses.map(({ time, mass }) => ({
    from: [time, 0] as const,
    to: [time, 1.15 * peak] as const,
    label: `automatic method: mass ${formatNumber(mass, 2)} (not to scale)`,
    ink: "muted" as const,
  }));
  const summary = `The multiplier of the paper’s method peaks at ${formatNumber(peak, 2)}; the paper reports about 0.7.`;
  const chart = {
    description: `Multipliers of the lower bounds against time. ${summary}`,
    y: { label: "μ(t)" },
    lines,
    arrows,
  };
  const arc = best.active_intervals.find(({ variable }) => variable === "state");
  return (
    <div class="exhibit" aria-busy={false}>
      <p role="status">{summary}</p>
      <ChartView spec={{ ...chart, title: "Multipliers", x: { label: "t" } }} />
      {arc && (
        <ChartView
          spec={{ ...chart, title: "Close up", x: { label: "t", range: [arc.start - 0.15, arc.end + 0.15] } }}
        />
      )}
    </div>
  );
}
