// How our time and memory in wasm grow with the grid.

import { readFileSync } from "node:fs";

import { visitFirstTime } from "../tests/browser/support/download.ts";
import { PAPER_CASES } from "./cases.ts";
import { start } from "./contenders.ts";
import { Lab } from "./lab.ts";
import { chosenOr, type Options } from "./options.ts";
import { count, figure, header, heading, paragraph, row, times, verdict } from "./report.ts";
import { measure, type Sample, type Session } from "./sampling.ts";

const MEGABYTE = 1e6;

/** The time and memory allowed for ten times the intervals. */
const TARGET_GROWTH = 12;
const TARGET_PEAK_BYTES = 1e9;

export async function scaling(lab: Lab, options: Options): Promise<void> {
  heading("Growth with the grid, in wasm");
  const grown = ["ms to typed arrays", "ms to rows", "MB of wasm memory"];
  header(["case", "intervals", "iterations", ...grown.flatMap((title) => [title, "growth"])]);
  const grids = chosenOr(options.intervals, [1e3, 1e4, 1e5]);
  let worst = grown.map(() => 0);
  for (const name of chosenOr(options.cases, PAPER_CASES)) {
    const typed = await onGrids(lab, "typed", name, grids, options.cap);
    const inRows = await onGrids(lab, "wasm", name, grids, options.cap);
    let previous: number[] | undefined;
    for (const [place, intervals] of grids.entries()) {
      const { seconds = NaN, memoryBytes = NaN, iterations = NaN } = typed[place] ?? {};
      const figures = [seconds * 1000, (inRows[place]?.seconds ?? NaN) * 1000, memoryBytes / MEGABYTE];
      const growths = figures.map((value, i) => value / (previous?.[i] ?? NaN));
      const cells = figures.flatMap((value, i) => [figure(value), times(growths[i] ?? NaN)]);
      row([name, count(intervals), count(iterations), ...cells]);
      // A solve that did not finish leaves NaN, which stays.
      if (previous) worst = worst.map((most, i) => Math.max(most, growths[i] ?? NaN));
      previous = figures;
    }
  }
  if (options.intervals.length > 0) return;
  const [time = NaN, timeToRows = NaN, memory = NaN] = worst;
  verdict(
    Math.max(time, memory) <= TARGET_GROWTH,
    `ten times the intervals costs at most ${times(TARGET_GROWTH)} the time and memory`,
    Number.isNaN(time)
      ? "a solve did not finish"
      : `at most ${times(time)} the time and ${times(memory)} the memory`,
  );
  verdict(
    timeToRows <= TARGET_GROWTH,
    "the same for the time to rows",
    Number.isNaN(timeToRows) ? "a solve did not finish" : `at most ${times(timeToRows)}`,
  );
}

/** Nothing for a grid on which it found no optimum in time. */
async function onGrids(
  lab: Lab,
  solver: string,
  name: string,
  grids: number[],
  cap: number,
): Promise<(Sample | undefined)[]> {
  const sessions: Session[] = [];
  for (const intervals of grids) sessions.push(await start(lab, solver, name, intervals));
  const results = await measure(sessions, cap);
  return results.map((result) => (result === "over the cap" || result.cost === null ? undefined : result));
}

/** The largest grid, in the page itself: worker, main thread and plots. */
export async function million(): Promise<void> {
  // Unpaced, Chromium would paint the spinner thousands of times a second, and starve the worker.
  const lab = await Lab.open({ isPaced: true });
  const page = await lab.newPage();
  page.setDefaultTimeout(180_000);
  const { milliseconds } = await visitFirstTime(page, lab.site, "#preset=oscillator-2&intervals=1000000");
  const [outcome = ""] = (await page.getByRole("status").innerText()).split("\n");
  const peak = await peakBytes(lab);
  await lab.close();

  const drawn = `"${outcome.trim()}" is drawn after ${figure(milliseconds / 1000)} s`;
  if (peak === undefined) return paragraph(`${drawn}. Memory is measured only on Linux.`);
  verdict(
    outcome.startsWith("Solved") && peak <= TARGET_PEAK_BYTES,
    "oscillator-2 on 1,000,000 intervals, in the page, within 1 GB",
    `${drawn}, and the tab's process peaks at ${figure(peak / MEGABYTE)} MB`,
  );
}

/** The highest resident size that any renderer has reached, as Linux records it. */
async function peakBytes(lab: Lab): Promise<number | undefined> {
  if (process.platform !== "linux") return undefined;
  const session = await lab.browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const kibibytes = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${String(id)}/status`, "utf8"))?.[1]));
  return Math.max(...kibibytes) * 1024;
}
