import { expect, test } from "./support/fixtures.ts";
import { handle, panel, picture, pointIn } from "./support/plots.ts";
import { button, LEAST_ENERGY, linkOf, openSolved } from "./support/workbench.ts";

/** The cart runs up to the wall at 0.1 and back; the force is −20/3 at both ends and 0 at the wall. */
const WALL = "#preset=bryson-denham&l=0.1";

test("Play brings the picture into sight, runs to the end and stops", async ({ page }) => {
  await openSolved(page, WALL);
  await button(page, "Play").click();
  await expect(panel(page, "scene")).toBeInViewport({ ratio: 0.99 });
  await expect(picture(page, "scene")).toHaveAccessibleName(/t = 1\.00: position = 0, force = −6\.6\d\./);
  await expect(button(page, "Play")).toBeVisible();
});

test("Pause holds the picture where it is", async ({ page }) => {
  await page.clock.install();
  await openSolved(page, WALL);
  await expect(picture(page, "scene")).toHaveAccessibleName(/t = 0\.00/);
  await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 60_000);
  await button(page, "Play the picture").dispatchEvent("click");
  await page.clock.runFor(3000);
  await button(page, "Pause").dispatchEvent("click");
  await page.clock.runFor(2000);
  await expect(picture(page, "scene")).toHaveAccessibleName(/t = 0\.(49|50): position = 0\.1,/);
});

test("the cart meets the wall, and its arrow follows the force", async ({ page }) => {
  await openSolved(page, WALL);
  const scene = picture(page, "scene");
  const [cart, arrow] = [scene.locator(".body"), scene.locator("polygon.force")];
  expect((await pointIn(arrow)).x).toBeLessThan((await pointIn(cart)).x - 10);

  await handle(page, "Time").fill("100");
  await expect(arrow).toHaveCount(0);
  const gap = (await pointIn(scene.locator(".barrier"), 0)).x - (await pointIn(cart, 1)).x;
  expect(Math.abs(gap)).toBeLessThan(2);
});

for (const [preset, name] of [
  ["spring-mass-2", "Masses on springs"],
  ["inverted-pendulum", "An inverted pendulum"],
  ["landing", "A lander"],
] as const) {
  test(`${preset} moves, with force arrows`, async ({ page }) => {
    await openSolved(page, `#preset=${preset}`);
    const scene = picture(page, "scene");
    await expect(scene).toHaveAccessibleName(new RegExp(`^${name} at t = 0`));
    await expect(scene.locator("polygon.force").first()).toBeVisible();
    const body = scene.locator(".body").last();
    const before = await pointIn(body);
    await handle(page, "Time").fill("200");
    const after = await pointIn(body);
    expect(Math.hypot(after.x - before.x, after.y - before.y)).toBeGreaterThan(20);
  });
}

test("a custom problem plays on its phase portrait, in steps when motion is reduced", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await openSolved(page, linkOf(LEAST_ENERGY));
  await expect(panel(page, "scene")).toHaveCount(0);
  for (let twelfth = 0; twelfth < 6; twelfth++) await button(page, "Step").click();
  await expect(panel(page, "phase").getByText("(0.5, −1.5)")).toBeInViewport();
  await expect(button(page, "Pause")).toHaveCount(0);
});
