import type { Page } from "@playwright/test";

import { expect, test } from "./support/fixtures.ts";
import { PHONE } from "./support/phone.ts";
import { handle, panel, picture, type Point, pointIn, pull, swipe, windowOf } from "./support/plots.ts";
import {
  button,
  expectCost,
  exportedNumbers,
  LEAST_ENERGY,
  linkOf,
  openSolved,
  settledStatus,
  slider,
} from "./support/workbench.ts";

/** It is feasible while the upper bound is at least 10/3. */
const LIMITED = linkOf({ ...LEAST_ENERGY, control_names: ["force"], u_min: -5, u_max: 5 });
/** The control is k(t − ½) clipped to ±5, with k² = 500/3. */
const LIMITED_COST = 12.5 - (50 / 3) * (5 / Math.sqrt(500 / 3));
const UPPER = "Upper bound on force";

/** Where the upper bound's handle is, and where it would be at 2. */
async function upperHandleAt5And2(page: Page): Promise<[Point, Point]> {
  const upper = await pointIn(handle(page, UPPER));
  const lower = await pointIn(handle(page, "Lower bound on force"));
  return [upper, { x: upper.x, y: upper.y + 0.3 * (lower.y - upper.y) }];
}

async function valueOf(page: Page, name: string): Promise<number> {
  return Number(await handle(page, name).getAttribute("aria-valuenow"));
}

async function expectConflict(page: Page): Promise<void> {
  await expect(settledStatus(page)).toContainText("Infeasible");
  await expect(picture(page, "controls")).toHaveAccessibleName(/^Closest controls.* breaks its upper bound/);
}

test("a bound dragged into infeasibility and back gives the same answer", async ({ page }) => {
  await openSolved(page, LIMITED);
  await expectCost(page, LIMITED_COST);
  const before = await exportedNumbers(page);

  const [home, low] = await upperHandleAt5And2(page);
  await pull(page, home, low);
  await expectConflict(page);
  expect(await valueOf(page, UPPER)).toBeCloseTo(2, 1);
  await page.mouse.move(home.x, home.y + 1, { steps: 5 });
  await page.mouse.up();

  await expectCost(page, LIMITED_COST);
  expect(await exportedNumbers(page)).toEqual(before);
});

test("a bound can be held anywhere along its line, and a whole drag is one step to undo", async ({
  page,
}) => {
  await openSolved(page, LIMITED);
  const [home, low] = await upperHandleAt5And2(page);
  await pull(page, { ...home, x: home.x - 200 }, low);
  await page.mouse.up();
  await expectConflict(page);
  await expect(panel(page, "controls")).toContainText("bound broken");

  await button(page, "Undo").click();
  await expectCost(page, LIMITED_COST);
  expect(await valueOf(page, UPPER)).toBe(5);
});

test("Escape abandons a drag", async ({ page }) => {
  await openSolved(page, LIMITED);
  await pull(page, ...(await upperHandleAt5And2(page)));
  await expectConflict(page);
  await page.keyboard.press("Escape");
  await expectCost(page, LIMITED_COST);
});

test("the keyboard moves a bound into infeasibility and back to the same answer", async ({ page }) => {
  await openSolved(page, LIMITED);
  const before = await exportedNumbers(page);
  await handle(page, "Lower bound on force").focus();
  await page.keyboard.press("Tab");
  await expect(handle(page, UPPER)).toBeFocused();

  for (const key of ["PageDown", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  await expectConflict(page);
  for (const key of ["ArrowUp", "PageUp", "ArrowUp"]) await page.keyboard.press(key);
  await expectCost(page, LIMITED_COST);
  expect(await exportedNumbers(page)).toEqual(before);
});

test("the start and the end can be moved", async ({ page }) => {
  await openSolved(page, linkOf(LEAST_ENERGY));
  const start = await pointIn(handle(page, "Start of x₁"));
  const zero = await pointIn(handle(page, "Start of x₂"));
  await pull(page, start, { x: start.x, y: (start.y + zero.y) / 2 });
  await page.mouse.up();
  const from = await valueOf(page, "Start of x₁");
  expect(from).toBeCloseTo(0.5, 1);
  await expectCost(page, 6 * from ** 2);

  await handle(page, "End of x₁").press("PageDown");
  const to = await valueOf(page, "End of x₁");
  expect(to).toBeLessThan(0);
  await expectCost(page, 6 * (from - to) ** 2);
});

test("end points that coincide part when the pointer comes near", async ({ page }) => {
  await openSolved(page, linkOf(LEAST_ENERGY));
  await handle(page, "End of x₂").hover();
  const pile = await pointIn(handle(page, "End of x₁"));
  await pull(page, pile, { ...pile, y: pile.y + 30 });
  await page.mouse.up();
  expect(await valueOf(page, "End of x₁")).toBeLessThan(0);
  expect(await valueOf(page, "End of x₂")).toBe(0);
});

test("a bound that a parameter gives moves the parameter's slider", async ({ page }) => {
  await openSolved(page, "#preset=bryson-denham&l=0.1");
  const wall = await pointIn(handle(page, "Upper bound on position"));
  await pull(page, wall, { ...wall, y: wall.y - 4 });
  await page.mouse.up();
  // The slider has the value at once, and the handle when the plots are next drawn.
  const l = Number(await slider(page, "l").inputValue());
  expect(l).toBeGreaterThan(0.1);
  await expect(handle(page, "Upper bound on position")).toHaveAttribute("aria-valuenow", String(l));
  await expectCost(page, 4 / (9 * l));
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a finger drags a bound into infeasibility and back, and the page does not scroll", async ({
    page,
  }) => {
    await openSolved(page, LIMITED);
    await swipe(page, await upperHandleAt5And2(page));
    await expectConflict(page);
    expect(await page.evaluate(() => scrollY)).toBe(0);

    // The axes have followed, so the way back is measured afresh.
    const now = await pointIn(handle(page, UPPER));
    const lower = await pointIn(handle(page, "Lower bound on force"));
    const value = await valueOf(page, UPPER);
    await swipe(page, [now, { ...now, y: lower.y + ((now.y - lower.y) * 10) / (value + 5) }]);
    await expectCost(page, LIMITED_COST);
  });

  test("two fingers zoom", async ({ page }) => {
    await openSolved(page, LIMITED);
    const at = (across: number): Promise<Point> => pointIn(picture(page, "controls"), across);
    await swipe(page, [await at(0.45), await at(0.35)], [await at(0.65), await at(0.75)]);
    const [start = NaN, end = NaN] = await windowOf(page, "controls");
    expect(end - start).toBeCloseTo(0.5, 1);
  });
});
