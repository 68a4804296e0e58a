// The public JavaScript API, built into dist/pkg/. What is exported here must keep working for ever.

import initBindings, {
  gainsOf,
  initSync as initBindingsSync,
  simulateRun,
  solveFlat,
  solveInRows,
} from "#wasm";

import type { Gains, Run, Scenario } from "../feedback.ts";
import { ROWS } from "../rows.ts";
import type { FlatSolution, Solution } from "../solution.ts";
import { asText, type Problem } from "./problem.ts";

export type {
  Breach,
  Gains,
  HiddenMode,
  Kick,
  Plan,
  Pole,
  Run,
  RunEvent,
  Scenario,
  Steady,
  Structure,
} from "../feedback.ts";
export type {
  Constraint,
  Entry,
  Matrix,
  Parameter,
  Problem,
  Settings,
  TimeRange,
  Vector,
} from "./problem.ts";
export type {
  ActiveInterval,
  Check,
  Condition,
  Conflict,
  ControlArc,
  FlatSeries,
  FlatSolution,
  Jump,
  Junction,
  PointMass,
  Solution,
  Status,
} from "../solution.ts";

/** What `solve`, `gains` and `simulate` throw for bad input. */
export interface InputError extends Error {
  name: "InputError";
  /** The key at fault, such as `"A"` or `"solver.gamma"`; empty for the problem as a whole. */
  field: string;
}

/** The contents of lqsplit_bg.wasm, compiled or not. */
export type Binary = BufferSource | WebAssembly.Module;

/** The binary, or where to fetch it. */
export type Source = Binary | string | URL | Request | Response;

/** The loaded WebAssembly. */
export interface Instance {
  /** It grows to fit the largest problem so far, and never shrinks. */
  readonly memory: WebAssembly.Memory;
}

let instance: Instance | undefined;

/** Loads the WebAssembly, by default from lqsplit_bg.wasm beside this file. */
export async function init(
  source?: Source | Promise<Source> | { module_or_path?: Source | Promise<Source> },
): Promise<Instance> {
  if (instance) return instance;
  const given = (isOptions(source) ? source["module_or_path"] : source) as Source | undefined;
  const { memory } = await initBindings({ module_or_path: given ?? readBinary() ?? binaryUrl() });
  return (instance = { memory });
}

export default init;

/** Loads the WebAssembly from its bytes or from a compiled module, without waiting. */
export function initSync(binary: Binary | { module: Binary }): Instance {
  const { memory } = initBindingsSync({ module: isOptions(binary) ? (binary["module"] as Binary) : binary });
  return (instance = { memory });
}

/**
 * Solves a problem, given as an object or as JSON text. Outside Node, call `init` or `initSync` first.
 *
 * Not converging, infeasibility and a cost with no lower bound are statuses of the result.
 * @throws {InputError} for bad input.
 */
export function solve(problem: Problem | string): Solution {
  requireLoaded("solve");
  return solveInRows(asText(problem), ROWS);
}

/** The same, with a `Float64Array` for each long list. On a large grid that takes less time and memory. */
export function solveTyped(problem: Problem | string): FlatSolution {
  requireLoaded("solveTyped");
  return solveFlat(asText(problem));
}

/**
 * The optimal feedback without bounds and end conditions, its steady state, and the plant's structure.
 * @throws {InputError} for bad input, and for an R that has no inverse.
 */
export function gains(problem: Problem | string): Gains {
  requireLoaded("gains");
  return gainsOf(asText(problem));
}

/**
 * Runs a controller in closed loop on the problem's plant.
 * @throws {InputError} for bad input.
 */
export function simulate(problem: Problem | string, scenario: Scenario): Run {
  requireLoaded("simulate");
  return simulateRun(asText(problem), asText(scenario));
}

function requireLoaded(caller: string): void {
  if (instance) return;
  const binary = readBinary();
  if (!binary) throw new Error(`lqsplit is not loaded yet: call \`await init()\` before \`${caller}\`.`);
  initSync(binary);
}

function isOptions(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function binaryUrl(): URL {
  return new URL(/* @vite-ignore */ "./lqsplit_bg.wasm", import.meta.url);
}

interface NodeGlobals {
  process?: { getBuiltinModule?(name: "node:fs"): { readFileSync(path: URL): Uint8Array<ArrayBuffer> } };
}

/** Node cannot fetch a file, but can read it. */
function readBinary(): Binary | undefined {
  const url = binaryUrl();
  if (url.protocol !== "file:") return undefined;
  return (globalThis as NodeGlobals).process?.getBuiltinModule?.("node:fs").readFileSync(url);
}
