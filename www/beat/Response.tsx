import { effect, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { ChartView } from "../plots/ChartView.tsx";
import { html, moveTo } from "../plots/dom.ts";
import { isWithin } from "../plots/drawn.ts";
import type { Chart } from "../plots/types.ts";
import { responseChart } from "./charts.ts";
import type { Clock } from "./clock.ts";
import type { Round } from "./round.ts";

interface Props {
  round: Round;
  curve: number;
  revealed: boolean;
  clock: Clock;
}

/** A state or a constraint under the drawn control, with a bead at the clock's time. */
export function Response({ round, curve, revealed, clock }: Props): JSX.Element {
  const bead = useMemo(() => html("span", { class: "beat-bead" }), []);
  const chart = useRef<Chart>(undefined);
  const drawings = useSignal(0);
  useLayoutEffect(
    () =>
      effect(() => {
        const time = drawings.value > 0 ? (clock.time.value ?? NaN) : NaN;
        const [left = NaN, top = NaN] = chart.current?.toPixel(time, round.yours.at("x", curve, time)) ?? [];
        bead.hidden = !(chart.current && isWithin(top, chart.current.layout().down));
        if (!bead.hidden) moveTo(bead, left, top);
      }),
    [round],
  );
  return (
    <ChartView
      spec={responseChart(round, curve, revealed)}
      onCreate={(created) => {
        chart.current = created;
        created.surface.append(bead);
        created.onDraw(() => (drawings.value = drawings.peek() + 1));
      }}
    />
  );
}
