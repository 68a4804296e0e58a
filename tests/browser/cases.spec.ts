// Every case of tests/data, solved by the WebAssembly in Chromium at default settings.

import { answers, readCase } from "./support/cases.ts";
import { expect, test } from "./support/fixtures.ts";
import { importPackage } from "./support/package.ts";

function interpolate(t: number[], rows: number[][], time: number, component: number): number {
  const after = t.findIndex((node) => node >= time);
  const share = (time - t[after - 1]) / (t[after] - t[after - 1]);
  return (1 - share) * rows[after - 1][component] + share * rows[after][component];
}

test("all 25 cases agree with their answers", async ({ page, site }) => {
  expect(Object.keys(answers)).toHaveLength(25);
  const lqsplit = await importPackage(page, site);

  for (const [name, { status, cost, peak, samples }] of Object.entries(answers)) {
    // One string crosses from the page much faster than thousands of arrays.
    const json = await lqsplit.evaluate(async ({ init, solve }, problem) => {
      await init();
      return JSON.stringify(solve(problem));
    }, readCase(name));
    const result = JSON.parse(json);

    expect.soft(result.status, `${name}: ${result.message}`).toBe(status);
    if (status !== "solved" || result.status !== "solved") continue;
    expect.soft(result.check.passed, `${name}: the optimality check`).toBe(true);
    expect.soft(Math.abs(result.cost / cost - 1), `${name}: the cost`).toBeLessThanOrEqual(2e-6);

    const misses = (curve: "x" | "u", component: number, share: number) =>
      samples.t.filter((time, k) => {
        const error = interpolate(result.t, result[curve], time, component) - samples[curve][k][component];
        return !(Math.abs(error) <= share * peak[curve][component]);
      });
    for (const i of peak.x.keys()) expect.soft(misses("x", i, 0.002), `${name}: state ${i}`).toEqual([]);
    // A sample can fall on a corner of the control.
    for (const i of peak.u.keys()) {
      expect.soft(misses("u", i, 0.01).length, `${name}: control ${i}`).toBeLessThanOrEqual(2);
    }
  }
});
