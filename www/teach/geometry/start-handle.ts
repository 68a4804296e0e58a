/** The handle by which the start is dragged, or moved with the arrow keys. */

import type { Signal } from "@preact/signals";
import type { Chart } from "../../plots/types.ts";
import { changeView, numberFrom, type View } from "../common/view.ts";
import type { Point } from "../../solver/teaching-types.ts";
import { describePoint, KEYS, setting } from "./picture.ts";

const ARROWS: Record<string, Point> = {
  ArrowLeft: [-0.1, 0],
  ArrowRight: [0.1, 0],
  ArrowDown: [0, -0.1],
  ArrowUp: [0, 0.1],
};

export function addStartHandle(chart: Chart, view: View, dragging: Signal<boolean>): void {
  const handle = Object.assign(document.createElement("button"), {
    type: "button",
    className: "start-handle",
  });
  chart.surface.append(handle);
  const start = (): Point => [setting(view.peek(), "x"), setting(view.peek(), "y")];
  const moveTo = ([x, y]: Point): void => {
    changeView(view, { x: numberFrom(x.toFixed(2), KEYS.x), y: numberFrom(y.toFixed(2), KEYS.y) });
  };

  chart.onDraw(() => {
    const [left, top] = chart.toPixel(...start());
    handle.style.translate = `${String(left)}px ${String(top)}px`;
    handle.setAttribute("aria-label", `Start at ${describePoint(start())}. Drag it, or use the arrow keys.`);
  });
  handle.addEventListener("pointerdown", ({ pointerId }) => {
    handle.setPointerCapture(pointerId);
    dragging.value = true;
  });
  handle.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!dragging.peek()) return;
    const { left, top } = chart.surface.getBoundingClientRect();
    moveTo(chart.fromPixel(clientX - left, clientY - top));
  });
  handle.addEventListener("lostpointercapture", () => (dragging.value = false));
  handle.addEventListener("keydown", (event) => {
    const move = ARROWS[event.key];
    if (!move) return;
    event.preventDefault();
    const [x, y] = start();
    moveTo([x + move[0], y + move[1]]);
  });
}
