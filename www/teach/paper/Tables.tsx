import { Fragment, type JSX } from "preact";
import { Notices } from "../common/Notices.tsx";
import { changeView, type View } from "../common/view.ts";
import { useBatch } from "../../solver/work.ts";
import type { Measurement } from "../../solver/teaching-types.ts";
import {
  CASES,
  caseText,
  FINEST_GRID,
  GRIDS,
  QUANTITIES,
  type Grid,
  type Quantity,
  type Start,
} from "./cases.ts";

const METHODS = ["paper", "auto"] as const;

const HEADINGS: Record<Quantity, string> = {
  controls: "Error in the controls",
  states: "Error in the states",
  costates: "Error in the costates",
  multipliers: "Error in the multipliers",
  cost: "Error in the cost",
  seconds: "Seconds",
};

interface Row {
  grid: Grid;
  /** An index of `CASES`. */
  problem: number;
  /** For each of `METHODS`, once it has run. */
  found: (Measurement | undefined)[];
}

/** Runs both methods on the grids, case by case, since the worker keeps one reference at a time. */
function useRows(
  grids: Grid[],
  start: Start,
  wanted: boolean,
): { rows: Row[]; left: number; error: string | undefined } {
  const { outputs, error } = useBatch("measure", wanted ? start : undefined, () =>
    CASES.flatMap(({ id }) =>
      grids.flatMap(({ intervals, reference }) =>
        METHODS.map((method) => ({
          problem: caseText(id, start, { method, intervals }),
          reference: caseText(id, start, { intervals: reference }),
        })),
      ),
    ),
  );
  const rows = (wanted ? grids : []).flatMap((grid, size) =>
    CASES.map((_, problem) => {
      const first = METHODS.length * (problem * grids.length + size);
      return { grid, problem, found: METHODS.map((_, method) => outputs[first + method]) };
    }),
  );
  return { rows, left: METHODS.length * rows.length - outputs.length, error };
}

/** The paper's two tables of errors, recomputed. */
export function Tables({ view, start }: { view: View; start: Start }): JSX.Element {
  const wantsFinest = view.value.finest === "on";
  const usual = useRows(GRIDS, start, true);
  const finest = useRows([FINEST_GRID], start, wantsFinest && usual.left === 0);
  const rows = [...usual.rows, ...finest.rows];
  const [total, left] = [METHODS.length * rows.length, usual.left + finest.left];
  const error = usual.error ?? finest.error;
  return (
    <div class="exhibit" aria-busy={left > 0}>
      <div class="exhibit-row">
        <p role="status">
          {error
            ? "The rerun has stopped."
            : left > 0
              ? "Solving…"
              : `All ${String(total)} solves were run just now, in this browser.`}
        </p>
        {left > 0 && !error && <progress aria-label="Solves done" max={total} value={total - left} />}
        <button
          type="button"
          class="button small"
          aria-pressed={wantsFinest}
          onClick={() => {
            changeView(view, { finest: wantsFinest ? "off" : "on" });
          }}
        >
          Also run N = {FINEST_GRID.name}
        </button>
      </div>
      <Notices error={error} />
      <Table title="Table 2. Largest errors in the curves" quantities={QUANTITIES.slice(0, 3)} rows={rows} />
      <Table title="Table 3. Multipliers, cost and time" quantities={QUANTITIES.slice(3)} rows={rows} />
      <p class="footnote">
        * Stopped at the cap on iterations. † The multiplier has a point mass, so this is the error in its
        total mass; the print compares heights. The printed times are MATLAB’s, on the authors’ computer.
      </p>
    </div>
  );
}

function Table({
  title,
  quantities,
  rows,
}: {
  title: string;
  quantities: Quantity[];
  rows: Row[];
}): JSX.Element {
  return (
    <div class="card table-frame" role="region" aria-label={title} tabIndex={0}>
      <table class="data-table rerun">
        <caption>{title}</caption>
        <thead>
          <tr>
            <th rowSpan={2} scope="col">
              N
            </th>
            <th rowSpan={2} scope="col">
              Case
            </th>
            {quantities.map((quantity) => (
              <th key={quantity} colSpan={3} scope="colgroup" class="first">
                {HEADINGS[quantity]}
              </th>
            ))}
          </tr>
          <tr>
            {quantities.map((quantity) => (
              <Fragment key={quantity}>
                <th scope="col" class="first">
                  printed
                </th>
                <th scope="col">paper’s method</th>
                <th scope="col">automatic</th>
              </Fragment>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ grid, problem, found }) => (
            <tr key={`${grid.name} ${String(problem)}`} class={problem === 0 ? "first" : ""}>
              <th scope="row">{grid.name}</th>
              <th scope="row">{CASES[problem]?.name}</th>
              {quantities.map((quantity) => (
                <Fragment key={quantity}>
                  <td class="first muted">
                    {twoDigits(grid.printed[problem]?.[QUANTITIES.indexOf(quantity)] ?? NaN)}
                  </td>
                  {found.map((measurement, method) => (
                    <td key={method}>{cellText(measurement, quantity)}</td>
                  ))}
                </Fragment>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function twoDigits(value: number): string {
  return value === 0
    ? "0"
    : value
        .toExponential(1)
        .replace("-", "−")
        .replace(/e\+0$|\+/, "");
}

function cellText(found: Measurement | undefined, quantity: Quantity): string {
  if (!found) return "…";
  if (!found.errors || !(found.converged || found.capped)) return "failed";
  if (quantity === "seconds") return twoDigits(found.seconds) + (found.capped ? " *" : "");
  const mark =
    quantity === "multipliers" && found.errors.byMass
      ? " †"
      : quantity === "controls" && found.capped
        ? " *"
        : "";
  return twoDigits(found.errors[quantity]) + mark;
}
