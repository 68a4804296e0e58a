import type { Locator, Page } from "@playwright/test";

import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { expectNoSidewaysScroll, PHONE } from "./support/phone.ts";
import { expectDrawn } from "./support/teaching.ts";
import { button, slider } from "./support/workbench.ts";

const STAGES = ["Box step", "Reflect", "Project", "Update"];

const litLine = (page: Page): Locator =>
  page.getByRole("list", { name: "The algorithm" }).locator("[aria-current]");
const firstChart = (page: Page): Locator => page.locator("canvas").first();
const scrubber = (page: Page): Locator => page.getByRole("slider", { name: "Iteration", exact: true });

/** What the first chart says and shows, once it stands at this stage of this iteration. */
async function pictureAt(page: Page, iteration: number, stage: number): Promise<string> {
  await expect(litLine(page)).toContainText(STAGES[stage] ?? "");
  await expect(firstChart(page)).toHaveAttribute(
    "aria-label",
    new RegExp(`teration ${String(iteration)}\\.`),
  );
  await expectDrawn(page);
  return firstChart(page).evaluate(
    (canvas: HTMLCanvasElement) => `${String(canvas.ariaLabel)} ${canvas.toDataURL()}`,
  );
}

for (const fragment of [
  "#preset=oscillator-2&method=paper&algorithm",
  "#preset=oscillator-2&algorithm",
  "#geometry",
]) {
  test(`${fragment} steps forward, and back through the same pictures`, async ({ page }) => {
    await page.goto(`${fragment}&view.iteration=2&view.stage=box`);
    const forward: string[] = [];
    for (let place = 0; place < 6; place++) {
      if (place > 0) await button(page, "Step").click();
      forward.push(await pictureAt(page, 2 + Math.floor(place / 4), place % 4));
    }
    expect(new Set(forward).size).toBe(6);
    expect(forward[0]).not.toContain("The projection");
    expect(forward[2]).toContain("The projection");
    for (let place = 4; place >= 0; place--) {
      await button(page, "Back").press("Enter");
      expect((await pictureAt(page, 2 + Math.floor(place / 4), place % 4)) === forward[place]).toBe(true);
    }
    await button(page, "Restart").click();
    await pictureAt(page, 1, 0);
    await expect(button(page, "Back")).toBeDisabled();
    await expectAccessible(page);
  });
}

test("playing runs to the end, and a scrubbed place has a link", async ({ page, freshPage }) => {
  await page.goto("#preset=oscillator-1&method=paper&algorithm");
  await expect(page.getByRole("status")).toContainText("converges in 31 iterations");
  await button(page, "Play").click();
  await expect(scrubber(page)).toHaveValue("31");
  await expect(button(page, "Play")).toBeVisible();

  await scrubber(page).fill("7");
  await page.getByRole("combobox", { name: "Control" }).selectOption("force");
  await expect(firstChart(page)).toHaveAttribute("aria-label", /force, in iteration 7/);
  await expect(page).toHaveURL(/control=2/);
  const other = await freshPage();
  await other.goto(page.url());
  await expect(firstChart(other)).toHaveAttribute(
    "aria-label",
    (await firstChart(page).getAttribute("aria-label")) ?? "",
  );
});

test("either method opens on an iteration whose box step and projection differ", async ({ page }) => {
  for (const method of ["auto", "paper"]) {
    await page.goto(`#preset=brake&method=${method}&algorithm`);
    await expect(button(page, method === "auto" ? "Automatic" : "Paper’s method")).toHaveAttribute(
      "aria-pressed",
      "true",
    );
    await expectDrawn(page);
    const told = (await firstChart(page).getAttribute("aria-label")) ?? "";
    const least = (curve: string): number =>
      Number(new RegExp(`${curve} lies between (\\S+)`).exec(told)?.[1]?.replace("−", "-"));
    // The force is bounded by 2.5, and its optimum without bounds starts at −4.
    expect(least("box step") - least("projection"), told).toBeGreaterThan(0.5);
  }
});

test("a run that cannot start, or does not converge, says so", async ({ page }) => {
  await page.goto("#preset=long-horizon&method=paper&algorithm");
  await expect(page.getByRole("alert")).toContainText("lost its digits");
  await page.getByRole("combobox", { name: "Problem" }).selectOption("tracking");
  await expectDrawn(page);
  await page.goto(
    "#preset=brake&a=2&method=paper&max_iterations=20000&intervals=100&algorithm&view.iteration=1e9",
  );
  await expect(page.getByRole("status")).toContainText(/cap of 20,000 iterations.*no optimum/);
  await expect(firstChart(page)).toHaveAttribute("aria-label", /iteration 20000/);
  await page.goto("#preset=tracking&gamma-study");
  await expect(page.getByRole("alert")).toContainText("the paper method cannot take");
});

test("the start in the plane moves by drag and by key, and sets that miss make it drift", async ({
  page,
}) => {
  await page.goto("#geometry&x=-2&y=2&tilt=0&offset=0.5");
  await expect(page.getByRole("status")).toContainText("The optimum is (0, 0.5)");
  const start = page.getByRole("button", { name: /^Start at/ });
  await start.press("ArrowRight");
  await expect(firstChart(page)).toHaveAttribute("aria-label", /The iterate is at \(−1\.9, 2\)/);
  await start.hover();
  await page.mouse.down();
  await page.mouse.move(1300, 700, { steps: 3 });
  await page.mouse.up();
  await expect(page).toHaveURL(/x=3&y=-1\.5/);

  await slider(page, "offset").fill("1.5");
  await expect(page.getByRole("status")).toContainText("misses the box by 0.5");
  await scrubber(page).press("End");
  await expect(page.locator("canvas").last()).toHaveAttribute("aria-label", /It is 0\.5 in iteration 40/);
});

test("the study of γ fills in, and a click uses a value", async ({ page }) => {
  await page.goto("#gamma-study");
  await expectDrawn(page);
  await expect(page.getByRole("status")).toContainText(/The quickest is γ = 0\.[56]/);
  const comparison = page.locator("canvas").last();
  await expect(comparison).toHaveAttribute(
    "aria-label",
    /^Douglas–Rachford converges in 31 iterations\. Peaceman–Rachford is at .* Automatic method converges/,
  );
  await expectAccessible(page);

  const box = await firstChart(page).boundingBox();
  await firstChart(page).click({ position: { x: 0.8 * (box?.width ?? 0), y: 60 } });
  await expect(slider(page, "solver.gamma")).toHaveValue(/^0\.[78]/);
  await expect(page).toHaveURL(/gamma=0\.[78]/);
  await expect(comparison).not.toHaveAttribute("aria-label", /in 31 iterations\. Peaceman/);
});

test("where no γ converges, the study compares errors at the cap", async ({ page }) => {
  await page.goto("#preset=spring-mass-2&intervals=200&max_iterations=30&gamma-study");
  await expectDrawn(page);
  await expect(page.getByRole("status")).toContainText("No γ converges within the cap. The least error");
});

test("the three views fit a phone and are accessible in the dark theme", async ({ freshPage, site }) => {
  const page = await freshPage({ ...PHONE, colorScheme: "dark" });
  for (const fragment of ["#algorithm", "#geometry", "#preset=oscillator-1&intervals=100&gamma-study"]) {
    await page.goto(site.url + fragment);
    await expectDrawn(page);
    await expectNoSidewaysScroll(page);
    await expectAccessible(page);
  }
});
