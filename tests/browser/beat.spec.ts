import type { Locator, Page } from "@playwright/test";

import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { expectNoSidewaysScroll, PHONE } from "./support/phone.ts";
import { button, linkOf, openSolved, slider } from "./support/workbench.ts";

const pad = (page: Page): Locator => page.getByRole("slider", { name: /^Draw / }).first();
const verdict = (page: Page): Locator => page.locator('.beat[aria-busy="false"]').getByRole("status");
const costs = (page: Page): Locator => page.locator('.beat[aria-busy="false"] dd');

/** A stroke that pushes hard and then brakes gently, and so overshoots. */
async function overshoot(page: Page): Promise<{ x: number; y: number }[]> {
  const { x = 0, y = 0, width = 0, height = 0 } = (await pad(page).boundingBox()) ?? {};
  return [0.2, 0.2, 0.65, 0.65].map((down, k) => ({
    x: x + 50 + ((width - 80) * k) / 3,
    y: y + down * height,
  }));
}

test("a stroke misses, its aim is fixed, and only then is the optimum shown", async ({ page, freshPage }) => {
  await openSolved(page, "#preset=least-energy&d=2");
  await button(page, "Beat the optimum").click();
  await expect(verdict(page)).toContainText("Your turn");
  for (const [k, { x, y }] of (await overshoot(page)).entries()) {
    await page.mouse.move(x, y, { steps: 3 });
    if (k === 0) await page.mouse.down();
  }
  // The response comes during the stroke.
  await expect(verdict(page)).toContainText(/Off target: position misses by .* \(allowed: 0\.04\)/);
  await page.mouse.up();

  await button(page, "Fix my aim").click();
  await expect(verdict(page)).toContainText("On target");
  await expect(costs(page).last()).toHaveText("?");
  await expect(page.locator(".beat")).not.toContainText("optimum.");
  await button(page, "Show the optimum").click();
  // 6d²/T³.
  await expect(costs(page).last()).toHaveText("24");
  await expect(verdict(page)).toContainText("% more than the optimum");
  const cost = await costs(page).first().innerText();
  expect(Number(cost)).toBeGreaterThan(24);
  await expectAccessible(page);

  await expect(page).toHaveURL(/view=beat.*drawing=.*revealed=on/);
  const other = await freshPage();
  await other.goto(page.url());
  await expect(costs(other)).toHaveText([cost, "24"]);
  await button(page, "Undo").click();
  await expect(verdict(page)).toContainText("Off target");
  await button(page, "Clear the drawing").click();
  await expect(verdict(page)).toContainText("Your turn");
});

test("no drawing is said to beat the optimum, and every kind of problem has a verdict", async ({ page }) => {
  const unstable = linkOf({ A: 5, B: 1, Q: 1, R: 1, tf: 100, x0: 1, xf: 0 });
  for (const [problem, drawing, said] of [
    ["#preset=least-energy", "6,-6", "You have matched the optimum"],
    ["#preset=least-energy", "3,-3", /misses by 0\.5 .* does not count/],
    ["#preset=least-energy", "5.94,-5.94", "only because it uses the tolerance"],
    ["#preset=bryson-denham", "-2", /position breaks its bound by 0\.15 at t = 0\.5\. .* does not count/],
    // A line from 1 to −1 parks the cart in √6, and the least time is 2.
    ["#preset=parking", "2.4495:1,-1", "22% more than the optimum"],
    ["#preset=cart-pole", "0", "once the feedback takes over"],
    ["#preset=brake&a=2", "-2", "There is no optimum"],
    [unstable, "0", "The state runs away"],
  ] as const) {
    await page.goto(`${problem}&view=beat&view.drawing=${drawing}&view.revealed=on`);
    await expect(verdict(page)).toContainText(said);
  }
  await page.goto("#preset=parking&view=beat&view.drawing=1,oops");
  await expect(page.getByRole("alert")).toContainText("does not fit");
});

test("the keyboard draws, and chooses a free final time", async ({ page }) => {
  await page.goto("#preset=parking&view=beat");
  const press = async (key: string, times: number): Promise<void> => {
    for (let count = 0; count < times; count++) await pad(page).press(key);
  };
  await press("PageUp", 4);
  await press("Shift+ArrowRight", 7);
  for (const key of ["ArrowRight", "0", "ArrowRight"]) await press(key, 1);
  await press("PageDown", 4);
  await press("Shift+End", 1);
  await expect(pad(page)).toHaveAttribute("aria-valuenow", "-1");

  await slider(page, "final-time").fill("1.8");
  await expect(verdict(page)).toContainText("Off target");
  await button(page, "Fix my aim").press("Enter");
  await expect(verdict(page)).toContainText("Allow more time");
  // Full force one way and then the other, with a short ramp between, just gets there.
  await slider(page, "final-time").fill("2");
  await expect(verdict(page)).toContainText("On target");
  await expect(costs(page).first()).toHaveText("2");
});

test("a finger draws on a phone, with the response in sight", async ({ freshPage, site }) => {
  const page = await freshPage({ ...PHONE, colorScheme: "dark", reducedMotion: "reduce" });
  await page.goto(`${site.url}#view=beat`);
  await expect(verdict(page)).toContainText("Your turn");
  const screen = await page.context().newCDPSession(page);
  for (const [k, point] of (await overshoot(page)).entries())
    await screen.send("Input.dispatchTouchEvent", {
      type: k ? "touchMove" : "touchStart",
      touchPoints: [point],
    });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expect(page).toHaveURL(/drawing=/);
  await expect(verdict(page)).toContainText("Off target");
  expect(await page.evaluate(() => scrollY)).toBe(0);
  for (const name of [/^position lies/, /^velocity lies/, /^A cart on a track/])
    await expect(page.getByRole("img", { name })).toBeInViewport({ ratio: 0.9 });
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
});
