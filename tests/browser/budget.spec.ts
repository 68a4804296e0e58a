// The first plot comes from the small binary, and the fast one takes over unnoticed.

import { BUDGET_BYTES, FAST_BINARY, untilFast, visitFirstTime } from "./support/download.ts";
import { expect, test } from "./support/fixtures.ts";
import { expectCost, exportedNumbers, field, openSolved, settledStatus } from "./support/workbench.ts";

test("the first solved plot needs at most 400 kB gzipped", async ({ page, site, expectedErrors }) => {
  // A slow machine would send for it while it waits. Refusing it shows that the plot does not need it.
  expectedErrors.push(FAST_BINARY);
  await page.route(FAST_BINARY, (route) => route.abort());
  const { bytes, total } = await visitFirstTime(page, site);
  await expect(page.getByRole("status")).toContainText("Solved");

  const files = [...bytes.keys()].join(" ");
  expect(files).toMatch(/\.wasm/);
  expect(files).toMatch(/worker/);
  expect(total, JSON.stringify(Object.fromEntries(bytes), null, 2)).toBeLessThanOrEqual(BUDGET_BYTES);
});

for (const link of ["oscillator-1&method=paper", "spring-mass-2", "tracking", "machine-tool"]) {
  test(`both binaries give the same numbers on ${link}`, async ({
    page,
    site,
    freshPage,
    expectedErrors,
  }) => {
    expectedErrors.push(FAST_BINARY);
    await page.route(FAST_BINARY, (route) => route.abort());
    await openSolved(page, `#preset=${link}`);

    const other = await freshPage();
    await openSolved(other, `${site.url}#preset=least-energy`);
    await untilFast(other);
    await other.evaluate((link) => (location.hash = `preset=${link}`), link);
    await expect(settledStatus(other)).toHaveText(await settledStatus(page).textContent());
    expect(await exportedNumbers(other)).toEqual(await exportedNumbers(page));
  });
}

test("a solve that is under way moves to the fast binary", async ({ page }) => {
  // The first worker reports progress and never ends.
  await page.addInitScript(() => {
    const workers: Worker[] = [];
    const progress = { iterations: 1, intervals: 1000, residual: 1 };
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      workers.push(this);
      if (workers[0] !== this) post.call(this, message);
      else this.dispatchEvent(new MessageEvent("message", { data: { kind: "progress", progress } }));
    };
  });
  await page.goto("#preset=bryson-denham&l=0.1");
  await expectCost(page, 4 / 0.9);
  await field(page, "Value of l").fill("0.125");
  await expectCost(page, 4 / (9 * 0.125));
});
