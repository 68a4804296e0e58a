import { BUDGET_BYTES, visitFirstTime } from "./support/download.ts";
import { expect, test } from "./support/fixtures.ts";

test("the first solved plot needs at most 400 kB gzipped", async ({ page, site }) => {
  const { bytes, total } = await visitFirstTime(page, site);
  await expect(page.getByRole("status")).toContainText("Solved");

  const files = [...bytes.keys()].join(" ");
  expect(files).toMatch(/\.wasm/);
  expect(files).toMatch(/worker/);
  expect(total, JSON.stringify(Object.fromEntries(bytes), null, 2)).toBeLessThanOrEqual(BUDGET_BYTES);
});
