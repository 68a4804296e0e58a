import type { Page } from "@playwright/test";

import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { expectNoSidewaysScroll, PHONE } from "./support/phone.ts";
import { expectDrawn } from "./support/teaching.ts";
import { button } from "./support/workbench.ts";

const SLOW = { timeout: 500_000 };

async function rowsOf(page: Page, table: string): Promise<string[][]> {
  const rows = await page.getByRole("table", { name: table }).locator("tbody tr").all();
  return Promise.all(rows.map((row) => row.locator("td").allInnerTexts()));
}

const valueOf = (cell = ""): number => parseFloat(cell.replace("−", "-"));

test("the three figures are redrawn, each behind a link", async ({ page }) => {
  await page.goto("#paper");
  await expectDrawn(page);
  await expect(page.getByRole("status")).toContainText("cap of 200 iterations, cost 0.311267");
  await expect(page.locator("canvas")).toHaveCount(4);
  await expectAccessible(page);

  await button(page, "Fig. 2").click();
  await button(page, "Automatic in front").click();
  // The optimum from the inferred start, by an independent prototype.
  await expect(page.getByRole("status")).toContainText("Solved, cost 1.301");
  await expect(page.getByRole("region", { name: "The start of the two masses" })).toContainText(
    "our inference",
  );
  await expectAccessible(page);
  await button(page, "Paper’s method in front").click();
  await button(page, "Printed start").click();
  await expect(page.getByRole("status")).toContainText("cost 3.82896");
  await button(page, "Automatic in front").click();
  await expect(page.getByRole("status")).toContainText("Solved, cost 3.524");
  await expect(page).toHaveURL(/#paper&part=figure-2&front=auto&start=printed$/);

  await page.goto("#paper&part=figure-3");
  await expectDrawn(page);
  await expect(page.getByRole("status")).toContainText("peaks at 0.7");
  await expectAccessible(page);
});

test("the tables are recomputed beside the print, on the finest grid when asked", async ({ page }) => {
  test.setTimeout(900_000);
  await page.goto("#paper&part=tables");
  await expect(page.getByRole("status")).toContainText("All 16 solves", SLOW);
  const curves = await rowsOf(page, "Table 2");
  expect(curves.map((row) => valueOf(row[0]))).toEqual([
    7.9e-3, 1.4e-2, 2.3e-2, 7.1e-2, 7.8e-4, 1.3e-3, 2.2e-3, 2.4e-2,
  ]);
  // Those of an independent prototype, with the two masses at their inferred start.
  expect(curves.map((row) => valueOf(row[1]))).toEqual([
    7.7e-3, 1.4e-2, 2.2e-2, 6.9e-2, 7.6e-4, 1.3e-3, 2.2e-3, 2.5e-2,
  ]);
  for (const row of curves) expect(valueOf(row[2])).toBeLessThan(valueOf(row[1]) / 10);
  expect((await rowsOf(page, "Table 3"))[3]?.[1]).toContain("†");
  await expectAccessible(page);

  await button(page, "Also run N = 10⁵").click();
  await expect(page.getByRole("status")).toContainText("All 24 solves", SLOW);
  const finest = (await rowsOf(page, "Table 2")).slice(8);
  expect(valueOf(finest[0]?.[1]) / 7.7e-5).toBeCloseTo(1, 1);
  expect(finest.flat().map(valueOf).filter(Number.isNaN)).toEqual([]);
});

test("the conjecture's α stands beside γ/(1 − γ)", async ({ freshPage, site }) => {
  const page = await freshPage({ ...PHONE, colorScheme: "dark" });
  await page.goto(`${site.url}#paper&part=conjecture`);
  await expect(page.getByRole("rowheader", { name: "PSM 2" }).first()).toBeVisible();
  const rows = await rowsOf(page, "α from each junction");
  expect(new Set(rows.map((row) => row[3]))).toEqual(new Set(["1.50000", "19.0000", "1.22222"]));
  for (const row of rows) expect(valueOf(row[2]) / valueOf(row[3])).toBeCloseTo(1, 1);
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
});
