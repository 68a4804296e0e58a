import type { JSX } from "preact";
import { formatNumber } from "../ui/format.ts";
import { nameBound, nameTimes } from "./bounds.ts";
import { mistakesIn } from "./Mistakes.tsx";
import type { Result, Session } from "./session.ts";

const MAX_CONFLICTS = 6;

/** In full, what the status line has room only to begin: mistakes, warnings and why there is no solution. */
export function Findings({ session }: { session: Session }): JSX.Element {
  const result = session.current.value;
  const status = result?.solution.status;
  const mistakes = session.mistakes.value;
  const sliders = session.sliders.value.map(({ name }) => `params.${name}.value`);
  const atTheirFields = mistakesIn(mistakes, "solver", ...sliders);
  const others = mistakes.filter((mistake) => !atTheirFields.includes(mistake));
  return (
    <div class="findings" tabIndex={-1}>
      {others.map(({ text }) => (
        <p key={text} class="notice bad">
          {text}
        </p>
      ))}
      {result && status === "infeasible" && <Infeasibility result={result} />}
      {result && status === "unbounded" && <Unboundedness result={result} />}
      {status === "iteration_limit" && <p class="notice warn">{result?.solution.message}</p>}
      {status === "numerical_failure" && <p class="notice bad">{result?.solution.message}</p>}
      {result?.description.notes.map((note) => (
        <p key={note} class="notice">
          {note}
        </p>
      ))}
      {result?.solution.warnings.map((warning) => (
        <p key={warning} class="notice warn">
          <strong>Warning.</strong> {warning}
        </p>
      ))}
    </div>
  );
}

function Unboundedness({ result: { solution } }: { result: Result }): JSX.Element {
  return (
    <section class="notice bad infeasibility" aria-label="Why there is no solution">
      <strong>Why there is no solution</strong>
      <p>{solution.message}</p>
      <p>Try a bound on what grows, or a weight on it in Q or R.</p>
    </section>
  );
}

function Infeasibility({ result: { solution, description } }: { result: Result }): JSX.Element {
  const conflicts = solution.infeasibility?.conflicts ?? [];
  const direction = solution.infeasibility?.unreachable_direction ?? null;
  return (
    <section class="notice bad infeasibility" aria-label="Why there is no solution">
      <strong>Why there is no solution</strong>
      {(direction !== null || conflicts.length === 0 || description.freeTime) && <p>{solution.message}</p>}
      {direction && (
        <p>
          Wider bounds would not help. Move the target, free that end, or give a control a way in through B.
        </p>
      )}
      {conflicts.length > 0 && (
        <>
          <p>
            The plots show the trajectory that obeys the dynamics and comes closest to the bounds. It still
            breaks:
          </p>
          <ul>
            {conflicts.slice(0, MAX_CONFLICTS).map((conflict, index) => (
              <li key={index}>
                the <strong>{nameBound(description, conflict)}</strong> {nameTimes(conflict)}, by up to{" "}
                {formatNumber(conflict.excess)}
              </li>
            ))}
            {conflicts.length > MAX_CONFLICTS && <li>and {conflicts.length - MAX_CONFLICTS} more</li>}
          </ul>
          <p>Away from those times it may be one of many, and its wiggles mean nothing.</p>
          <p>Try a wider bound, other end points or another horizon.</p>
        </>
      )}
    </section>
  );
}
