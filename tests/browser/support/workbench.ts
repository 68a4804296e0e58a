// Reading and working the main view, as a user does.

import { readFile } from "node:fs/promises";
import { deflateSync } from "node:zlib";

import { expect, type FrameLocator, type Locator, type Page } from "@playwright/test";

/** A double integrator taken from 1 to rest at 0 in unit time. The least cost is 6. */
export const LEAST_ENERGY = { tf: 1, A: "[0 1; 0 0]", B: [0, 1], R: 1, x0: [1, 0], xf: [0, 0] };

/** The most work that the limits allow, on a case where the paper's method never converges. */
export const LONG_SOLVE = "#preset=oscillator-2&method=paper&intervals=100000&max_iterations=2500";

/** The fragment that holds a whole problem, packed by other code than the page's. */
export function linkOf(problem: object): string {
  return `#problem=1.${deflateSync(JSON.stringify(problem)).toString("base64url")}`;
}

/** The status line, once it speaks of the problem as it now stands. */
export function settledStatus(page: Page | FrameLocator): Locator {
  return page.locator('[role="status"][aria-busy="false"]');
}

export async function openSolved(page: Page, fragment: string): Promise<void> {
  await page.goto(fragment);
  await expect(settledStatus(page)).toContainText("Solved");
}

export async function shownCost(page: Page | FrameLocator): Promise<number> {
  return Number(/cost (\S+)/.exec(await settledStatus(page).innerText())?.[1]);
}

/** Waits for "Solved", or a lesson's word for it, with the cost within 1e-5 of the exact one: the page may round it to six digits. */
export async function expectCost(page: Page | FrameLocator, exact: number): Promise<void> {
  await expect.poll(async () => Math.abs((await shownCost(page)) / exact - 1)).toBeLessThan(1e-5);
  await expect(settledStatus(page)).toContainText(/Solved|Optimum shown/);
}

export function field(page: Page, name: string): Locator {
  return page.getByRole("textbox", { name, exact: true });
}

export function button(page: Page, name: string): Locator {
  return page.getByRole("button", { name, exact: true });
}

export function panel(page: Page, title: string): Locator {
  return page.getByRole("figure", { name: new RegExp(`^${title}`) });
}

/** The slider of a parameter. */
export function slider(page: Page | FrameLocator, name: string): Locator {
  return page.locator(`input[type="range"][name="${name}"]`);
}

/** Saves one of the exports, and reads it back. */
export async function exported(page: Page, label: string): Promise<{ name: string; text: string }> {
  await button(page, "Export").click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
  return { name: download.suggestedFilename(), text: await readFile(await download.path(), "utf8") };
}

/** Every number of the result but its running time. */
export async function exportedNumbers(page: Page): Promise<unknown> {
  return { ...JSON.parse((await exported(page, "Result as JSON")).text), seconds: 0 };
}
