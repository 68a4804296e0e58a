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

function read(path: string): unknown {
  return JSON.parse(readFileSync(new URL(`../../data/${path}.json`, import.meta.url), "utf8"));
}

export const answers = read("answers") as Record<string, Answer>;

export function readCase(name: string): Problem {
  return read(`cases/${name}`) as Problem;
}
