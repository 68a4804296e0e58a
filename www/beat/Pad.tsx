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
  const values = game.controls[control] ?? [];
  const stroke =
    game.isCurrent || (round.isBlank && game.isSettled)
      ? undefined
      : {
          x: values.map((_, place) => pen.timeAt(place)),
          y: values.map((value, place) => pen.kept({ place, value })),
        };
  return (
    <ChartView
      spec={controlChart(round, control, revealed, stroke)}
      onCreate={(chart) => {
        pen.attach(chart);
      }}
    />
  );
}
