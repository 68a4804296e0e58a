import { PlotSolution } from "#wasm";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Tex } from "../math/Tex.tsx";
import type { Condition, ControlArc, PointMass, Variable } from "../solution.ts";
import { formatCount, formatNumber } from "../ui/format.ts";
import { Icon } from "../ui/Icon.tsx";
import { useSettled } from "../ui/settled.ts";
import { nameBound, nameTimes } from "../workbench/bounds.ts";
import type { Result, Session } from "../workbench/session.ts";
import { METHOD_NAMES, wordingOf, type Wording } from "./conditions.ts";
import "./report.css";

const MAX_LISTED = 24;

/** The evidence under the plots. It is brought up to date when a drag pauses. */
export function Report({ session }: { session: Session }): JSX.Element | null {
  const result = useSettled(() => session.result.value, session.result.peek());
  if (!result) return null;
  return (
    <div class="report">
      {session.outOfDate.value && (
        <p class="notice warn">Out of date: what follows is about an earlier problem.</p>
      )}
      <OptimalityCheck result={result} />
      {!["infeasible", "unbounded"].includes(result.solution.status) && <ActiveBounds result={result} />}
      <Switches result={result} />
      <Work result={result} />
    </div>
  );
}

function sizeOf({ mass, mass_error: error }: PointMass): string {
  if (error <= 0.01 * mass) return formatNumber(mass);
  const places = Math.max(0, Math.floor(Math.log10(mass)) - Math.floor(Math.log10(error)));
  return `${formatNumber(mass, 1 + places)} ± ${formatNumber(error, 1)}`;
}

function OptimalityCheck({ result: { solution, description } }: { result: Result }): JSX.Element {
  const { conditions } = solution.check;
  return (
    <section class="optimality" aria-labelledby="optimality" tabIndex={-1}>
      <h2 id="optimality">Optimality check</h2>
      {conditions.length === 0 ? (
        <p class="muted">
          There is no solution to check.
          {solution.infeasibility &&
            ` What was checked instead is a proof that none exists: multipliers that separate every trajectory of the dynamics from the bounds and the target, by a margin of ${formatNumber(solution.infeasibility.certificate.margin, 2)}.`}
          {solution.status === "unbounded" &&
            " What was checked instead is a direction in which the cost falls for ever, within the constraints."}
        </p>
      ) : (
        <>
          <p class="muted">
            The conditions of the maximum principle, measured on the mesh from the problem and the curves
            alone. Each residual is relative to the size of its terms, and{" "}
            <Tex tex="{\tilde x = x - x_{\mathrm{ref}}}" />.
          </p>
          <ul>
            {conditions.map((condition) => (
              <ConditionRow
                key={condition.name}
                condition={condition}
                wording={wordingOf(condition.name, description)}
              />
            ))}
          </ul>
          {solution.has_other_optima && (
            <p class="muted">The optimum is not unique: other trajectories cost the same as the one shown.</p>
          )}
        </>
      )}
    </section>
  );
}

function ConditionRow({
  condition: { name, residual, tolerance, passed },
  wording,
}: {
  condition: Condition;
  wording: Wording | undefined;
}): JSX.Element {
  return (
    <li class={passed ? "condition holds" : "condition fails"}>
      <Icon name={passed ? "check" : "close"} />
      <div>
        <strong>{wording?.title ?? name}</strong>
        <span class="visually-hidden">{passed ? " holds." : " fails."}</span>
        <p class="muted">{wording?.meaning}</p>
      </div>
      <div class="condition-formula">{wording && <Tex tex={`\\displaystyle ${wording.tex}`} />}</div>
      <div class="condition-residual">
        <span class="visually-hidden">Residual </span>
        {formatNumber(residual, 2)}
        <p class="muted">limit {formatNumber(tolerance, 2)}</p>
      </div>
    </li>
  );
}

/** Those on the state bounds and those on the constraints, without the ones that only break ties. */
function massesOf({ solution, text }: Result): [PointMass[], PointMass[]] {
  if (solution.multipliers.point_masses.length + solution.constraint_multipliers.point_masses.length === 0)
    return [[], []];
  const copy = new PlotSolution(solution);
  try {
    return copy.masses(text) as [PointMass[], PointMass[]];
  } finally {
    copy.free();
  }
}

