import { signal } from "@preact/signals";
import type { JSX } from "preact";
import type { FlatSeries } from "../solution.ts";
import { JobRunner } from "../solver/runner.ts";

const WIDTH = 240;
const HEIGHT = 64;
const MAX_CURVES = 2;

interface Sketch {
  states: string[];
  controls: string[];
}

const sketches = signal<Record<string, Sketch>>({});

/** Solves the presets that have no thumbnail yet, in a worker. Returns how to stop. */
export function sketchPresets(presets: { id: string; text: string }[]): () => void {
  const runner = new JobRunner();
  for (const { id, text } of presets) {
    if (id in sketches.peek()) continue;
    runner.run("solve", text).then(
      ({ t, x, u }) =>
        (sketches.value = { ...sketches.peek(), [id]: { states: trace(t, x), controls: trace(t, u) } }),
      // The card does without its picture.
      () => undefined,
    );
  }
  return () => {
    runner.cancel();
  };
}

/** The first few components as SVG points, each stretched to the thumbnail's height. */
function trace(t: Float64Array, { width, values }: FlatSeries): string[] {
  const stride = Math.ceil(t.length / WIDTH);
  const rows = [...t.keys()].filter((row) => row % stride === 0 || row === t.length - 1);
  const across = stretch(rows.map((row) => t[row] ?? 0));
  return Array.from({ length: Math.min(width, MAX_CURVES) }, (_, component) =>
    stretch(rows.map((row) => values[row * width + component] ?? 0))
      .map((up, index) => `${(WIDTH * (across[index] ?? 0)).toFixed(1)},${(HEIGHT * (1 - up)).toFixed(1)}`)
      .join(" "),
  );
}

function stretch(values: number[]): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => (high > low ? (value - low) / (high - low) : 0.5));
}

export function Thumbnail({ id }: { id: string }): JSX.Element {
  const sketch = sketches.value[id];
  return (
    <svg
      class="thumbnail"
      viewBox={[0, 0, WIDTH, HEIGHT].join(" ")}
      preserveAspectRatio="none"
      aria-hidden="true"
    >
      <polyline class="thumbnail-control" points={sketch?.controls[0]} />
      <polyline class="thumbnail-second" points={sketch?.states[1]} />
      <polyline class="thumbnail-first" points={sketch?.states[0]} />
    </svg>
  );
}
