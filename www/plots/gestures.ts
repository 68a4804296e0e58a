/** Pointing at a time panel: hovering reads, dragging zooms, and two fingers pinch and pan. */

import { html, moveTo } from "./dom.ts";
import { clamp, type Layout, length, type Span, xAt } from "./drawn.ts";
import { scaled, shifted } from "./zoom.ts";

/** A shorter drag, in pixels, is a click. */
const SHORTEST_BRUSH = 8;

export interface GestureHost {
  layout(): Layout | undefined;
  point(time: number | null): void;
  /** Nothing shows the whole horizon. */
  zoom(window: Span | undefined): void;
}

export function listenForGestures(surface: HTMLElement, host: GestureHost): void {
  const brush = html("div", { class: "plot-brush", hidden: "" });
  surface.append(brush);
  /** Where each pointer that is down began and now is, and the axes at that beginning. */
  const pointers = new Map<number, { from: number; to: number }>();
  let start: { layout: Layout; panning: boolean } | undefined;

  const leftOfEvent = (event: MouseEvent, layout: Layout): number =>
    clamp(event.clientX - surface.getBoundingClientRect().left, layout.across);

  surface.addEventListener("pointerdown", (event) => {
    const layout = host.layout();
    if (layout === undefined || event.button !== 0) return;
    const left = leftOfEvent(event, layout);
    for (const pointer of pointers.values()) pointer.from = pointer.to;
    pointers.set(event.pointerId, { from: left, to: left });
    start = { layout, panning: event.shiftKey };
    surface.setPointerCapture(event.pointerId);
    host.point(pointers.size === 1 ? xAt(layout, left) : null);
  });

  surface.addEventListener("pointermove", (event) => {
    const layout = host.layout();
    if (layout === undefined) return;
    const left = leftOfEvent(event, layout);
    const pointer = pointers.get(event.pointerId);
    if (pointer !== undefined) pointer.to = left;
    const [first, second] = pointers.values();
    if (start !== undefined && first !== undefined && second !== undefined) {
      host.zoom(pinched(start.layout, first, second));
    } else if (start?.panning === true && first !== undefined) {
      host.zoom(shifted(start.layout.x, xAt(start.layout, first.from) - xAt(start.layout, first.to)));
    } else {
      // Over a handle the read-out would hide what is about to be dragged.
      const onHandle = event.target instanceof Element && event.target.matches(".plot-handle");
      host.point(onHandle ? null : xAt(layout, left));
      if (pointer === undefined || event.pointerType === "touch") return;
      brush.hidden = Math.abs(left - pointer.from) < SHORTEST_BRUSH;
      moveTo(brush, Math.min(left, pointer.from), layout.down.low);
      brush.style.width = `${String(Math.abs(left - pointer.from))}px`;
      brush.style.height = `${String(length(layout.down))}px`;
    }
  });

  const lift = (event: PointerEvent): void => {
    const pointer = pointers.get(event.pointerId);
    pointers.delete(event.pointerId);
    if (event.type === "pointercancel") {
      // The finger was scrolling the page.
      host.point(null);
    } else if (pointer !== undefined && start !== undefined && brush.hidden === false) {
      const [a, b] = [xAt(start.layout, pointer.from), xAt(start.layout, pointer.to)];
      host.zoom({ low: Math.min(a, b), high: Math.max(a, b) });
      host.point(null);
    }
    brush.hidden = true;
  };
  surface.addEventListener("pointerup", lift);
  surface.addEventListener("pointercancel", lift);
  surface.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") host.point(null);
  });
  surface.addEventListener("dblclick", () => {
    host.zoom(undefined);
  });

  // A plain wheel scrolls the page. A pinch on a touchpad arrives as a wheel with Ctrl.
  const wheel = (event: WheelEvent): void => {
    const layout = host.layout();
    if (layout === undefined || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    const factor = Math.exp(clamp(event.deltaY, { low: -30, high: 30 }) / 100);
    host.zoom(scaled(layout.x, xAt(layout, leftOfEvent(event, layout)), factor));
  };
  surface.addEventListener("wheel", wheel, { passive: false });
}

/** The window in which the two times first touched stay under the fingers. */
function pinched(layout: Layout, a: { from: number; to: number }, b: { from: number; to: number }): Span {
  const apart = (one: number, other: number): number => Math.max(Math.abs(one - other), SHORTEST_BRUSH);
  const [then, now] = [xAt(layout, (a.from + b.from) / 2), xAt(layout, (a.to + b.to) / 2)];
  return shifted(scaled(layout.x, now, apart(a.from, b.from) / apart(a.to, b.to)), then - now);
}
