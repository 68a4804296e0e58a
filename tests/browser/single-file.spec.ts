// dist/lqsplit.html, alone in a folder, over file:// and with the network off.

import { copyFileSync, mkdirSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { expect, test } from "./support/fixtures.ts";
import { SINGLE_FILE } from "./support/server.ts";
import { exportedNumbers, expectCost, openSolved, slider } from "./support/workbench.ts";

let file: string;

test.beforeEach(async ({ context }, info) => {
  mkdirSync(info.outputDir, { recursive: true });
  copyFileSync(new URL(SINGLE_FILE), info.outputPath("lqsplit.html"));
  file = pathToFileURL(info.outputPath("lqsplit.html")).href;
  await context.setOffline(true);
});

test("it gives the numbers of the site", async ({ page, site, freshPage }) => {
  const results = [];
  for (const [tab, address] of [
    [page, file],
    [await freshPage(), site.url],
  ] as const) {
    await openSolved(tab, `${address}#preset=oscillator-2&k=4.1`);
    results.push(await exportedNumbers(tab));
  }
  expect(results[0]).toEqual(results[1]);
});

test("a slider solves again, and the address follows", async ({ page }) => {
  // Bryson and Denham's cost is 4 / (9 l).
  await page.goto(`${file}#preset=bryson-denham&l=0.1`);
  await expectCost(page, 4 / (9 * 0.1));
  await slider(page, "l").fill("0.08");
  await expectCost(page, 4 / (9 * 0.08));
  await expect(page).toHaveURL(/l=0\.08/);
});

test("it holds what the site loads later", async ({ page }) => {
  await page.goto(`${file}#preset=oscillator-2`);
  await expect(page.locator(".katex").first()).toBeAttached();
  expect(await page.evaluate(async () => (await document.fonts.load("1em KaTeX_Main")).length)).toBe(1);

  for (const name of ["Examples", "Share"]) {
    await page.getByRole("button", { name }).click();
    await expect(page.getByRole("dialog")).toBeVisible();
    await page.keyboard.press("Escape");
  }
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  await expect(page.getByRole("button", { name: "JSON" })).toBeVisible();
});

test("it lists every lesson, and opens one", async ({ page }) => {
  await page.goto(`${file}#lessons`);
  const links = page.locator('a[href^="#lesson="]');
  await expect(links).toHaveCount(readdirSync("lessons").filter((name) => name.endsWith(".toml")).length);
  await links.first().click();
  await expect(page.getByRole("status")).toContainText("Your turn");
});
