// What a first visit costs. Shared by the test of the budget and the benchmark.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import type { Page } from "@playwright/test";

import type { Site } from "./server.ts";

/** The page sets this performance mark whenever it has drawn a result. */
export const DRAWN = "lqsplit:drawn";

/** The most that the first solved plot may need, gzipped. */
export const BUDGET_BYTES = 800_000;

export interface FirstVisit {
  /** From the start of the navigation to the first plots. */
  milliseconds: number;
  /** The gzipped size of each file that the page had asked for by then. */
  bytes: Map<string, number>;
  total: number;
}

/** Opens the site in a page with an empty cache. */
export async function visitFirstTime(page: Page, site: Site, fragment = ""): Promise<FirstVisit> {
  await page.addInitScript((name) => {
    new PerformanceObserver((marks) => {
      const [mark] = marks.getEntriesByName(name);
      if (mark) document.documentElement.dataset["firstDrawn"] ??= String(mark.startTime);
    }).observe({ type: "mark" });
  }, DRAWN);
  await page.goto(site.url + fragment);
  const milliseconds = Number(await page.locator("html[data-first-drawn]").getAttribute("data-first-drawn"));

  // A request is listed only once it has ended.
  await page.waitForLoadState("networkidle");
  const requests = await page.evaluate(() =>
    (performance.getEntriesByType("resource") as PerformanceResourceTiming[])
      .filter(({ responseStatus }) => responseStatus !== 0)
      .map(({ name, startTime }) => ({ name, startTime })),
  );
  const files = requests
    .filter(({ name, startTime }) => startTime < milliseconds && name.startsWith(site.url))
    .map(({ name }) => name.slice(site.url.length));
  const bytes = new Map(
    ["index.html", ...files].map((file) => [file, gzipSync(readFileSync(join(site.folder, file))).length]),
  );
  return { milliseconds, bytes, total: [...bytes.values()].reduce((sum, size) => sum + size) };
}
