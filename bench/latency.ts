// From a slider's input event to the painted plots, in the page itself.

import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";

import { DRAWN, visitFirstTime } from "../tests/browser/support/download.ts";
import type { Response } from "./in-page.ts";
import type { Lab } from "./lab.ts";
import { chosenOr, type Options } from "./options.ts";
import { count, figure, header, heading, row } from "./report.ts";
import { median, quantile } from "./sampling.ts";

const MOST_STATES = 4;
const MOVES = 40;

export async function latency(lab: Lab, options: Options): Promise<void> {
  heading("Milliseconds from a slider's input event");
  header(["preset", "to the result", "to drawn", "to painted", "to painted, 90th percentile"]);
  for (const preset of chosenOr(options.cases, smallPresets())) {
    const responses = await moveSlider(lab, `#preset=${preset}`, MOVES);
    const medians = (["solved", "drawn", "painted"] as const).map((stage) =>
      median(responses.map((r) => r[stage])),
    );
    const painted = responses.map((response) => response.painted);
    row([preset, ...[...medians, quantile(painted, 0.9)].map(figure)]);
  }
}

export async function drawing(lab: Lab, options: Options): Promise<void> {
  heading("Milliseconds to draw oscillator-2");
  header(["intervals", "from a new result to painted"]);
  for (const intervals of chosenOr(options.intervals, [1e3, 1e4, 1e5])) {
    const responses = await moveSlider(lab, `#preset=oscillator-2&intervals=${String(intervals)}`, 10);
    row([count(intervals), figure(median(responses.map(({ solved, painted }) => painted - solved)))]);
  }
}

/** Opens a link and sweeps its first parameter. */
async function moveSlider(lab: Lab, fragment: string, moves: number): Promise<Response[]> {
  const page = await lab.newPage();
  await page.addInitScript(() => {
    window.Worker = new Proxy(Worker, {
      construct(target, parameters: [string]) {
        const worker = new target(...parameters);
        worker.addEventListener("message", () => Reflect.set(window, "lastWorkerMessage", performance.now()));
        return worker;
      },
    });
  });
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

function smallPresets(): string[] {
  const isSmall = (file: string): boolean => {
    const { x0 } = JSON.parse(readFileSync(`presets/${file}`, "utf8")) as { x0?: unknown[] };
    return x0 !== undefined && x0.length <= MOST_STATES;
  };
  return readdirSync("presets")
    .filter((file) => file.endsWith(".json") && isSmall(file))
    .map((file) => basename(file, ".json"));
}
