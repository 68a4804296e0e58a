import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { ChartView } from "../plots/ChartView.tsx";
import { controlChart } from "./charts.ts";
import { Pen, type PenHost } from "./pen.ts";

/** The chart of one control, which takes strokes and keys. */
export function Pad(props: PenHost & { revealed: boolean }): JSX.Element {
  const { game, round, control, revealed } = props;
  const latest = useRef(props);
  latest.current = props;
  const pen = useMemo(() => new Pen(() => latest.current), []);
  const [values, byHand] = [game.controls[control] ?? [], game.byHand?.[control]];
  const isAhead = (!game.isCurrent || round.ranAway) && !(round.isBlank && game.isSettled);
  const strokes = { stroke: isAhead ? pen.trace(values) : undefined, byHand: byHand && pen.trace(byHand) };
  return (
    <ChartView
      spec={controlChart(round, control, revealed, strokes)}
      onCreate={(chart) => {
        pen.attach(chart);
      }}
    />
  );
}
