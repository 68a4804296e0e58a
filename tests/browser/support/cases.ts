// The problems of tests/data, and their answers.

import { readFileSync } from "node:fs";

import type { Problem } from "../../../www/api/problem.ts";
import type { Status } from "../../../www/solution.ts";

export interface Answer {
  status: Status;
  cost?: number;
  peak?: { x: number[]; u: number[] };
  samples?: { t: number[]; x: number[][]; u: number[][] };
}

/** A line of a suite. tests/data/README.md has the rule. */
export interface SuiteCase {
  name: string;
  problem: Problem;
  want: {
    status?: string;
    cost?: number;
    tolerance?: number;
    may_warn?: boolean;
    tf?: number;
    junctions?: number[];
    x_end?: number[];
  };
}

function text(file: string): string {
  return readFileSync(new URL(`../../data/${file}`, import.meta.url), "utf8");
}

function read(path: string): unknown {
  return JSON.parse(text(`${path}.json`));
}

export const answers = read("answers") as Record<string, Answer>;

export function readCase(name: string): Problem {
  return read(`cases/${name}`) as Problem;
}

export function readSuite(name: string): SuiteCase[] {
  const lines = text(`${name}.jsonl`).trim().split("\n");
  return lines.map((line) => JSON.parse(line) as SuiteCase);
}
