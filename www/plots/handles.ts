/** The handles of one panel. */

import { html } from "./dom.ts";
import type { HandlePlace, Layout } from "./drawn.ts";
import { Handle, type HandleHost } from "./handle.ts";

export class Handles {
  readonly element = html("div", { class: "plot-handles" });
  private handles = new Map<string, Handle>();
  private topLayer = 1;
  private readonly host: HandleHost;

  constructor(host: HandleHost) {
    this.host = host;
  }

  update(places: readonly HandlePlace[], layout: Layout): void {
    const previous = this.handles;
    this.handles = new Map();
    for (const place of places) {
      const key = `${place.grip} ${String(place.index)}`;
      const handle = previous.get(key) ?? this.create(place, layout);
      previous.delete(key);
      handle.update(place, layout);
      this.handles.set(key, handle);
    }
    for (const gone of previous.values()) gone.destroy();
  }

  /** Brings the handles of one curve to the front, where end points coincide. */
  raise(curve: string): void {
    this.topLayer += 1;
    for (const { place, knob } of this.handles.values()) {
      if (place.curve === curve) knob.style.zIndex = String(this.topLayer);
    }
  }

  destroy(): void {
    for (const handle of this.handles.values()) handle.destroy();
  }

  private create(place: HandlePlace, layout: Layout): Handle {
    const handle: Handle = new Handle(place, layout, this.host, () => {
      this.raiseNext(handle);
    });
    this.element.append(handle.rail, handle.knob);
    return handle;
  }

  /** A tap on a pile of handles turns to the next one. */
  private raiseNext(tapped: Handle): void {
    const pile = [...this.handles.values()].filter(
      (handle) => handle.knob.style.translate === tapped.knob.style.translate,
    );
    const next = pile[(pile.indexOf(tapped) + 1) % pile.length];
    if (next === undefined || next === tapped) return;
    this.raise(next.place.curve);
    next.knob.focus({ preventScroll: true, focusVisible: false });
  }
}
