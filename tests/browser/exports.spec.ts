import type { Solution } from "../../www/solution.ts";
import { expect, test } from "./support/fixtures.ts";
import {
  button,
  expectCost,
  exported,
  field,
  LEAST_ENERGY,
  linkOf,
  openSolved,
} from "./support/workbench.ts";

test("the CSV holds the curves of the closed form", async ({ page }) => {
  await openSolved(page, linkOf({ ...LEAST_ENERGY, title: "Week 3: least energy" }));
  const { name, text } = await exported(page, "Table as CSV");
  expect(name).toBe("week-3-least-energy.csv");

  const [headings, ...rows] = text.trim().split("\n");
  expect(headings).toMatch(/^t,x1,x2,u1,lambda1,lambda2/);
  expect(rows.length).toBeGreaterThan(20);
  for (const row of rows) {
    const [t = NaN, position, , force, costate] = row.split(",").map(Number);
    expect(position).toBeCloseTo(1 - 3 * t ** 2 + 2 * t ** 3, 3);
    expect(force).toBeCloseTo(12 * t - 6, 1);
    expect(costate).toBeCloseTo(12, 2);
  }
});

test("the CSV starts with the mark by which Excel knows UTF-8", async ({ page }) => {
  await openSolved(page, linkOf({ ...LEAST_ENERGY, state_names: ["θ", "Höhe"] }));
  expect((await exported(page, "Table as CSV")).text).toMatch(/^\uFEFFt,x1 \(θ\),x2 \(Höhe\),/);
});

test("the result's JSON is the public result", async ({ page }) => {
  await openSolved(page, "#preset=bryson-denham&l=0.1");
  const result = JSON.parse((await exported(page, "Result as JSON")).text) as Solution;
  expect(result).toMatchObject({ status: "solved", check: { passed: true } });
  expect(result.cost).toBeCloseTo(4 / 0.9, 3);
  expect(result.x).toHaveLength(result.t.length);
  expect(result.x[0]).toEqual([0, 1]);
  expect(result.multipliers.point_masses).toHaveLength(2);
});

test("the problem's JSON opens again", async ({ page }) => {
  await openSolved(page, "#preset=bryson-denham&l=0.2");
  const { name, text } = await exported(page, "Problem as JSON");
  await openSolved(page, "#preset=brake");

  await button(page, "Examples").click();
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Open a file").click(),
  ]);
  await chooser.setFiles({ name, mimeType: "application/json", buffer: Buffer.from(text) });
  await expectCost(page, 2.24);
  await expect(page).toHaveURL(/#preset=bryson-denham&l=0\.2$/);
});

test("the LaTeX states the problem as it stands", async ({ page }) => {
  await openSolved(page, "#preset=bryson-denham&l=0.2");
  const { name, text } = await exported(page, "Problem as LaTeX");
  expect(name).toBe("bryson-denham.tex");
  for (const part of ["\\begin{document}", "\\int_{0}^{1}", "x_{1} \\le l", "l = 0.2", "0 & 1 \\\\ 0 & 0"]) {
    expect(text).toContain(part);
  }
});

test("a result that is out of date cannot be exported, but the problem can", async ({ page }) => {
  await openSolved(page, "#preset=bryson-denham");
  await field(page, "Value of l").fill("oops");
  await button(page, "Export").click();
  for (const label of ["Table as CSV", "Result as JSON", "Plots as PNG", "Plots as SVG"]) {
    await expect(button(page, label)).toBeDisabled();
  }
  await page.keyboard.press("Escape");
  expect((await exported(page, "Problem as JSON")).text).toContain("oops");
});
