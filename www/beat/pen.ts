/** Turns a finger, a mouse or keys on a control's chart into strokes. */

import { html, moveTo, setAttributes } from "../plots/dom.ts";
import { clamp, length, type Span } from "../plots/drawn.ts";
import type { Chart } from "../plots/types.ts";
import { formatNumber } from "../ui/format.ts";
import { INTERVALS, rounded, withLine, type Knot } from "./drawing.ts";
import type { Game } from "./game.ts";
import type { Round } from "./round.ts";

/** A key moves the pen by so many intervals, or by this share of the room to draw in. */
const KEY_STRIDE = 4;
const KEY_STEP = 0.025;
const RISES: Partial<Record<string, number>> = { ArrowUp: 1, ArrowDown: -1, PageUp: 5, PageDown: -5 };
const STRIDES: Partial<Record<string, number>> = {
  ArrowRight: KEY_STRIDE,
  ArrowLeft: -KEY_STRIDE,
  End: INTERVALS,
  Home: -INTERVALS,
};
/** In pixels: a stroke this near zero is at zero, and one that starts this near an end starts there. */
const SNAP_TO_ZERO = 3;
const SNAP_TO_END = 22;
const PLACES: Span = { low: 0, high: INTERVALS };

export interface PenHost {
  game: Game;
  round: Round;
  control: number;
  /** The id of the text that explains the keys. */
  keys: string;
  onMove: (time: number) => void;
  onLift: () => void;
}

export class Pen {
  private readonly nib = html("span", { class: "beat-nib" });
  private readonly hint = html("span", { class: "beat-hint" }, "Draw here");
  private readonly element = html(
    "div",
    { class: "beat-pad", role: "slider", tabindex: 0 },
    this.hint,
    this.nib,
  );
  private readonly host: () => PenHost;
  private chart: Chart | undefined;
  private place = 0;
  /** The pointer that is drawing, and where it last was. */
  private held: { id: number; at: Knot } | undefined;

  constructor(host: () => PenHost) {
    this.host = host;
    const { element } = this;
    element.addEventListener("pointerdown", (event) => {
      if (this.held || event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.held = { id: event.pointerId, at: this.knotAt(event, SNAP_TO_END) };
      this.drag(event);
    });
    element.addEventListener("pointermove", (event) => {
      this.drag(event);
    });
    element.addEventListener("lostpointercapture", (event) => {
      if (event.pointerId !== this.held?.id) return;
      this.stroke(this.held.at, {
        ...this.held.at,
        place: this.knotAt(event, SNAP_TO_END, this.held.at).place,
      });
      this.held = undefined;
      host().game.settle();
      host().onLift();
    });
    element.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event)) event.preventDefault();
    });
    for (const type of ["keyup", "blur"]) {
      element.addEventListener(type, () => {
        if (!this.held) host().game.settle();
      });
    }
  }

  attach(chart: Chart): void {
    this.chart = chart;
    chart.surface.append(this.element);
    chart.onDraw(() => {
      this.show();
    });
  }

  timeAt(place: number): number {
    const { drawn } = this.host().round;
    return place === INTERVALS ? drawn.high : drawn.low + (length(drawn) * place) / INTERVALS;
  }

  /** The value, within the bounds at its time. */
  kept({ place, value }: Knot): number {
    const { round, control } = this.host();
    const curve = round.setting.description.states + control;
    const [low = NaN, high = NaN] = [0, 1].map((side) =>
      round.limits.at("x", 2 * curve + side, this.timeAt(place)),
    );
    return value < low ? low : value > high ? high : value;
  }

  show(): void {
    const { round, control, game, keys } = this.host();
    const [{ low, high }, value, time] = [this.frame(), this.knot(this.place).value, this.timeAt(this.place)];
    const name = round.setting.description.controlNames[control] ?? "";
    setAttributes(this.element, {
      "aria-label": `Draw ${name}`,
      "aria-describedby": keys,
      "aria-valuemin": low,
      "aria-valuemax": high,
      "aria-valuenow": value,
      "aria-valuetext": `${formatNumber(value)} at t = ${formatNumber(time)}`,
    });
    this.hint.hidden = !(round.isBlank && game.isSettled);
    if (this.chart) moveTo(this.nib, ...this.chart.toPixel(time, value));
  }

  private frame(): Span {
    const [low = 0, high = 1] = this.host().round.judgement.frames[this.host().control] ?? [];
    return { low, high };
  }

  private knot(place: number): Knot {
    const { game, control } = this.host();
    return { place, value: this.kept({ place, value: game.controls[control]?.[place] ?? 0 }) };
  }

  /** Under the pointer, or at `known`. Within `reach` pixels of an end, it is at that end. */
  private knotAt({ clientX, clientY }: PointerEvent, reach: number, known?: Knot): Knot {
    const { chart } = this;
    if (!chart) return this.knot(this.place);
    const { left, top } = this.element.getBoundingClientRect();
    const [[start, zero], [end]] = [
      chart.toPixel(this.timeAt(0), 0),
      chart.toPixel(this.timeAt(INTERVALS), 0),
    ];
    const [x, y] = [
      known ? start + ((end - start) * known.place) / INTERVALS : clientX - left,
      clientY - top,
    ];
    const along = x < start + reach ? 0 : x > end - reach ? 1 : (x - start) / (end - start);
    const value = Math.abs(y - zero) <= SNAP_TO_ZERO ? 0 : rounded(chart.fromPixel(x, y)[1]);
    return { place: Math.round(along * INTERVALS), value: clamp(value, this.frame()) };
  }

  private drag(event: PointerEvent): void {
    if (event.pointerId !== this.held?.id) return;
    const to = this.knotAt(event, 0);
    this.stroke(this.held.at, to);
    this.held.at = to;
  }

  private press({ key, shiftKey }: KeyboardEvent): boolean {
    const [here, rise, stride] = [this.knot(this.place), RISES[key], STRIDES[key]];
    const beside = (by: number): Knot => this.knot(clamp(here.place + by, PLACES));
    if (stride !== undefined) {
      const { place } = beside(stride);
      if (shiftKey) this.stroke(here, { ...here, place });
      else this.goTo(place);
    } else if (rise !== undefined || key === "0") {
      const raised = rise === undefined ? 0 : rounded(here.value + rise * KEY_STEP * length(this.frame()));
      const peak = {
        ...here,
        value: clamp(Math.abs(raised) < 1e-3 * length(this.frame()) ? 0 : raised, this.frame()),
      };
      this.stroke(beside(-KEY_STRIDE), peak);
      this.stroke(beside(KEY_STRIDE), peak);
    } else {
      return false;
    }
    return true;
  }

  private stroke(from: Knot, to: Knot): void {
    const { game, control } = this.host();
    game.change(({ controls }) => ({
      controls: controls.map((values, j) => (j === control ? withLine(values, from, to) : values)),
    }));
    this.goTo(to.place);
  }

  private goTo(place: number): void {
    this.place = place;
    this.host().onMove(this.timeAt(place));
    this.show();
  }
}
