// A solve in wasm, over the whole ranges of a preset's sliders.

import { readFileSync } from "node:fs";

import type { Problem } from "../www/api/problem.ts";
import type { Lab } from "./lab.ts";
import { chosenOr, type Options } from "./options.ts";
import { count, figure, header, heading, paragraph, row, verdict } from "./report.ts";
import { median, quantile, type Sample } from "./sampling.ts";

/** Those that go beyond a quadratic cost, a box and a fixed time. */
const PRESETS = [
  "parking",
  "least-time-oscillator",
  "jerk-limit",
  "least-fuel-landing",
  "singular-arc",
  "fuller",
  "battery",
  "waypoints",
];
const POSITIONS = 200;
const WARM_UPS = 20;
const TARGET_MILLISECONDS = 30;
/** Multiples of their square roots spread evenly over the sliders' ranges, and are the same in every run. */
const PRIMES = [2, 3, 5, 7, 11, 13];

interface Slider {
  min: number;
  max: number;
  step: number;
}

type Preset = Omit<Problem, "params"> & { params: Record<string, Slider> };
type Position = Record<string, number>;

export async function presets(lab: Lab, options: Options): Promise<void> {
  heading("Milliseconds to solve in wasm, over the sliders' ranges");
  header(["preset", "median", "90th percentile", "slowest", "positions", "failed"]);
  const medians: number[] = [];
  const failures: string[] = [];
  for (const id of chosenOr(options.cases, PRESETS)) {
    const preset = JSON.parse(readFileSync(`presets/${id}.json`, "utf8")) as Preset;
    const positions = positionsOf(preset);
    const samples = await solveAt(lab, preset, positions);
    const milliseconds = samples.map(({ seconds }) => seconds * 1000);
    const failed = positions.filter((_, place) => samples[place]?.cost === null);
    const figures = [median(milliseconds), quantile(milliseconds, 0.9), Math.max(...milliseconds)];
    row([id, ...figures.map(figure), count(positions.length), count(failed.length)]);
    medians.push(median(milliseconds));
    failures.push(...failed.map((position) => link(id, position)));
  }
  const slowest = Math.max(...medians);
  verdict(
    slowest <= TARGET_MILLISECONDS && failures.length === 0,
    `within ${count(TARGET_MILLISECONDS)} ms at the median, and no position fails`,
    `the slowest preset takes ${figure(slowest)} ms, and ${count(failures.length)} positions fail`,
  );
  if (failures.length > 0) paragraph(`The first to fail: ${failures.slice(0, 10).join(", ")}.`);
}

/** Every corner of the ranges, and steps of the sliders inside them. */
function positionsOf({ params }: Preset): Position[] {
  const sliders = Object.entries(params);
  const share = (place: number, slider: number): number =>
    place < 2 ** sliders.length ? (place >> slider) & 1 : (place * Math.sqrt(PRIMES[slider] ?? NaN)) % 1;
  return Array.from({ length: POSITIONS }, (_, place) =>
    Object.fromEntries(
      sliders.map(([name, { min, max, step }], slider) => {
        const steps = Math.round((share(place, slider) * (max - min)) / step);
        return [name, Number((min + steps * step).toFixed(9))];
      }),
    ),
  );
}

async function solveAt(lab: Lab, preset: Preset, positions: Position[]): Promise<Sample[]> {
  const problems = [...positions.slice(-WARM_UPS), ...positions].map((params) => ({ ...preset, params }));
  const page = await lab.newPage();
  await page.goto(`${lab.site.url}blank.html`);
  const tools = await lab.instruments(page);
  const samples = await tools.evaluate(({ oursOnEach }, problems) => oursOnEach(problems), problems);
  await page.close();
  return samples.slice(WARM_UPS);
}

function link(id: string, position: Position): string {
  const settings = Object.entries(position).map(([name, value]) => `&${name}=${String(value)}`);
  return `\`#preset=${id}${settings.join("")}\``;
}
