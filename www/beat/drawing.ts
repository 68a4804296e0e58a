/** A drawing, the strokes that change it, and its text in a link. */

/** Each control is drawn as straight lines over so many equal intervals. */
export const INTERVALS = 64;

export interface Drawing {
  /** For each control, its value at each end of the intervals. None until something is drawn. */
  controls: number[][];
  /** The final time that was chosen, where it is free. */
  finalTime?: number | undefined;
}

/** A value at one of the ends of the intervals. */
export interface Knot {
  place: number;
  value: number;
}

export const flatLine = (): number[] => new Array<number>(INTERVALS + 1).fill(0);

/** With a straight line from one knot to another. The second wins where they have the same place. */
export function withLine(values: number[], from: Knot, to: Knot): number[] {
  return values.map((old, place) => {
    if (place === to.place) return to.value;
    const along = (place - from.place) / (to.place - from.place);
    return along >= 0 && along < 1 ? rounded(from.value + along * (to.value - from.value)) : old;
  });
}

/** Finer than any hand, and short in a link. */
export const rounded = (value: number): number => Number(value.toPrecision(3));

/** Such as `2.5:1,,,-1/0,0.5`: the final time, then each control's values. An empty one repeats the last. */
export function writeDrawing({ controls, finalTime }: Drawing): string {
  const lists = controls.map((values) =>
    values
      .map((value, place) => (value === values[place - 1] && place < INTERVALS ? "" : String(value)))
      .join(),
  );
  return (finalTime === undefined ? "" : `${String(finalTime)}:`) + lists.join("/");
}

/** Any number of values is spread over the horizon. Text that is no drawing gives nothing. */
export function readDrawing(text: string): Drawing | undefined {
  const [, time, lists = ""] = /^(?:([^:]+):)?(.*)$/.exec(text) ?? [];
  const controls = (lists ? lists.split("/") : []).map((list) => {
    let last = NaN;
    const values = list.split(",").map((entry) => (last = entry === "" ? last : Number(entry)));
    return flatLine().map((_, place) => {
      const at = (place * (values.length - 1)) / INTERVALS;
      const [before = NaN, after = NaN] = [values[Math.floor(at)], values[Math.ceil(at)]];
      return before + (at % 1) * (after - before);
    });
  });
  const finalTime = time === undefined ? undefined : Number(time);
  return [finalTime ?? 0, ...controls.flat()].every(Number.isFinite) ? { controls, finalTime } : undefined;
}