function ActiveBounds({ result }: { result: Result }): JSX.Element {
  const { solution, description } = result;
  const [onStates, onConstraints] = useMemo(() => massesOf(result), [result]);
  const masses = (list: PointMass[], variable: Variable): Happening[] =>
    list.map((mass) => ({
      subject: nameBound(description, { variable, ...mass }),
      time: mass.time,
      text: `point mass of ${sizeOf(mass)} ${nameTimes({ start: mass.time, end: mass.time })}`,
    }));
  const events = [
    ...solution.active_intervals.map((interval) => ({
      subject: nameBound(description, interval),
      time: interval.start,
      text: nameTimes(interval),
    })),
    ...masses(onStates, "state"),
    ...masses(onConstraints, "constraint"),
  ];
  return (
    <section aria-labelledby="active-bounds">
      <h2 id="active-bounds">Active bounds</h2>
      {events.length === 0 && <p class="muted">The solution touches no bound.</p>}
      <Happenings events={events} />
    </section>
  );
}

/** What the controls do between their bounds, where the cost is not quadratic in them. */
function Switches({ result: { solution, description } }: { result: Result }): JSX.Element | null {
  const { jumps, singular_arcs, coasts } = solution.switching;
  const name = (index: number): string => description.controlNames[index] ?? "";
  const arcs = (list: ControlArc[], kind: string): Happening[] =>
    list.map((arc) => ({ subject: `${kind} of ${name(arc.index)}`, time: arc.start, text: nameTimes(arc) }));
  const events = [
    ...jumps.map(({ index, time, before, after }) => ({
      subject: `jumps of ${name(index)}`,
      time,
      text: `from ${level(before, after)} to ${level(after, before)} ${nameTimes({ start: time, end: time })}`,
    })),
    ...arcs(singular_arcs, "singular arcs"),
    ...arcs(coasts, "coasts"),
  ];
  if (events.length === 0) return null;
  return (
    <section aria-labelledby="switches">
      <h2 id="switches">Switches</h2>
      <Happenings events={events} />
    </section>
  );
}

/** One side of a jump, without the rounding that is left of a zero. */
function level(value: number, other: number): string {
  return formatNumber(Math.abs(value) < 1e-9 * Math.abs(other) ? 0 : value);
}

interface Happening {
  subject: string;
  time: number;
  text: string;
}

/** The first events in order of time, under their subjects. */
function Happenings({ events }: { events: Happening[] }): JSX.Element {
  const lines = new Map<string, string[]>();
  for (const { subject, text } of [...events].sort((a, b) => a.time - b.time).slice(0, MAX_LISTED))
    lines.set(subject, [...(lines.get(subject) ?? []), text]);
  return (
    <>
      <Facts facts={[...lines].map(([subject, texts]) => [subject, texts.join("\n")])} />
      {events.length > MAX_LISTED && (
        <p class="muted">And {events.length - MAX_LISTED} more, which are in the result’s JSON export.</p>
      )}
    </>
  );
}

function Work({ result: { solution } }: { result: Result }): JSX.Element {
  const { method, steps, cost_error, check, t, final_time } = solution;
  const barrier = steps.barrier > 0 ? `, ${formatCount(steps.barrier, "barrier step")}` : "";
  const facts: [string, string][] = [
    ["method", METHOD_NAMES[method]],
    ["steps", formatCount(steps.douglas_rachford, "Douglas–Rachford iteration") + barrier],
  ];
  if (final_time)
    facts.push(["final times tried", final_time.searched.map((time) => formatNumber(time, 4)).join(" to ")]);
  if (t.length > 1) facts.push(["mesh", formatCount(t.length - 1, "interval")]);
  if (cost_error !== null) facts.push(["error in the cost", `under about ${formatNumber(cost_error, 2)}`]);
  if (check.duality_gap !== null) facts.push(["duality gap", formatNumber(check.duality_gap, 2)]);
  return (
    <section aria-labelledby="work">
      <h2 id="work">How it was computed</h2>
      <Facts facts={facts} />
    </section>
  );
}

function Facts({ facts }: { facts: [string, string][] }): JSX.Element {
  return (
    <dl class="facts">
      {facts.map(([term, value]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
