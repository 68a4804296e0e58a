// The problems on which ours meets the peers. answers.json has each one's optimal cost, and the suite that holds it.

import { readFileSync } from "node:fs";

import { readCase, readSuite } from "../tests/browser/support/cases.ts";
import type { Problem } from "../www/api/problem.ts";

const ANSWERS = JSON.parse(readFileSync("bench/answers.json", "utf8")) as Record<
  string,
  { cost: number; suite?: string }
>;

export const CASES = Object.keys(ANSWERS);
export const PAPER_CASES = ["oscillator-1", "oscillator-2", "spring-mass-1", "spring-mass-2"];

export function problemOf(name: string): Problem {
  const suite = ANSWERS[name]?.suite;
  const line = suite === undefined ? undefined : readSuite(suite).find((line) => line.name === name);
  return line?.problem ?? readCase(name);
}

export function hasFixedTime(name: string): boolean {
  return problemOf(name).tf !== null;
}

/** Relative, and NaN for a solver that found no optimum. */
export function costError(cost: number | null, name: string): number {
  return Math.abs((cost ?? NaN) / (ANSWERS[name]?.cost ?? NaN) - 1);
}
