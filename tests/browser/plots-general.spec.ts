import type { Page } from "@playwright/test";

import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { expectNoSidewaysScroll, PHONE } from "./support/phone.ts";
import {
  choosePanelOption,
  handle,
  ORANGE,
  panel,
  picture,
  pixelsIn,
  pointIn,
  pull,
  windowOf,
} from "./support/plots.ts";
import {
  button,
  expectCost,
  exported,
  LEAST_ENERGY,
  linkOf,
  openSolved,
  settledStatus,
  slider,
} from "./support/workbench.ts";

/** It takes 2√d, and switches half way. */
const PARKING = "#preset=parking&d=1&v0=0&a=1";
const LINE = { A: [[0]], B: [[1]], R: [1], x0: [0] };

function shownPanels(page: Page): Promise<(string | undefined)[]> {
  return page
    .locator("figure[data-panel]")
    .evaluateAll((all) => all.map((figure) => figure.dataset["panel"]));
}

async function offered(page: Page): Promise<string> {
  await page.getByText("Panels", { exact: true }).click();
  const text = await page.locator(".plots-menu-items").innerText();
  await page.keyboard.press("Escape");
  return text;
}

async function valueOf(page: Page, name: string): Promise<number> {
  return Number(await handle(page, name).getAttribute("aria-valuenow"));
}

test("a plain problem shows none of the further panels, and offers only its Hamiltonian", async ({
  page,
}) => {
  await openSolved(page, `${linkOf(LEAST_ENERGY)}&view.enlarged=final-time`);
  expect(await shownPanels(page)).toEqual(["controls", "states", "costates", "phase", "residual"]);
  expect(await offered(page)).not.toMatch(/Switching|Constraint|final time/);
  await choosePanelOption(page, "Hamiltonian", true);
  await expect(picture(page, "hamiltonian")).toHaveAccessibleName(/H stays at −18\.$/);
});

test("least time is drawn, and played, on the horizon that was found", async ({ page }) => {
  await openSolved(page, PARKING);
  expect((await shownPanels(page)).slice(0, 5)).toEqual([
    "controls",
    "states",
    "scene",
    "switching",
    "phase",
  ]);
  expect(await offered(page)).not.toContain("behind the controls");
  await expect(picture(page, "controls")).toHaveAccessibleName(/It jumps from 1 to −1 at t = 1\./);
  await expectAccessible(page);

  await slider(page, "d").fill("2.25");
  await expect.poll(() => windowOf(page, "switching")).toEqual([0, 3]);
  await handle(page, "Time").press("End");
  await expect(picture(page, "scene")).toHaveAccessibleName(/at t = 3\.00: position = 0, force = −1\./);
  expect((await exported(page, "Plots as SVG")).text).toMatch(
    /Final time 3\..*>t = 1\.5<.*>Switching function</s,
  );
});

test("least time has no optimum without bounds, and the page says so", async ({ page }) => {
  await openSolved(page, PARKING);
  await button(page, "Without bounds").click();
  await expect(page.getByText("The optimum without bounds could not be found.")).toBeVisible();
});

test("the reachable set follows the cursor, and the guides can be switched off", async ({ page }) => {
  await openSolved(page, PARKING);
  const portrait = picture(page, "phase");
  await expect(portrait).toHaveAccessibleName(/switching curve of least time\.$/);
  expect(await pixelsIn(portrait, ORANGE)).toBeGreaterThan(10);
  for (let tenth = 0; tenth < 5; tenth++) await handle(page, "Time").press("PageUp");
  await expect(portrait).toHaveAccessibleName(/reachable at t = 1 are shaded\.$/);

  await choosePanelOption(page, "Switching curve and reachable set", false);
  await expect(page).toHaveURL(/guides=off/);
  await page.reload();
  await expect(portrait).toHaveAccessibleName(/^Phase portrait/);
  expect(await pixelsIn(portrait, ORANGE)).toBe(0);
});

test("the cost against the final time comes on request, and follows the sliders", async ({ page }) => {
  await openSolved(page, PARKING);
  await button(page, "Cost against final time").click();
  const plot = picture(page, "final-time");
  await expect(plot).toBeInViewport();
  await expect(plot).toHaveAccessibleName(
    /(\d+) of \1 times tried\. The optimum is 2 at t = 2\. It is infeasible from t = 0\.8 to 1\.99\.$/,
  );
  await slider(page, "d").fill("2.25");
  await expect(plot).toHaveAccessibleName(
    /(\d+) of \1 times tried\. The optimum is 3 at t = 3\. It is infeasible from t = 1\.2 to 2\.99\.$/,
  );
  expect((await exported(page, "Plots as SVG")).text).toContain(">infeasible<");
});

test("a waypoint can be dragged, in one step to undo", async ({ page }) => {
  await openSolved(
    page,
    linkOf({ ...LINE, tf: 2, xf: [0], constraints: [{ at: 1, x: [2], min: 2, max: 2 }] }),
  );
  const name = "Value of x₁ at t = 1";
  const [top, foot] = [await pointIn(handle(page, name)), await pointIn(handle(page, "Start of x₁"))];
  await pull(page, top, { x: top.x, y: (top.y + foot.y) / 2 });
  await page.mouse.up();
  const height = await valueOf(page, name);
  expect(height).toBeCloseTo(0.5, 1);
  await expectCost(page, height ** 2);
  await button(page, "Undo").click();
  await expectCost(page, 1);
});

