import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { formatNumber } from "./format.ts";
import "./slider.css";

export interface SliderProps {
  label: ComponentChildren;
  value: number;
  min: number;
  max: number;
  step?: number | undefined;
  name?: string;
  /** Shown in place of the value, such as a field to type it in. */
  children?: ComponentChildren;
  onInput: (value: number) => void;
  /** The hand has let go. */
  onCommit?: () => void;
}

/** A power of ten that gives the range between 50 and 500 stops. */
function roundStep(min: number, max: number): number {
  return max > min ? Number(`1e${String(Math.floor(Math.log10((max - min) / 50)))}`) : 1;
}

export function Slider({
  label,
  value,
  min,
  max,
  step,
  name,
  children,
  onInput,
  onCommit,
}: SliderProps): JSX.Element {
  const id = useId();
  const fill = max > min ? (100 * (value - min)) / (max - min) : 0;
  return (
    <div class="slider">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="range"
        name={name}
        min={min}
        max={max}
        step={step ?? roundStep(min, max)}
        value={value}
        aria-valuetext={formatNumber(value, 6)}
        style={{ "--fill": `${String(fill)}%` }}
        onInput={(event) => {
          onInput(event.currentTarget.valueAsNumber);
        }}
        onPointerUp={onCommit}
      />
      <span class="slider-value">{children ?? formatNumber(value, 4)}</span>
    </div>
  );
}
