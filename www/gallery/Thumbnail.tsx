import { PlotSolution } from "#wasm";
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import type { FlatSolution } from "../solution.ts";
import { JobRunner } from "../solver/runner.ts";

const WIDTH = 240;
const HEIGHT = 64;

/** The first two states and the first control. */
interface Sketch {
  first: string;
  second: string;
  control: string;
}

const sketches = signal<Record<string, Sketch>>({});

/** Solves the presets that have no thumbnail yet, in a worker. Returns how to stop. */
export function sketchPresets(presets: { id: string; text: string }[]): () => void {
  const runner = new JobRunner();
  for (const { id, text } of presets) {
    if (id in sketches.peek()) continue;
    runner.run("solve", text).then(
      (solution) => (sketches.value = { ...sketches.peek(), [id]: sketchOf(solution) }),
      // The card does without its picture.
      () => undefined,
    );
  }
  return () => {
    runner.cancel();
  };
}

function sketchOf(solution: FlatSolution): Sketch {
  const curves = new PlotSolution(solution);
  const [first = "", second = "", control = ""] = [
    curves.outline(false, 0),
    curves.outline(false, 1),
    curves.outline(true, 0),
  ].map(trace);
  curves.free();
  return { first, second, control };
}

/** Times and values in turn, as SVG points that are stretched over the thumbnail. */
function trace(outline: Float64Array): string {
  const [across = [], up = []] = [0, 1].map((axis) =>
    stretch([...outline].filter((_, at) => at % 2 === axis)),
  );
  return up
    .map(
      (height, index) => `${(WIDTH * (across[index] ?? 0)).toFixed(1)},${(HEIGHT * (1 - height)).toFixed(1)}`,
    )
    .join(" ");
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
      <polyline class="thumbnail-control" points={sketch?.control} />
      <polyline class="thumbnail-second" points={sketch?.second} />
      <polyline class="thumbnail-first" points={sketch?.first} />
    </svg>
  );
}