test("a waypoint moves both ways in the portrait, in one step to undo", async ({ page }) => {
  await openSolved(page, "#preset=waypoints");
  const [east, north] = ["Value of east at t = 1", "Value of north at t = 1"];
  const from = await pointIn(handle(page, `${east} (portrait)`));
  await pull(page, from, { x: from.x + 40, y: from.y + 40 });
  await page.mouse.up();
  await expect.poll(() => valueOf(page, east)).toBeGreaterThan(1.2);
  await expect.poll(() => valueOf(page, north)).toBeLessThan(0.8);
  await button(page, "Undo").click();
  await expect.poll(async () => [await valueOf(page, east), await valueOf(page, north)]).toEqual([1, 1]);
});

test("each of two waypoints that coincide can be dragged", async ({ page }) => {
  await openSolved(page, "#preset=waypoints");
  const [east, north] = ["Value of east at t = 1", "Value of north at t = 1"];
  const from = await pointIn(handle(page, east));
  await pull(page, from, { ...from, y: from.y + 40 });
  await page.mouse.up();
  expect(await valueOf(page, east)).toBeLessThan(0.8);
  expect(await valueOf(page, north)).toBe(1);
});

test("a varying price is plotted, and its formula fits the statement", async ({ page }) => {
  await openSolved(page, "#preset=battery");
  await expect(picture(page, "prices")).toHaveAccessibleName(
    /price of power bought goes from 15\.1 to 15\.1/,
  );
  const statement = page.getByRole("group", { name: "The problem as mathematics" });
  await expect(statement).toContainText("cos");
  await expect.poll(() => statement.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a tie is said first, and the masses that only break it are not listed", async ({ page }) => {
    const constraints = [
      { x: [0, 1], max: 0.5 },
      { at: 1.3, x: [1, 0], min: 0.375, max: 0.375 },
    ];
    const move = { ...LEAST_ENERGY, x0: [0, 0], xf: [1, 0], u_min: [-1], u_max: [1], constraints };
    await openSolved(page, linkOf({ ...move, tf: null, R: 0, time_cost: 1, fuel_cost: [1] }));
    await expect(page.locator(".status-message")).toHaveText(/^The optimum is not unique/);
    await expect(button(page, "Cost against final time")).toBeInViewport({ ratio: 1 });
    const listed = await page.getByRole("region", { name: "Active bounds" }).textContent();
    expect(listed?.match(/point mass of \S+/g)).toEqual(["point mass of 2"]);
    await page.getByText("Panels", { exact: true }).click();
    await expect(page.getByRole("checkbox", { name: "Controls", exact: true })).toBeInViewport({ ratio: 1 });
    await expectNoSidewaysScroll(page);
  });
});

test("a moving target can be moved, and the final time follows", async ({ page }) => {
  const target = { at: "tf", x: [1], min: "t+10", max: "t+10" };
  await openSolved(page, linkOf({ ...LINE, tf: null, constraints: [target] }));
  await expect(panel(page, "states")).toContainText("moving target");
  await handle(page, "Value of x₁ at the end").press("PageDown");
  await expect.poll(async () => (await windowOf(page, "states"))[1]).toBeLessThan(9);
  // A target with a lead of L is caught at t = L, for a cost of 2L.
  await expectCost(page, 2 * ((await windowOf(page, "states"))[1] ?? NaN));
});

test("a constraint is drawn with its multiplier, and its limit can be moved", async ({ page }) => {
  const wall = { name: "<b>wall</b>", x: [2, 0], max: 0.2 };
  await openSolved(page, linkOf({ ...LEAST_ENERGY, x0: [0, 1], xf: [0, -1], constraints: [wall] }));
  await expect(picture(page, "constraints")).toHaveAccessibleName(/<b>wall<\/b> goes .* on its upper bound/);
  await expect(picture(page, "constraint-multipliers")).toHaveAccessibleName(/point mass of 11\.1/);
  await handle(page, "Upper bound on <b>wall</b>").press("PageUp");
  const limit = await valueOf(page, "Upper bound on <b>wall</b>");
  expect(limit).toBeGreaterThan(0.2);
  await expectCost(page, 8 / (9 * limit));
  await button(page, "Without bounds").click();
  await expect(panel(page, "controls")).toContainText("without bounds, cost 2");
});

test("an unbounded problem shows a direction, with nothing to drag", async ({ page }) => {
  await page.goto(linkOf({ ...LINE, R: [0], tf: 1, xf_cost: [-1], u_min: [0] }));
  await expect(settledStatus(page)).toContainText("Unbounded");
  await expect(picture(page, "states")).toHaveAccessibleName(
    /^Unbounded direction: states.* Δx₁ goes from 0/,
  );
  await expect(page.locator("figure").getByRole("slider")).toHaveCount(0);
});

test("the algorithm's views say why they cannot take a free final time", async ({ page }) => {
  await page.goto(`${PARKING}&algorithm`);
  await expect(page.getByRole("alert")).toContainText("The final time is free");
  await button(page, "Watch it with the final time fixed at 2.1").click();
  await expect(page.getByRole("status")).toContainText("This run");
  await page.getByRole("link", { name: "Study of γ" }).click();
  await expect(page.getByRole("alert")).toContainText("the paper method cannot take");
});

test("the iterations of a problem with fuel show the shrinking in the box step", async ({ page }) => {
  await page.goto(`${linkOf({ ...LEAST_ENERGY, fuel_cost: [1] })}&algorithm&view.stage=box`);
  await expect(page.getByText("Move each control that burns fuel towards zero")).toBeVisible();
  await expect(page.getByRole("status")).toContainText("This run converges");
});
