/** One bound, end point or waypoint that can be moved: by mouse, by touch, or as a slider from the keyboard. */

import type { PlotDrag } from "#wasm";
import { formatNumber } from "../ui/format.ts";
import { html, moveTo, setAttributes, setText } from "./dom.ts";
import { clamp, type HandlePlace, isWithin, type Layout, leftOf, length, type Span, topOf } from "./drawn.ts";
import type { PlotEdit } from "./types.ts";

/** A pointer has to move this many pixels to start a drag, and clings this near to the value it first had. */
const SLOP = 2.5;
const KEY_STEPS_IN_AXIS = 60;
const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
};

export interface HandleHost {
  grab(place: HandlePlace): PlotDrag | undefined;
  edit(edit: PlotEdit, done: boolean): void;
  /** A pointer has taken hold, or let go. */
  hold(held: boolean): void;
}

/** A drag, or a run of key presses. It works on the problem and the axes as they were when it began. */
interface Gesture {
  drag: PlotDrag;
  place: HandlePlace;
  layout: Layout;
  last?: { edit: PlotEdit; value: number };
  pointer?: { id: number; start: number };
  keySteps: number;
}

/** The axis along which a handle moves, and the pixels that it spans. */
function trackOf(layout: Layout, { sideways }: HandlePlace): { axis: Span; pixels: Span } {
  return sideways ? { axis: layout.x, pixels: layout.across } : { axis: layout.y, pixels: layout.down };
}

export class Handle {
  private readonly tip = html("span", { class: "plot-tip", "aria-hidden": "true" });
  readonly knob = html("div", { role: "slider", tabindex: 0 }, this.tip);
  /** The whole line of a constant bound. */
  readonly rail = html("div", { class: "plot-rail" });
  /** The other coordinate of the same point in a portrait. A pointer moves both. */
  partner: Handle | undefined;
  private place: HandlePlace;
  private layout: Layout;
  private gesture: Gesture | undefined;
  /** The value before the reader first moved it, to which a drag clings so that it can be undone by hand. */
  private home: number;
  /** The values asked for whose solutions may still be on their way. */
  private asked: number[] = [];
  private readonly host: HandleHost;

  constructor(place: HandlePlace, layout: Layout, host: HandleHost) {
    [this.place, this.layout, this.host, this.home] = [place, layout, host, place.value];
    this.knob.className = `plot-handle ${["x0", "xf", "equality"].includes(place.grip) ? "end" : "bound"}`;
    this.knob.classList.toggle("terminal", ["x0", "xf"].includes(place.grip));
    for (const grip of [this.knob, this.rail]) {
      grip.addEventListener("pointerdown", (event) => {
        this.press(event, grip);
      });
      grip.addEventListener("pointermove", (event) => {
        this.follow(event);
        this.partner?.follow(event);
      });
      grip.addEventListener("lostpointercapture", () => {
        this.release();
        this.partner?.release();
      });
    }
    this.knob.addEventListener("keydown", (event) => {
      this.pressKey(event);
    });
    this.knob.addEventListener("blur", () => {
      if (this.gesture?.pointer === undefined) this.release();
    });
  }

  update(place: HandlePlace, layout: Layout): void {
    const tolerance = (1e-6 * length(trackOf(layout, place).axis)) / place.factor;
    const isNear = (value: number): boolean => Math.abs(value - place.value) <= tolerance;
    const movedByOthers = !isNear(this.place.value) && !this.asked.some(isNear);
    if (movedByOthers && this.gesture?.pointer === undefined) {
      this.release();
      this.home = place.value;
    }
    const latest = this.asked.at(-1);
    if (movedByOthers || (latest !== undefined && isNear(latest))) this.asked = [];
    [this.place, this.layout] = [place, layout];
    this.render();
  }

  destroy(): void {
    this.release();
    this.knob.remove();
    this.rail.remove();
  }

  /** In pixels, from the left and from the top. It may lie outside the frame. */
  position(): [number, number] {
    const { sideways, factor, beside } = this.place;
    const [own, other] = [this.value() * factor, this.partner?.gesture?.last?.value ?? beside];
    return [leftOf(this.layout, sideways ? own : other), topOf(this.layout, sideways ? other : own)];
  }

  /** Moves the knob by so many of its own widths, unless it is in the reader's hand. */
  stepAside(widths: number): void {
    if (this.gesture?.pointer === undefined) this.knob.style.setProperty("--aside", String(widths));
  }

  /** The handle is where the hand is, even while the curves are still being solved for. */
  private value(): number {
    return this.gesture?.last?.value ?? this.place.value;
  }

