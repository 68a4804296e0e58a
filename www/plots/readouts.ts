/** Where the cursor's read-outs go, so that none covers another. */

import { TYPE_SIZE } from "../ui/appearance.ts";
import { clamp, type Layout, length, type Span } from "./drawn.ts";

/** In ems, as plots.css sets them. */
const [LINE_HEIGHT, PADDING] = [1.35, 1];
/** From the cursor to the first column, and around each read-out. */
const [ASIDE, GAP] = [0.7, 0.2];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Readout {
  text: string;
  /** For a plot of which the text would cover too much. */
  short: string;
  top: number;
  /** The heights of its lane. */
  down: Span;
}

type Placed = Box & { text: string };

let ruler: CanvasRenderingContext2D | null | undefined;

/** The size of a read-out, found without making the browser lay out the page. */
export function sizeOf(text: string, em: number): Pick<Box, "width" | "height"> {
  if (ruler === undefined) {
    ruler = document.createElement("canvas").getContext("2d");
    if (ruler) ruler.font = `${String(TYPE_SIZE)}px ${getComputedStyle(document.body).fontFamily}`;
  }
  // The digits are all as wide as a zero.
  const ems = ruler ? ruler.measureText(text.replace(/\d/g, "0")).width / TYPE_SIZE : text.length;
  return { width: (ems + PADDING) * em, height: LINE_HEIGHT * em };
}

/** Each lane has its own curves' read-outs. They keep their names if they then leave half of its width free. */
export function placeInLanes(
  readouts: readonly Readout[],
  cursor: number,
  { across }: Layout,
  em: number,
): Map<Readout, Placed> {
  const lanes = [...new Set(readouts.map(({ down }) => down.low))].sort((a, b) => a - b);
  const placed = new Map<Readout, Placed>();
  for (const low of lanes) {
    const own = readouts.filter(({ down }) => down.low === low);
    const down = { low: low === lanes[0] && low < 2 * em ? 1 : low, high: own[0]?.down.high ?? low };
    let boxes = place(own, cursor, { across, down }, em);
    const right = Math.max(...boxes.map(({ left, width }) => left + width));
    if (
      boxes.length < own.length ||
      right - Math.min(...boxes.map(({ left }) => left)) > length(across) / 2
    ) {
      const nameless = own.map(({ short, top }) => ({ text: short, top }));
      boxes = place(nameless, cursor, { across, down }, em);
    }
    boxes.forEach((box, index) => placed.set(own[index] as Readout, box));
  }
  return placed;
}

/**
 * A box beside `cursor` for each text, as near to its height as the others allow. They come sorted from the top, and
 * take as many columns as they need. Those for which the plot is too small get none.
 */
function place(
  readouts: readonly { text: string; top: number }[],
  cursor: number,
  { across, down }: Pick<Layout, "across" | "down">,
  em: number,
): Placed[] {
  const sizes = readouts.map(({ text }) => ({ text, ...sizeOf(text, em) }));
  const [pitch, width] = [
    (LINE_HEIGHT + GAP) * em,
    Math.max(0, ...sizes.map((size) => size.width)) + GAP * em,
  ];
  const room = { low: down.low, high: Math.max(down.low, down.high - pitch + 0.3 * em) };
  const [rows, edge] = [Math.floor(length(room) / pitch) + 1, across.high + em];
  const columns = Math.min(Math.ceil(readouts.length / rows), Math.max(Math.floor(edge / width), 1));
  const isBefore = cursor > across.low + length(across) / 2;
  const wanted = isBefore ? cursor - ASIDE * em - columns * width : cursor + ASIDE * em;
  const start = Math.max(clamp(wanted, { low: 0, high: edge - columns * width }), 0);

  const placed = readouts.slice(0, rows * columns);
  const tops = Array.from({ length: columns }, (_, column) => {
    const own = placed.filter((_, index) => index % columns === column);
    return spreadOut(
      own.map(({ top }) => top - (LINE_HEIGHT * em) / 2),
      room,
      pitch,
    );
  });
  return sizes.slice(0, placed.length).map((size, index) => ({
    ...size,
    left: start + (index % columns) * width + (isBefore ? width - size.width : 0),
    top: tops[index % columns]?.[Math.floor(index / columns)] ?? 0,
  }));
}

/** Moves sorted heights apart within `room`, until they are `step` from each other. */
function spreadOut(tops: number[], room: Span, step: number): number[] {
  let floor = room.low;
  const pushedDown = tops.map((top) => {
    const placed = Math.max(top, floor);
    floor = placed + step;
    return placed;
  });
  return pushedDown.map((top, index) => Math.min(top, room.high - (tops.length - 1 - index) * step));
}
