// What the tests in Firefox and WebKit share.

import { expect, type Page } from "@playwright/test";

import { readCase } from "./cases.ts";
import { SINGLE_FILE } from "./server.ts";
import { exportedNumbers, linkOf, settledStatus } from "./workbench.ts";

export const LINKS: [subject: string, address: string, outcome: string][] = [
  ["the paper's method", "#preset=oscillator-1&method=paper", "Solved"],
  ["a point mass", "#preset=spring-mass-2", "Solved"],
  ["sines and a parameter", "#preset=tracking&w=1.3", "Solved"],
  ["twelve states", "#preset=mass-chain", "Solved"],
  ["a whole problem that is infeasible", linkOf(readCase("brake-infeasible")), "Infeasible"],
  ["the single file", `${SINGLE_FILE}#preset=bryson-denham&l=0.1`, "Solved"],
];

export async function numbersInChromium(page: Page, link: string, outcome: string): Promise<unknown> {
  await page.goto(link);
  await expect(settledStatus(page)).toContainText(outcome);
  const numbers = await exportedNumbers(page);
  expect(numbers).toHaveProperty(["x", "10", "0"]);
  return numbers;
}

/** Runs in the page. It catches the next export on its way to the disk, for `caughtFile`. */
export function catchFile(): void {
  const file = new Promise((resolve) => {
    const create = URL.createObjectURL.bind(URL);
    URL.createObjectURL = (blob: Blob) => {
      // A worker's script comes this way too.
      if (!blob.type.includes("javascript")) resolve(blob.text());
      return create(blob);
    };
    HTMLAnchorElement.prototype.click = () => undefined;
  });
  Reflect.set(window, "caughtFile", file);
}

/** Runs in the page. */
export function caughtFile(): Promise<string> {
  return Reflect.get(window, "caughtFile") as Promise<string>;
}
