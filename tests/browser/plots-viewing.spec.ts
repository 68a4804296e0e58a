import type { Page } from "@playwright/test";

import { expect, test } from "./support/fixtures.ts";
import {
  BLUE,
  choosePanelOption,
  handle,
  ORANGE,
  panel,
  picture,
  pixelsIn,
  type Point,
  pointIn,
  pull,
  windowOf,
} from "./support/plots.ts";
import { button, LEAST_ENERGY, linkOf, openSolved, slider } from "./support/workbench.ts";

/** u = 12t − 6, x₁ = 1 − 3t² + 2t³, λ = (12, 6 − 12t). */
const CART = linkOf(LEAST_ENERGY);
const WALL = "#preset=bryson-denham&l=0.1";

/** A point of the states' panel at a time, measured from the end points' handles. */
async function pointAt(page: Page, time: number): Promise<Point> {
  const start = await pointIn(handle(page, "Start of x₁"));
  const end = await pointIn(handle(page, "End of x₁"));
  return { x: start.x + time * (end.x - start.x), y: end.y + 20 };
}

async function reading(page: Page, id: string, name: string): Promise<number> {
  const text = await panel(page, id).getByText(`${name} =`).innerText();
  return Number(text.split("=")[1]?.replace("−", "-"));
}

function pixelsOf(page: Page, id: string): Promise<string> {
  return picture(page, id).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
}

test("the pointer moves one cursor in every panel, with a read-out", async ({ page }) => {
  await openSolved(page, CART);
  const { x, y } = await pointAt(page, 0.25);
  await page.mouse.move(x, y);
  expect(await reading(page, "controls", "u₁")).toBeCloseTo(-3, 1);
  expect(await reading(page, "states", "x₁")).toBeCloseTo(0.84375, 2);
  expect(await reading(page, "costates", "λ₂")).toBeCloseTo(3, 1);

  await page.mouse.move(0, 0);
  await expect(page.getByText("u₁ =")).toBeHidden();
});

test("the keyboard moves the cursor, and the values are spoken", async ({ page }) => {
  await openSolved(page, CART);
  const time = handle(page, "Time");
  for (let tenth = 0; tenth < 5; tenth++) await time.press("PageUp");
  await expect(time).toHaveAttribute("aria-valuetext", /^t = 0\.50: x₁ = 0\.5, x₂ = −1\.5, u₁ = 0$/);
  await expect(panel(page, "phase")).toContainText("(0.5, −1.5)");
  await time.press("Escape");
  await expect(panel(page, "phase").getByText("(0.5, −1.5)")).toBeHidden();
});

test("dragging across a plot zooms them all, the link keeps it, and a double click resets", async ({
  page,
}) => {
  await openSolved(page, CART);
  const from = await pointAt(page, 0.2);
  await pull(page, from, await pointAt(page, 0.6));
  await page.mouse.up();
  const zoomed = await windowOf(page, "costates");
  expect(zoomed).toEqual([expect.closeTo(0.2, 2), expect.closeTo(0.6, 2)]);

  await expect(page).toHaveURL(/zoom=/);
  await page.reload();
  await expect.poll(() => windowOf(page, "controls")).toEqual(zoomed);
  await page.mouse.dblclick(from.x, from.y);
  expect(await windowOf(page, "controls")).toEqual([0, 1]);
});

test("the buttons zoom, and the time slider pans", async ({ page }) => {
  await openSolved(page, CART);
  await button(page, "Zoom in").press("Enter");
  expect(await windowOf(page, "states")).toEqual([0.25, 0.75]);
  await handle(page, "Time").press("End");
  expect(await windowOf(page, "states")).toEqual([0.5, 1]);
  await button(page, "Reset zoom").press("Enter");
  expect(await windowOf(page, "states")).toEqual([0, 1]);
});

test("a legend entry hides and shows its curve", async ({ page }) => {
  await openSolved(page, CART);
  const [key, states] = [button(page, "x₂"), picture(page, "states")];
  expect(await pixelsIn(states, ORANGE)).toBeGreaterThan(100);
  await key.press("Space");
  await expect(key).toHaveAttribute("aria-pressed", "false");
  expect(await pixelsIn(states, ORANGE)).toBe(0);
  expect(await pixelsIn(states, BLUE)).toBeGreaterThan(100);
  await expect(page).toHaveURL(/hidden=x2/);
  await page.keyboard.press("Space");
  expect(await pixelsIn(states, ORANGE)).toBeGreaterThan(100);
});