  private render(): void {
    const { layout, gesture } = this;
    const { name, sideways, factor, level, colour } = this.place;
    const [value, { axis }] = [this.value(), trackOf(layout, this.place)];
    const [left, top] = this.position();
    const edit = gesture?.last?.edit;
    const parameter = edit?.kind === "parameter" ? ` (${edit.name} = ${formatNumber(edit.value, 6)})` : "";
    const text = formatNumber(value, 6) + parameter;
    setAttributes(this.knob, {
      "aria-label": name,
      "aria-orientation": sideways ? "horizontal" : "vertical",
      "aria-valuenow": value,
      "aria-valuemin": Math.min(value, axis.low / factor),
      "aria-valuemax": Math.max(value, axis.high / factor),
      "aria-valuetext": text,
    });
    const { partner } = this;
    const other = partner ? `\n${partner.place.name}: ${formatNumber(partner.value(), 6)}` : "";
    setText(this.tip, `${name}: ${text}${other}`);
    moveTo(this.knob, clamp(left, layout.across), clamp(top, layout.down));
    this.knob.style.color = this.rail.style.color = colour;
    this.knob.classList.toggle("away", !isWithin(top, layout.down));
    this.tip.classList.toggle("before", left > layout.across.low + length(layout.across) / 2);
    this.rail.toggleAttribute("hidden", !level || !isWithin(top, layout.down));
    this.rail.style.width = `${String(length(layout.across))}px`;
    moveTo(this.rail, layout.across.low, clamp(top, layout.down));
  }

  private begin(): Gesture | undefined {
    const drag = this.host.grab(this.place);
    this.gesture = drag && { drag, place: this.place, layout: this.layout, keySteps: 0 };
    return this.gesture;
  }

  /** Returns whether the value changed. */
  private move(gesture: Gesture, target: number, precision: number, done: boolean): boolean {
    const found = gesture.drag.towards(target, precision) as [PlotEdit, number] | null;
    if (found === null || found[1] === (gesture.last ?? gesture.place).value) return false;
    const [edit, value] = found;
    gesture.last = { edit, value };
    this.asked.push(value);
    this.render();
    this.partner?.render();
    this.host.edit(edit, done);
    return true;
  }

  private press(event: PointerEvent, grip: HTMLElement): void {
    if (event.button !== 0 || this.gesture?.pointer !== undefined) return;
    event.preventDefault();
    event.stopPropagation();
    if (!this.takeHold(event)) return;
    this.partner?.takeHold(event);
    grip.setPointerCapture(event.pointerId);
    this.knob.focus({ preventScroll: true, focusVisible: false });
    this.knob.classList.add("held");
    this.host.hold(true);
  }

  private takeHold(event: PointerEvent): boolean {
    this.release();
    const gesture = this.begin();
    if (gesture !== undefined) gesture.pointer = { id: event.pointerId, start: this.along(event) };
    return gesture !== undefined;
  }

  /** The pointer's position in the direction in which the value grows. */
  private along(event: PointerEvent): number {
    return this.place.sideways ? event.clientX : -event.clientY;
  }

  private follow(event: PointerEvent): void {
    const { gesture } = this;
    if (gesture?.pointer?.id !== event.pointerId) return;
    event.stopPropagation();
    const { layout, place } = gesture;
    // Travel, not position: the page around the plot may shift as the status changes.
    const travel = this.along(event) - gesture.pointer.start;
    if (gesture.last === undefined && Math.abs(travel) < SLOP) return;
    const { axis, pixels } = trackOf(layout, place);
    const pixel = length(axis) / length(pixels) / place.factor;
    const target = clamp(place.value * place.factor, axis) / place.factor + travel * pixel;
    const resting = [this.home, place.value].find((value) => Math.abs(value - target) < SLOP * pixel);
    this.move(gesture, resting ?? target, resting === undefined ? pixel : pixel * 1e-9, false);
  }

  private pressKey(event: KeyboardEvent): void {
    if (event.key === "Escape" && this.gesture !== undefined) {
      const moved = this.gesture.pointer && this.partner ? [this, this.partner] : [this];
      for (const handle of moved) handle.putBack();
      for (const handle of moved) handle.release();
      return;
    }
    const steps = KEY_STEPS[event.key];
    if (steps === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const gesture = this.gesture ?? this.begin();
    if (gesture === undefined || gesture.pointer !== undefined) return;
    const { layout, place } = gesture;
    const { axis } = trackOf(layout, place);
    const step = length(axis) / KEY_STEPS_IN_AXIS / place.factor;
    // A bound far out of view comes straight to the edge.
    const inView = clamp(place.value * place.factor, axis) / place.factor;
    // A parameter with coarse steps of its own may need several of ours.
    for (let tries = 1; tries <= KEY_STEPS_IN_AXIS; tries++) {
      const keySteps = gesture.keySteps + steps * tries;
      const start = (inView - place.value) * keySteps > 0 ? inView : place.value;
      if (this.move(gesture, start + keySteps * step, step / 2, true)) {
        gesture.keySteps = keySteps;
        return;
      }
    }
  }

  private putBack(): void {
    const { gesture } = this;
    if (gesture !== undefined) this.move(gesture, gesture.place.value, 1, gesture.pointer === undefined);
  }

  private release(): void {
    const { gesture } = this;
    if (gesture === undefined) return;
    this.gesture = undefined;
    gesture.drag.free();
    if (gesture.pointer === undefined) return;
    this.knob.classList.remove("held");
    if (gesture.last !== undefined) this.host.edit(gesture.last.edit, true);
    this.host.hold(false);
  }
}
