import type { JSX } from "preact";
import { formatNumber } from "../../ui/format.ts";
import { MathName } from "../../ui/MathName.tsx";
import { Notices } from "../common/Notices.tsx";
import { useBatch } from "../../solver/work.ts";
import { CASES, caseText, type Start } from "./cases.ts";

const TITLE = "α from each junction time, beside γ/(1 − γ), for N = 10³";

export function ConjectureTable({ start }: { start: Start }): JSX.Element {
  const { outputs, error } = useBatch("conjecture", start, () =>
    CASES.map(({ id }) => caseText(id, start, { method: "paper" })),
  );
  return (
    <div class="exhibit" aria-busy={outputs.length < CASES.length}>
      <Notices error={error} />
      <div class="card table-frame" role="region" aria-label={TITLE} tabIndex={0}>
        <table class="data-table rerun">
          <caption>{TITLE}</caption>
          <thead>
            <tr>
              {["Case", "Control", "Junction time", "α from the junction", "γ/(1 − γ)", "Difference"].map(
                (heading) => (
                  <th key={heading} scope="col">
                    {heading}
                  </th>
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {outputs.flatMap(({ junctions, closedForm }, problem) =>
              junctions.map(([control, time, alpha], place) => (
                <tr key={`${String(problem)} ${String(place)}`} class={place === 0 ? "first" : ""}>
                  <th scope="row">{CASES[problem]?.name}</th>
                  <td>
                    <MathName name={`u${String(control + 1)}`} />
                  </td>
                  <td>{time.toFixed(3)}</td>
                  <td>{alpha.toPrecision(6)}</td>
                  <td>{closedForm.toPrecision(6)}</td>
                  <td>{formatNumber(Number((100 * Math.abs(alpha / closedForm - 1)).toFixed(3)), 2)}%</td>
                </tr>
              )),
            )}
          </tbody>
        </table>
      </div>
    </div>
  );
}
