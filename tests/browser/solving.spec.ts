import { expect, test } from "./support/fixtures.ts";
import {
  button,
  expectCost,
  field,
  LEAST_ENERGY,
  linkOf,
  LONG_SOLVE,
  openSolved,
  settledStatus,
  shownCost,
  slider,
} from "./support/workbench.ts";

test("the newest edit wins, and results never go backwards", async ({ page }) => {
  const params = { d: { value: 1, min: 1, max: 60, step: 1 } };
  await openSolved(page, linkOf({ ...LEAST_ENERGY, params, x0: ["d", 0], solver: { intervals: 20000 } }));

  const costs = await page.getByRole("status").evaluateHandle((status) => {
    const seen: number[] = [];
    new MutationObserver(() => {
      const cost = /cost (\S+)/.exec(status.textContent)?.[1];
      if (cost) seen.push(Number(cost));
    }).observe(status, { subtree: true, childList: true, characterData: true });
    return seen;
  });
  await slider(page, "d").evaluate(async (input: HTMLInputElement) => {
    for (let d = 2; d <= 60; d++) {
      input.valueAsNumber = d;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve, d % 7));
    }
  });

  await expectCost(page, 6 * 60 ** 2);
  const seen = await costs.jsonValue();
  expect(seen.length).toBeGreaterThan(0);
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
});

test("a long solve shows its progress and can be cancelled", async ({ page }) => {
  await page.goto(LONG_SOLVE);
  await expect(page.getByRole("status")).toContainText("Solving");
  await expect(page.getByText(/iteration \d+ · 100,000 intervals · residual/)).toBeVisible();
  await button(page, "Cancel").click();
  await expect(settledStatus(page)).toContainText("Cancelled");
  await expect.poll(() => page.workers().length).toBe(0);

  await button(page, "Solve again").click();
  await expect(page.getByRole("status")).toContainText("Solving");
});

test("an edit takes over from a long solve", async ({ page }) => {
  await page.goto(LONG_SOLVE);
  await expect(page.getByText(/iteration \d+ ·/)).toBeVisible();
  await field(page, "Iteration cap").fill("3");
  await expect(settledStatus(page)).toContainText("cap of 3 iterations");
});

test("the optimality check lists each condition with its formula and residual", async ({ page }) => {
  await openSolved(page, "#preset=bryson-denham&l=0.1");
  await page.getByRole("button", { name: "8 of 8 conditions hold" }).click();
  const conditions = page.getByRole("region", { name: "Optimality check" }).getByRole("listitem");
  await expect(conditions.first()).toBeInViewport();
  await expect(conditions).toContainText([
    "Dynamics holds",
    "End points holds",
    "Bounds holds",
    "Adjoint equation holds",
    "Transversality holds",
    "Control law holds",
    "Complementarity holds",
    "Duality gap holds",
  ]);
  await expect(conditions.locator("math")).toHaveCount(8);
  await expect(conditions.filter({ hasText: /Residual \d/ })).toHaveCount(8);

  // The masses are 2 / (9 l²), at 3l and 1 − 3l.
  const active = page.getByRole("region", { name: "Active bounds" });
  await expect(active).toContainText(/22\.2 at t\s=\s0\.3\b/);
  await expect(active).toContainText(/22\.2 at t\s=\s0\.7\b/);
});

test("the check shows which condition an unfinished iterate fails", async ({ page }) => {
  await page.goto("#preset=oscillator-1&method=paper&max_iterations=2");
  await expect(settledStatus(page)).toContainText("Iteration limit");
  await expect(page.getByRole("region", { name: "Optimality check" })).toContainText("Dynamics fails");
});

test("an infeasible problem names its conflict, and has no cost", async ({ page }) => {
  // Braking needs a force of 1 + √2.
  await page.goto("#preset=brake&a=2.3");
  await expect(settledStatus(page)).toContainText("Infeasible");
  await expect(settledStatus(page)).not.toContainText(/cost \d/);
  const reason = page.getByRole("region", { name: "Why there is no solution" });
  await expect(reason).toContainText(/lower bound on force from t/);
  await expect(reason).toBeInViewport();
  await expect(page.getByRole("region", { name: "Optimality check" })).toContainText(
    "proof that none exists",
  );

  await slider(page, "a").fill("2.5");
  await expect(settledStatus(page)).toContainText("Solved");
  await expect(reason).toBeHidden();
});

test("an unreachable target names the direction that no control moves", async ({ page }) => {
  await page.goto(linkOf({ ...LEAST_ENERGY, A: "zeros(2,2)", state_names: ["stuck", "pushed"] }));
  await expect(settledStatus(page)).toContainText("Infeasible");
  await expect(page.getByRole("region", { name: "Why there is no solution" })).toContainText(
    /No control moves.*stuck/,
  );
});

test("the unconstrained optimum and a pinned solution are drawn behind, and travel in the link", async ({
  page,
  freshPage,
}) => {
  await openSolved(page, "#preset=bryson-denham&l=0.2");
  await button(page, "Without bounds").click();
  await button(page, "Pin").click();
  await slider(page, "l").fill("0.1");
  await expectCost(page, 4 / 0.9);
  await expect(page).toHaveURL(/preset=bryson-denham&view/);

  const recipient = await freshPage();
  await recipient.goto(page.url());
  for (const reader of [page, recipient]) {
    await expect(reader.getByText(/without bounds, cost (2\.000|1\.9999)/).first()).toBeVisible();
    await expect(reader.getByText(/pinned, cost (2\.240|2\.2399)/).first()).toBeVisible();
  }
  await button(page, "Pin").click();
  await expect(page.getByText(/pinned, cost/)).toHaveCount(0);
});

test("a slider's step restyles a few elements, not the page", async ({ page, browser }) => {
  await openSolved(page, "#preset=oscillator-2");
  await expect(page.getByRole("group", { name: "The problem as mathematics" })).toContainText("minimise");
  await expect(page.getByRole("region", { name: "Optimality check" }).locator("math").first()).toBeAttached();
  await browser.startTracing(page, { categories: ["devtools.timeline"] });
  const steps = 6;
  for (let step = 0; step < steps; step++) {
    const before = await shownCost(page);
    await slider(page, "v0").press("ArrowLeft");
    await expect.poll(() => shownCost(page), { intervals: [10] }).toBeLessThan(before);
  }
  const { traceEvents } = JSON.parse(String(await browser.stopTracing())) as {
    traceEvents: { args?: { elementCount?: number } }[];
  };
  const restyled = traceEvents.flatMap(({ args }) => args?.elementCount ?? []);
  const half = (await page.locator("main *").count()) / 2;
  expect(restyled.length).toBeGreaterThanOrEqual(steps);
  // A font that arrives late restyles everything once.
  expect(restyled.filter((count) => count > half).length).toBeLessThan(steps / 2);
});
