/** The handles of one panel. */

import { html } from "./dom.ts";
import type { Drawn, HandlePlace, Layout } from "./drawn.ts";
import { Handle, type HandleHost } from "./handle.ts";

/** Within this many pixels, one knob covers the middle of another. */
const COVERED = 14;

export class Handles {
  readonly element = html("div", { class: "plot-handles" });
  private handles = new Map<string, Handle>();
  private readonly host: HandleHost;

  constructor(host: HandleHost) {
    this.host = host;
  }

  update(places: readonly HandlePlace[], { layout, lanes }: Drawn): void {
    const laneOf = (place: HandlePlace): Layout => lanes[place.lane] ?? layout;
    const previous = this.handles;
    this.handles = new Map();
    const placed = places.map((place) => {
      const key = `${place.grip} ${String(place.index)} ${String(place.sideways)}`;
      const handle = previous.get(key) ?? this.create(place, laneOf(place));
      previous.delete(key);
      this.handles.set(key, handle);
      return { handle, place };
    });
    for (const gone of previous.values()) gone.destroy();
    for (const { handle, place } of placed) {
      handle.partner = placed.find(
        ({ place: other }) => other.time === place.time && other.sideways !== place.sideways,
      )?.handle;
      handle.update(place, laneOf(place));
    }
    this.fanOut(layout);
  }

  destroy(): void {
    for (const handle of this.handles.values()) handle.destroy();
  }

  private create(place: HandlePlace, layout: Layout): Handle {
    const handle = new Handle(place, layout, this.host);
    this.element.append(handle.rail, handle.knob);
    return handle;
  }

  /** Gives each knob of a pile a place of its own, towards the middle of the plot. The top one stays. */
  private fanOut({ across }: Layout): void {
    const placed: { handle: Handle; left: number; top: number; slot: number }[] = [];
    for (const handle of [...this.handles.values()].reverse()) {
      const [left, top] = handle.position();
      const pile = placed.filter(
        (other) =>
          other.handle !== handle.partner && Math.hypot(other.left - left, other.top - top) < COVERED,
      );
      let slot = 0;
      while (pile.some((other) => other.slot === slot)) slot++;
      placed.push({ handle, left, top, slot });
      handle.stepAside(left > (across.low + across.high) / 2 ? -slot : slot);
    }
  }
}
