import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { ViewState } from "../../navigation/route.ts";
import type { Description } from "../../problem/reader.ts";
import { formatCount, formatNumber } from "../../ui/format.ts";
import type { Session } from "../../workbench/session.ts";
import { ChartView } from "../../plots/ChartView.tsx";
import { Notices } from "../common/Notices.tsx";
import { soundProblem, textWith } from "../common/problem.ts";
import { changeView, countFrom, type View } from "../common/view.ts";
import { useJob } from "../../solver/work.ts";
import type { Watched } from "../../solver/teaching-jobs.ts";
import { AlgorithmText, defaultLines, paperLines } from "../steps/AlgorithmText.tsx";
import { goTo, positionIn, PROJECT, residualChart } from "../steps/position.ts";
import { Transport } from "../steps/Transport.tsx";
import { curveChart, tellingIteration, type Component } from "./curves.ts";

const RELATIVE_RESIDUAL = "Residual: the largest gap or unbalanced force, over its variable’s size";
/** A first residual under this is a gap that no plot shows. */
const UNSEEN = 0.01;

interface Props {
  session: Session;
  view: View;
  /** Hides the controls, while a lesson waits for a prediction. */
  locked?: boolean;
}

/** The iterations of the session's method, one stage at a time. */
export function Watch({ session, view, locked = false }: Props): JSX.Element {
  const problem = soundProblem(session);
  const description = session.description.value;
  const telling = useSignal(2);
  const opening = { iteration: telling.value, stage: PROJECT };
  const wanted = positionIn(view.value, Number.MAX_SAFE_INTEGER, opening);
  const text = session.text.value;
  const request = problem && { problem: text, reference: textWith(problem), iteration: wanted.iteration };
  const { output: watched, error, busy } = useJob("watch", request, text);

  const count = watched?.residuals.length ?? 0;
  const position = positionIn(view.value, count, opening);
  // Until the frame of a new iteration arrives, the old one keeps its stage.
  const drawnStage = useRef(position.stage);
  if (watched?.iteration === position.iteration) drawnStage.current = position.stage;

  // An answer for the last problem may not even have this one's shape.
  const fits = description && watched?.frame[0]?.width === description.states + description.controls;
  useLayoutEffect(() => {
    if (!fits) return;
    const usual = [componentIn({}, description, "u"), componentIn({}, description, "x")];
    telling.value = tellingIteration(watched, usual);
  }, [fits && watched.residuals.join()]);
  if (!problem || !fits) {
    return (
      <div class="exhibit" aria-busy={busy}>
        <Notices session={session} error={busy ? undefined : (error ?? watched?.failure)} />
        {busy && <p class="muted">Running the method…</p>}
      </div>
    );
  }

  const { method, relaxation } = description.settings;
  const [control, state] = [
    componentIn(view.value, description, "u"),
    componentIn(view.value, description, "x"),
  ];
  const residuals = residualChart(
    method === "paper" ? "Residual" : RELATIVE_RESIDUAL,
    watched.residuals,
    watched.iteration,
  );
  return (
    <div class="exhibit" aria-busy={busy}>
      {!locked && <Transport view={view} position={position} count={count} />}
      <AlgorithmText
        lines={method === "paper" ? paperLines(relaxation ?? 1) : defaultLines(description)}
        position={position}
        view={locked ? undefined : view}
      />
      <div class="exhibit-pair watch-curves">
        <ChartView spec={curveChart(watched, drawnStage.current, control)} />
        <ChartView spec={curveChart(watched, drawnStage.current, state)} />
      </div>
      {!locked && (
        <>
          <div class="exhibit-row">
            <Choice label="Control" names={description.controlNames} chosen={control} view={view} />
            <Choice label="State" names={description.stateNames} chosen={state} view={view} />
            <p role="status" class="muted">
              {ending(watched, description)}
            </p>
          </div>
          <ChartView
            size="short"
            spec={residuals}
            onPick={(x) => {
              goTo(view, { ...position, iteration: Math.max(1, Math.round(x)) });
            }}
          />
        </>
      )}
    </div>
  );
}

/** The component that the view names, or else the first that has a bound. */
function componentIn(view: ViewState, description: Description, kind: Component["kind"]): Component {
  const { bounds, states } = description;
  const names = kind === "x" ? description.stateNames : description.controlNames;
  const bounded = names.findIndex((_, i) => (bounds[`${kind}_min`][i] ?? bounds[`${kind}_max`][i]) !== null);
  const index = countFrom(view[kind === "x" ? "state" : "control"], names.length, bounded + 1) - 1;
  return { kind, index, place: kind === "x" ? index : states + index, name: names[index] ?? "" };
}

interface ChoiceProps {
  label: "Control" | "State";
  names: string[];
  chosen: Component;
  view: View;
}

function Choice({ label, names, chosen, view }: ChoiceProps): JSX.Element | null {
  if (names.length < 2) return null;
  return (
    <label class="choice">
      {label}
      <select
        value={chosen.index + 1}
        onChange={(event) => {
          changeView(view, { [label.toLowerCase()]: event.currentTarget.value });
        }}
      >
        {names.map((name, index) => (
          <option key={index} value={index + 1}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

function ending(
  { residuals, converged, failure, optimum }: Watched,
  { isRDefinite, settings }: Description,
): string {
  const iterations = formatCount(residuals.length, "iteration");
  if (failure !== null) return `Stops after ${iterations}. ${failure}`;
  const lacking = optimum ? "" : " There is no optimum to draw behind it.";
  if (converged && settings.method === "auto" && (residuals.length <= 2 || Math.max(...residuals) < UNSEEN))
    return `This run starts from the optimum without bounds, and needs only ${iterations}. So its curves coincide. Tighten a bound to part them.`;
  if (converged) return `This run converges in ${iterations}.${lacking}`;
  const residual = formatNumber(residuals.at(-1) ?? NaN, 2);
  const cause = isRDefinite
    ? ""
    : " Where R is singular the iteration alone may not settle, so a full solve takes barrier steps.";
  return `This run stops at its cap of ${iterations}, with a residual of ${residual}.${cause}${lacking}`;
}
