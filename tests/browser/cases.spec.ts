// Every case of tests/data, solved by the WebAssembly in Chromium at default settings.

import type { JSHandle } from "@playwright/test";

import type * as Api from "../../www/api/lqsplit.ts";
import { answers, readCase, readSuite } from "./support/cases.ts";
import { expect, test } from "./support/fixtures.ts";
import { importPackage } from "./support/package.ts";

async function solveIn(lqsplit: JSHandle<typeof Api>, problem: Api.Problem): Promise<Api.Solution> {
  // One string crosses from the page much faster than thousands of arrays.
  const json = await lqsplit.evaluate(async ({ init, solve }, problem) => {
    await init();
    return JSON.stringify(solve(problem));
  }, problem);
  return JSON.parse(json);
}

/** Relative to the largest number that is wanted, if any is. */
function expectClose(what: string, found: number[], wanted: number | number[] | undefined, share: number) {
  if (wanted === undefined) return;
  const numbers = [wanted].flat();
  const error = Math.max(...numbers.map((number, i) => Math.abs(found[i] - number)));
  expect.soft(error, what).toBeLessThanOrEqual(share * Math.max(...numbers.map(Math.abs)) + 1e-9);
}

function interpolate(t: number[], rows: number[][], time: number, component: number): number {
  const after = t.findIndex((node) => node >= time);
  const share = (time - t[after - 1]) / (t[after] - t[after - 1]);
  return (1 - share) * rows[after - 1][component] + share * rows[after][component];
}

test("all 25 cases agree with their answers", async ({ page, site }) => {
  expect(Object.keys(answers)).toHaveLength(25);
  const lqsplit = await importPackage(page, site);

  for (const [name, { status, cost, peak, samples }] of Object.entries(answers)) {
    const result = await solveIn(lqsplit, readCase(name));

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

test("all 34 classics agree with their answers", async ({ page, site }) => {
  const cases = readSuite("classics");
  expect(cases).toHaveLength(34);
  const lqsplit = await importPackage(page, site);

  for (const { name, problem, want } of cases) {
    const { status, message, warnings, cost, t, x, junctions } = await solveIn(lqsplit, problem);
    expect.soft((want.status ?? "solved").split(" or "), `${name}: ${message}`).toContain(status);
    if (status !== "solved") continue;
    if (!want.may_warn) expect.soft(warnings, `${name}: the warnings`).toEqual([]);
    expectClose(`${name}: the cost`, [cost], want.cost, want.tolerance ?? 1e-6);
    expectClose(`${name}: the final time`, [t.at(-1)], want.tf, 1e-4);
    expectClose(`${name}: the end`, x.at(-1), want.x_end, 1e-2);

    if (!want.junctions) continue;
    const times = junctions.map(({ time }) => time);
    const notAmong = (these: number[], those: number[]) =>
      these.filter((a) => !those.some((b) => Math.abs(a - b) <= 2e-4 * (t.at(-1) - t[0])));
    expect.soft(notAmong(want.junctions, times), `${name}: missing junctions`).toEqual([]);
    expect.soft(notAmong(times, want.junctions), `${name}: extra junctions`).toEqual([]);
  }
});
