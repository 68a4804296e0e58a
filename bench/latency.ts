// From a slider's input event to the painted plots, in the page itself.

import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";

import { DRAWN, visitFirstTime } from "../tests/browser/support/download.ts";
import type { Response } from "./in-page.ts";
import type { Lab } from "./lab.ts";
import { chosenOr, type Options } from "./options.ts";
import { count, figure, header, heading, row, times, verdict } from "./report.ts";
import { median, quantile } from "./sampling.ts";

const MOST_STATES = 4;
const MOVES = 40;
const VISITS = 2;
/** For the presets with a fixed time and few states, and for the others. */
const TARGET_MILLISECONDS = { small: 16, other: 50 };
/** What still counts as not growing, over a hundred times the intervals. */
const TARGET_GROWTH = 1.5;

export async function latency(lab: Lab, options: Options): Promise<void> {
  const presets = chosenOr(options.cases, presetsWithSliders());
  const visits = await moveSliders(
    lab,
    presets.map((preset) => `#preset=${preset}`),
    MOVES,
  );
  heading("Milliseconds from a slider's input event");
  header(["preset", "to the result", "to drawn", "to painted", "to painted, 90th percentile"]);
  const totals = visits.map((responses, place) => {
    const until = (stage: keyof Response): number[] => responses.map((response) => response[stage]);
    const medians = (["solved", "drawn", "painted"] as const).map((stage) => median(until(stage)));
    row([presets[place] ?? "", ...[...medians, quantile(until("painted"), 0.9)].map(figure)]);
    return { preset: presets[place] ?? "", painted: median(until("painted")) };
  });
  for (const [kind, name] of [
    ["small", "each fixed-time preset of up to four states"],
    ["other", "each of the others"],
  ] as const) {
    const own = totals.filter(({ preset }) => isSmall(preset) === (kind === "small"));
    const late = own.filter(({ painted }) => !(painted < TARGET_MILLISECONDS[kind]));
    if (own.length === 0) continue;
    verdict(
      late.length === 0,
      `under ${count(TARGET_MILLISECONDS[kind])} ms to painted, at the median, for ${name}`,
      `${count(own.length - late.length)} of ${count(own.length)} are, and the slowest takes ` +
        `${figure(Math.max(...own.map(({ painted }) => painted)))} ms`,
    );
  }
}

export async function drawing(lab: Lab, options: Options): Promise<void> {
  const grids = chosenOr(options.intervals, [1e3, 1e4, 1e5]);
  const visits = await moveSliders(
    lab,
    grids.map((intervals) => `#preset=oscillator-2&intervals=${String(intervals)}`),
    10,
  );
  heading("Milliseconds to draw oscillator-2");
  header(["intervals", "from a new result to drawn", "to painted"]);
  const totals = visits.map((responses, place) => {
    const until = (stage: keyof Response): number => median(responses.map((r) => r[stage] - r.solved));
    row([count(grids[place] ?? NaN), figure(until("drawn")), figure(until("painted"))]);
    return until("painted");
  });
  const growth = (totals.at(-1) ?? NaN) / (totals[0] ?? NaN);
  verdict(
    growth <= TARGET_GROWTH,
    `drawing does not grow with the grid, taken as at most ${times(TARGET_GROWTH)} from the first to the last`,
    times(growth),
  );
}

/** The responses of each link. The links take turns, so that a change in the machine's speed reaches all alike. */
async function moveSliders(lab: Lab, fragments: string[], moves: number): Promise<Response[][]> {
  const responses = new Map(fragments.map((fragment) => [fragment, [] as Response[]]));
  for (let visit = 0; visit < VISITS; visit++) {
    for (const [fragment, own] of responses) own.push(...(await moveSlider(lab, fragment, moves)));
  }
  return [...responses.values()];
}

/** Opens a link and sweeps its first parameter. */
async function moveSlider(lab: Lab, fragment: string, moves: number): Promise<Response[]> {
  const page = await lab.newPage();
  await visitFirstTime(page, lab.site, fragment);
  const tools = await lab.instruments(page);
  const responses = await page
    .locator("input[type=range][name]")
    .first()
    .evaluate((slider: HTMLInputElement, { tools, mark, moves }) => tools.sweep(slider, mark, moves), {
      tools,
      mark: DRAWN,
      moves,
    });
  await page.close();
  return responses;
}

function readPreset(id: string): { A?: unknown[]; tf?: unknown; params?: object } {
  return JSON.parse(readFileSync(`presets/${id}.json`, "utf8")) as object;
}

function presetsWithSliders(): string[] {
  const ids = readdirSync("presets").map((file) => basename(file, ".json"));
  return ids.filter((id) => readPreset(id).params !== undefined);
}

function isSmall(id: string): boolean {
  const { A = [], tf } = readPreset(id);
  return A.length <= MOST_STATES && typeof tf !== "object" && tf !== "inf";
}
