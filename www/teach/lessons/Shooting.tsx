import type { JSX } from "preact";
import type { ChartLine, ChartSpec } from "../../plots/types.ts";
import type { FlatSolution } from "../../solution.ts";
import { formatNumber } from "../../ui/format.ts";
import { Slider } from "../../ui/Slider.tsx";
import type { Session } from "../../workbench/session.ts";
import { ChartView, GHOST } from "../../plots/ChartView.tsx";
import { Notices } from "../common/Notices.tsx";
import { column } from "../../rows.ts";
import { soundProblem, textWith } from "../common/problem.ts";
import { changeView, countFrom, type View } from "../common/view.ts";
import { useJob } from "../../solver/work.ts";
import type { Shot } from "../../solver/teaching-types.ts";

/** All that double precision has. */
const MOST_DIGITS = 16;

interface Props {
  session: Session;
  view: View;
}

const digitsIn = (view: View): number => countFrom(view.value.digits, MOST_DIGITS, 3);

export function DigitsSlider({ view }: { view: View }): JSX.Element {
  return (
    <Slider
      name="digits"
      label="Correct decimals in the guess"
      value={digitsIn(view)}
      min={1}
      max={MOST_DIGITS}
      step={1}
      onInput={(value) => {
        changeView(view, { digits: value });
      }}
    />
  );
}

/** One shot of the paper's method, aimed to a chosen number of decimals. */
export function Shooting({ session, view }: Props): JSX.Element {
  const problem = soundProblem(session);
  const digits = digitsIn(view);
  const optimum = useJob("solve", problem && textWith(problem)).output;
  const request = problem && { problem: textWith(problem, { ...problem.solver, method: "paper" }), digits };
  const { output: shot, error, busy } = useJob("shoot", request);
  return (
    <div class="exhibit" aria-busy={busy}>
      <Notices session={session} error={error} />
      {shot && optimum && (
        <>
          <p role="status">{fateOf(shot)}</p>
          <ChartView size="tall" spec={shotChart(shot, optimum)} />
        </>
      )}
    </div>
  );
}

function fateOf({ escape }: Shot): string {
  return escape === null ? "The shot stays on course." : `The shot flies off at t = ${formatNumber(escape)}.`;
}

function shotChart(shot: Shot, { t, x }: FlatSolution): ChartSpec {
  const first = column(x, 0);
  const size = first.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1;
  const width = shot.states.length / shot.times.length;
  const lines: ChartLine[] = [
    { x: t, y: first, label: "optimum", ...GHOST },
    {
      x: shot.times,
      y: shot.times.map((_, k) => shot.states[k * width] ?? NaN),
      label: "shot",
      ink: 1,
      dash: 0,
    },
  ];
  return {
    title: "A shot at the target",
    description: `The first state of one shot, beside the optimum's. ${fateOf(shot)}`,
    x: { label: "t" },
    y: { label: "x(t)", range: [-1.2 * size, 1.2 * size] },
    lines,
    points: [{ x: t.at(-1) ?? NaN, y: first.at(-1) ?? NaN, label: "target", hollow: true }],
  };
}
