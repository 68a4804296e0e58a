// How our time and memory in wasm grow with the grid.

import { readFileSync } from "node:fs";

import { visitFirstTime } from "../tests/browser/support/download.ts";
import { start } from "./contenders.ts";
import type { Lab } from "./lab.ts";
import { chosenOr, type Options, PAPER_CASES } from "./options.ts";
import { count, figure, header, heading, row, times } from "./report.ts";
import { measure } from "./sampling.ts";

const MEGABYTE = 1e6;

export async function scaling(lab: Lab, options: Options): Promise<void> {
  heading("Growth with the grid, in wasm");
  const grown = ["ms in all", "ms in the solver", "MB of wasm memory"];
  header(["case", "intervals", "iterations", ...grown.flatMap((title) => [title, "growth"])]);
  for (const name of chosenOr(options.cases, PAPER_CASES)) {
    let previous: number[] = [];
    for (const intervals of chosenOr(options.intervals, [1e3, 1e4, 1e5])) {
      const result = await measure(await start(lab, "wasm", name, intervals), options.cap);
      if (result === "over the cap" || result.cost === null) {
        row([name, count(intervals), result === "over the cap" ? result : "unsolved"]);
        break;
      }
      const { seconds, solverSeconds = NaN, memoryBytes = NaN, iterations = NaN } = result;
      const figures = [seconds * 1000, solverSeconds * 1000, memoryBytes / MEGABYTE];
      const cells = figures.flatMap((value, i) => [figure(value), times(value / (previous[i] ?? NaN))]);
      row([name, count(intervals), count(iterations), ...cells]);
      previous = figures;
    }
  }
}

/** The largest grid, in the page itself: worker, main thread and plots. */
export async function million(lab: Lab): Promise<void> {
  heading("oscillator-2 on 1,000,000 intervals, in the page");
  header(["status", "seconds to the plots", "peak MB of the tab's process"]);
  const page = await lab.newPage();
  page.setDefaultTimeout(180_000);
  const { milliseconds } = await visitFirstTime(page, lab.site, "#preset=oscillator-2&intervals=1000000");
  const status = (await page.getByRole("status").innerText()).replace(/\s+/g, " ");
  row([status, figure(milliseconds / 1000), await peakMemory(lab)]);
  await page.close();
}

/** The highest resident size that any renderer has reached, as Linux records it. */
async function peakMemory(lab: Lab): Promise<string> {
  if (process.platform !== "linux") return "measured only on Linux";
  const session = await lab.browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const kibibytes = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${String(id)}/status`, "utf8"))?.[1]));
  return figure((Math.max(...kibibytes) * 1024) / MEGABYTE);
}
