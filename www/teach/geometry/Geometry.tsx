import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import { formatNumber } from "../../ui/format.ts";
import { MathName } from "../../ui/MathName.tsx";
import { Slider } from "../../ui/Slider.tsx";
import { ChartView } from "../../plots/ChartView.tsx";
import { changeView, type View } from "../common/view.ts";
import { AlgorithmText, planeLines } from "../steps/AlgorithmText.tsx";
import { goTo, positionIn, residualChart, UPDATE } from "../steps/position.ts";
import { Transport } from "../steps/Transport.tsx";
import { describePoint, frameOf, KEYS, pictureChart, pictureOf, setting, type Key } from "./picture.ts";
import { addStartHandle } from "./start-handle.ts";

const OPENING = { iteration: 1, stage: UPDATE };

/** The iteration between a line and a box. `locked` hides the controls. */
export function Geometry({ view, locked = false }: { view: View; locked?: boolean }): JSX.Element {
  const picture = pictureOf(view.value);
  const { residuals, optimum, gap } = picture;
  const position = positionIn(view.value, residuals.length, OPENING);
  const dragging = useSignal(false);
  // Axes that moved during a drag would move the start under the hand.
  const frame = useRef(frameOf(picture, position));
  if (!dragging.value) frame.current = frameOf(picture, position);

  return (
    <div class="exhibit">
      {!locked && <Transport view={view} position={position} count={residuals.length} />}
      <AlgorithmText
        lines={planeLines(setting(view.value, "relaxation"))}
        position={position}
        view={locked ? undefined : view}
      />
      <div class={locked ? "exhibit-alone" : "exhibit-aside"}>
        <ChartView
          key={String(locked)}
          size="tall"
          spec={pictureChart(picture, position, frame.current)}
          onCreate={(chart) => {
            if (!locked) addStartHandle(chart, view, dragging);
          }}
        />
        {!locked && (
          <ChartView
            spec={residualChart("Gap from box step to projection", residuals, position.iteration)}
            onPick={(x) => {
              goTo(view, { ...position, iteration: Math.max(1, Math.round(x)) });
            }}
          />
        )}
      </div>
      <p role="status" class="muted">
        {optimum
          ? `The line meets the box. The optimum is ${describePoint(optimum)}.`
          : `The line misses the box by ${formatNumber(gap, 2)}, so there is no optimum.`}
      </p>
    </div>
  );
}

export function GeometrySliders({ view }: { view: View }): JSX.Element {
  const slider = (key: Key, step: number, label: ComponentChildren): JSX.Element => (
    <Slider
      name={key}
      label={label}
      value={setting(view.value, key)}
      min={KEYS[key].min}
      max={KEYS[key].max}
      step={step}
      onInput={(value) => {
        changeView(view, { [key]: value });
      }}
    />
  );
  const note = (text: string): JSX.Element => <span class="slider-note">{text}</span>;
  return (
    <div class="sliders">
      {slider("offset", 0.05, note("Distance of the line from the origin"))}
      {slider("tilt", 1, note("Tilt of the line, in degrees"))}
      {slider(
        "gamma",
        0.05,
        <>
          <MathName name="γ" /> {note("shrinking; at 1 there is no cost")}
        </>,
      )}
      {slider("relaxation", 0.05, note("Relaxation; 2 is Peaceman–Rachford"))}
    </div>
  );
}