test("panels, the portrait's axes and the control law can be chosen", async ({ page }) => {
  await openSolved(page, CART);
  await choosePanelOption(page, "Costates", false);
  await expect(panel(page, "costates")).toHaveCount(0);
  await choosePanelOption(page, "behind the controls", true);
  await expect(panel(page, "controls")).toContainText("−R⁻¹Bᵀλ");
  await page.getByRole("combobox", { name: "Vertical axis" }).selectOption("u₁");
  await expect(picture(page, "phase")).toHaveAccessibleName(/of u₁ against x₁.* u₁ goes from −6 to 6/);
});

test("the optimum without bounds and a pinned solution are drawn behind", async ({ page }) => {
  await openSolved(page, WALL);
  const paint = (): Promise<string> => pixelsOf(page, "states");
  const plain = await paint();
  await button(page, "Without bounds").click();
  await expect(panel(page, "controls")).toContainText("without bounds, cost 2.00000");
  expect(await paint()).not.toBe(plain);

  await button(page, "Pin").click();
  await slider(page, "l").fill("0.2");
  await expect(panel(page, "controls")).toContainText("pinned, cost 4.444");
});

test("a slider leaves no trace of the curves that it passed through", async ({ page }) => {
  await openSolved(page, "#preset=brake&a=3");
  const pixelsAt = async (limit: string): Promise<string> => {
    await slider(page, "a").fill(limit);
    await expect(handle(page, "Upper bound on force")).toHaveAttribute("aria-valuenow", limit);
    return pixelsOf(page, "controls");
  };
  const first = await pixelsAt("3.05");
  expect(await pixelsAt("3")).not.toBe(first);
  expect(await pixelsAt("3.05")).toBe(first);
});

test("the text alternatives tell of arcs, point masses and jumps", async ({ page }) => {
  await openSolved(page, WALL);
  await expect(picture(page, "states")).toHaveAccessibleName(
    /on its upper bound from t = 0\.(3|29)\d* to 0\.(7|69)/,
  );
  await expect(picture(page, "multipliers")).toHaveAccessibleName(
    /22\.2 at t = 0\.3\..* 22\.2 at t = 0\.7\./,
  );
  await expect(picture(page, "costates")).toHaveAccessibleName(/jumps by 22\.2 at t = 0\.3\./);
});

test("a long solution is drawn exactly once the sliders rest", async ({ page }) => {
  // The push lasts for ten of the grid's intervals, between two rows of the sketch.
  const c = [0, "1000*(step(t - 0.5003) - step(t - 0.5008))"];
  const pushed = {
    ...LEAST_ENERGY,
    A: "[0 0; 0 -20000]",
    B: [1, 0],
    c,
    xf: [0, null],
    solver: { intervals: 20000 },
  };
  await openSolved(page, linkOf(pushed));
  await expect(picture(page, "states")).toHaveAccessibleName(/x₂ goes from 0 to 0, between 0 and 0\.05\./);
});

test("a canvas has a pixel for each of a dense screen's", async ({ freshPage, site }) => {
  const page = await freshPage({ deviceScaleFactor: 2 });
  await openSolved(page, site.url + CART);
  const controls = picture(page, "controls");
  expect(await controls.evaluate((canvas: HTMLCanvasElement) => canvas.width / canvas.clientWidth)).toBe(2);
});

test("the curves follow the theme and thicken for a projector", async ({ page }) => {
  await openSolved(page, CART);
  const controls = picture(page, "controls");
  const plain = await pixelsIn(controls, BLUE);
  await page.getByRole("button", { name: /projector/i }).click();
  await expect.poll(() => pixelsIn(controls, BLUE)).toBeGreaterThan(1.2 * plain);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(() => pixelsIn(controls, BLUE)).toBe(0);
  expect(await pixelsIn(controls, [0x6a, 0xa8, 0xff])).toBeGreaterThan(plain);
});
