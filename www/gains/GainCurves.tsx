import { useSignal, type Signal } from "@preact/signals";
import type { JSX } from "preact";
import type { Gains } from "../feedback.ts";
import { ChartView } from "../plots/ChartView.tsx";
import type { ChartLine, ChartSpec } from "../plots/types.ts";
import type { Description } from "../problem/reader.ts";
import { formatNumber } from "../ui/format.ts";
import { signedFrom } from "./poles.ts";

interface Props {
  gains: Gains;
  description: Description;
  only?: ("K" | "P")[];
}

/** K(t) and P(t) against their limits, a row at a time. */
export function GainCurves({ gains, description, only = ["K", "P"] }: Props): JSX.Element {
  const { stateNames, controlNames, infinite } = description;
  const [control, row] = [useSignal(0), useSignal(0)];
  // The first choice for P is its diagonal.
  const rows = ["diagonal", ...stateNames.map((name) => `row of ${name}`)];
  const [ofK, ofP] = [
    Math.min(control.value, controlNames.length - 1),
    Math.min(row.value, stateNames.length),
  ];
  return (
    <div class="gains-curves">
      {only.includes("K") && (
        <div>
          <ChartView spec={curveChart(gains, "K", stateNames, () => ofK)} />
          <Choice label="Gains of" choices={controlNames} chosen={control} />
        </div>
      )}
      {only.includes("P") && (
        <div>
          <ChartView spec={curveChart(gains, "P", stateNames, (state) => (ofP === 0 ? state : ofP - 1))} />
          {stateNames.length > 1 && <Choice label="Entries of P" choices={rows} chosen={row} />}
        </div>
      )}
      {infinite && (
        <p class="footnote">
          On an infinite horizon the gains are constant. These are the gains of a horizon that ends at t ={" "}
          {formatNumber(gains.t.at(-1) ?? NaN, 4)}: far from its end, they settle on the steady ones.
        </p>
      )}
    </div>
  );
}

/** One entry from each column. */
function curveChart(
  gains: Gains,
  matrix: "K" | "P",
  names: string[],
  rowIn: (column: number) => number,
): ChartSpec {
  const { t, steady } = gains;
  const ends = [t[0] ?? NaN, t.at(-1) ?? NaN];
  const entries = names.map((name, column) => {
    const entry = (rows: number[][] | undefined): number => rows?.[rowIn(column)]?.[column] ?? NaN;
    return { name, values: gains[matrix].map(entry), limit: entry(steady?.[matrix]) };
  });
  const limits = entries.map(({ limit }, ink): ChartLine => ({
    x: ends,
    y: [limit, limit],
    ink,
    dash: 3,
    width: 1.6,
  }));
  const curves = entries.map(({ name, values }, ink): ChartLine => {
    return { label: names.length > 1 ? `on ${name}` : matrix, x: t, y: values, ink };
  });
  const unit = signedFrom(
    entries.map(({ values }) => values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0)),
  );
  const courses = entries.map(({ name, values, limit }) => {
    const [first, last] = [values[0], values.at(-1)].map((value) => formatNumber(value ?? NaN)) as [
      string,
      string,
    ];
    return ` For ${name} it goes from ${first} to ${last}${steady ? `; its limit is ${formatNumber(limit)}` : ""}.`;
  });
  const key: ChartLine = { label: "limit", x: [], y: [], ink: "muted", dash: 3, width: 1.6 };
  // Without zero in sight, a gain that is all but level would fill the chart.
  const zero: ChartLine = { x: ends, y: [0, 0], ink: "muted", dash: 0, width: 1, opacity: 0.4 };
  return {
    title: `${matrix}(t)${unit === undefined ? "" : ", on a logarithmic axis"}`,
    description: `${matrix} against time.${courses.join("")}`,
    x: { label: "t" },
    y: { label: matrix, signedFrom: unit },
    terse: true,
    lines: steady ? [zero, ...limits, ...curves, key] : [zero, ...curves],
  };
}

function Choice(props: { label: string; choices: string[]; chosen: Signal<number> }): JSX.Element | null {
  const { label, choices, chosen } = props;
  if (choices.length < 2) return null;
  return (
    <label class="choice">
      {label}
      <select value={chosen.value} onChange={(event) => (chosen.value = event.currentTarget.selectedIndex)}>
        {choices.map((choice, index) => (
          <option key={index} value={index}>
            {choice}
          </option>
        ))}
      </select>
    </label>
  );
}
