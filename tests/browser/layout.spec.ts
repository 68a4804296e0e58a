import { readdirSync } from "node:fs";
import { basename } from "node:path";

import type { Page } from "@playwright/test";

import { expect, test } from "./support/fixtures.ts";
import { expectNoSidewaysScroll, PHONE } from "./support/phone.ts";
import {
  button,
  expectCost,
  field,
  LONG_SOLVE,
  openSolved,
  panel,
  settledStatus,
  shownCost,
  slider,
} from "./support/workbench.ts";

const PRESETS = readdirSync("presets")
  .map((file) => basename(file, ".json"))
  .filter((id) => id !== "gallery");

async function openPreset(page: Page, fragment: string): Promise<void> {
  await page.goto("about:blank");
  await openSolved(page, fragment);
  await expect(page.getByRole("group", { name: "The problem as mathematics" })).toContainText("minimise");
}

async function expectSlidersBesidePlots(page: Page, plots: number): Promise<void> {
  const sliders = await page.getByRole("group", { name: "Parameters" }).getByRole("slider").all();
  const figures = (await page.getByRole("figure").all()).slice(0, plots);
  expect(sliders.length).toBeGreaterThan(0);
  expect(figures).toHaveLength(plots);
  for (const part of [...sliders, ...figures, page.getByRole("status")]) {
    await expect(part, page.url()).toBeInViewport({ ratio: 0.99 });
  }
}

test("at 1366×768 every example shows its sliders and four plots without scrolling", async ({ page }) => {
  for (const preset of PRESETS) {
    await openPreset(page, `#preset=${preset}`);
    // On an infinite horizon, the gains stand in the place of one plot.
    const hasGains = (await page.getByRole("button", { name: "Gains", pressed: true }).count()) > 0;
    if (hasGains)
      await expect(page.getByRole("group", { name: "Steady gain K" })).toBeInViewport({ ratio: 1 });
    await expectSlidersBesidePlots(page, hasGains ? 3 : 4);
    for (const scene of await panel(page, "Moving picture").all())
      await expect(scene, preset).toBeInViewport({ ratio: 0.99 });
    await expectNoSidewaysScroll(page);
  }
});

test("the plots hold still when the status changes", async ({ page }) => {
  await openPreset(page, "#preset=brake");
  const before = await panel(page, "States").boundingBox();
  await slider(page, "a").fill("2.2");
  await expect(settledStatus(page)).toContainText("Infeasible");
  expect(await panel(page, "Closest states").boundingBox()).toEqual(before);
});

test("projector mode enlarges the type, travels in the link and still fits", async ({ page }) => {
  await openPreset(page, "#preset=oscillator-2");
  const typeSize = (): Promise<number> =>
    page.getByRole("status").evaluate((status) => parseFloat(getComputedStyle(status).fontSize));
  const usual = await typeSize();
  await button(page, "Projector mode").click();
  await expect(page).toHaveURL(/&projector$/);
  await page.reload();
  await expect(settledStatus(page)).toContainText("Solved");
  expect(await typeSize()).toBeGreaterThanOrEqual(1.2 * usual);
  await expectSlidersBesidePlots(page, 4);
  await expectNoSidewaysScroll(page);
});

test.describe("at 390×844", () => {
  test.use(PHONE);

  test("no example scrolls sideways", async ({ page }) => {
    for (const preset of PRESETS) {
      await openPreset(page, `#preset=${preset}`);
      await expectNoSidewaysScroll(page);
    }
  });

  test("nor do the editor, the menus and the dialogs", async ({ page }) => {
    await openPreset(page, "#preset=mass-chain");
    for (const [opener, content] of [
      ["Export", "Table as CSV"],
      ["Examples", "New problem"],
      ["Share", "Copy HTML"],
      ["Edit", "JSON"],
    ] as const) {
      await button(page, opener).tap();
      await expect(button(page, content)).toBeInViewport({ ratio: 1 });
      await expectNoSidewaysScroll(page);
      await page.keyboard.press("Escape");
    }
    await page.getByText("Title and description").tap();
    await field(page, "Title").fill("x".repeat(200));
    await button(page, "Done").tap();
    await expectNoSidewaysScroll(page);
  });

  test("a long solve shows its progress", async ({ page }) => {
    await page.goto(LONG_SOLVE);
    await expect(page.getByText(/iteration \d+ ·/)).toBeVisible();
    await expect(button(page, "Cancel")).toBeInViewport();
  });

  test("a finger moves a slider, with a plot in sight", async ({ page }) => {
    await openPreset(page, "#preset=bryson-denham");
    await expectSlidersBesidePlots(page, 1);
    const start = await shownCost(page);
    const { x = 0, y = 0, width = 0, height = 0 } = (await slider(page, "l").boundingBox()) ?? {};
    const device = await page.context().newCDPSession(page);
    const touch = (type: "touchStart" | "touchMove", along: number): Promise<unknown> =>
      device.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: [{ x: x + along * width, y: y + height / 2 }],
      });
    await touch("touchStart", 0.23);
    for (const along of [0.4, 0.5]) await touch("touchMove", along);
    await expect.poll(() => shownCost(page)).toBeLessThan(start);
    await touch("touchMove", 1);
    await device.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expectCost(page, 2);
  });
});
