import type { Locator } from "@playwright/test";

import { answers } from "./support/cases.ts";
import { expect, test } from "./support/fixtures.ts";
import {
  button,
  expectCost,
  field,
  openSolved,
  panel,
  settledStatus,
  shownCost,
  slider,
} from "./support/workbench.ts";

/** The share of the canvas's columns with a strongly coloured pixel. Axes and text are grey. */
function colouredWidth(canvas: Locator): Promise<number> {
  return canvas.evaluate((element: HTMLCanvasElement) => {
    const { width, height } = element;
    const data = element.getContext("2d")?.getImageData(0, 0, width, height).data ?? new Uint8ClampedArray();
    const columns = new Set<number>();
    for (let at = 0; at < data.length; at += 4) {
      const channels = data.subarray(at, at + 3);
      const coloured = Math.max(...channels) - Math.min(...channels) > 90 && (data[at + 3] ?? 0) > 200;
      if (coloured) columns.add((at / 4) % width);
    }
    return columns.size / width;
  });
}

test("the paper's first case, under a sub-path, has the paper's cost and its curves", async ({ page }) => {
  await openSolved(page, "#preset=oscillator-1&method=paper");
  expect(new URL(page.url()).pathname).not.toBe("/");
  await expect(page.getByRole("status")).toContainText("0.309605");
  await expect(panel(page, "Controls")).toContainText("true optimum, cost 0.304752");
  for (const title of ["Controls", "States", "Costates", "Residual"]) {
    const canvas = panel(page, title).locator("canvas");
    await expect.poll(() => colouredWidth(canvas), title).toBeGreaterThan(0.6);
  }
});

for (const preset of ["oscillator-1", "oscillator-2", "spring-mass-1", "spring-mass-2"]) {
  test(`${preset} opens solved by the default method`, async ({ page }) => {
    await page.goto(`#preset=${preset}`);
    await expectCost(page, answers[preset]?.cost ?? NaN);
  });
}

test("N, the cap, ε and γ each reach the paper's method and the address", async ({ page }) => {
  await openSolved(page, "#preset=oscillator-1");
  await button(page, "Paper’s method").click();
  await expect(settledStatus(page)).toContainText("0.309605");

  // Euler's error is of first order.
  const optimum = answers["oscillator-1"]?.cost ?? NaN;
  await field(page, "N intervals").fill("2000");
  await expect
    .poll(async () => ((await shownCost(page)) - optimum) / (0.309605 - optimum))
    .toBeCloseTo(0.5, 1);

  await field(page, "Iteration cap").fill("12");
  await expect(settledStatus(page)).toContainText("Iteration limit");
  await expect(settledStatus(page)).not.toContainText("Solved");

  await field(page, "Iteration cap").fill("100");
  await field(page, "ε tolerance").fill("1e-6");
  await expect(settledStatus(page)).toContainText("Solved");
  await slider(page, "solver.gamma").fill("0.01");
  await expect(settledStatus(page)).toContainText("Iteration limit");

  for (const pair of [
    "method=paper",
    "intervals=2000",
    "max_iterations=100",
    "tolerance=1e-6",
    "gamma=0.01",
  ]) {
    await expect(page).toHaveURL(new RegExp(`&${pair}`));
  }
});

test("the paper's method is offered only where it applies, and says what it cannot take", async ({
  page,
}) => {
  await page.goto("#preset=tracking&method=paper");
  await expect(settledStatus(page)).toContainText(/paper.*method/i);
  await expect(settledStatus(page)).not.toContainText("Solved");
  await button(page, "Use Automatic").click();
  await expect(settledStatus(page)).toContainText("Solved");
  await expect(button(page, "Paper’s method")).toHaveCount(0);
  await expect(page.getByRole("region", { name: "Solver" })).toContainText(
    /not offered, since it cannot take .*a free end\./,
  );
});
