// Hands one problem to one solver: in Chromium, or in a process that solves once for each line it reads.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

import type { JSHandle } from "@playwright/test";

import { hasFixedTime, problemOf } from "./cases.ts";
import type * as InPage from "./in-page.ts";
import type { Lab } from "./lab.ts";
import type { Sample, Session } from "./sampling.ts";

export const TITLES: Record<string, string> = {
  wasm: "lqsplit, wasm",
  native: "lqsplit, native",
  hpipm: "HPIPM",
  piqp: "PIQP",
  clarabel: "Clarabel",
  osqp: "OSQP",
  ipopt: "Ipopt",
  scs: "SCS, wasm",
};

export function isNativePeer(solver: string): boolean {
  return !["wasm", "native", "scs"].includes(solver);
}

/** Every solver gets one thread. The core type, which some machines set, holds OpenBLAS to old kernels. */
const ENVIRONMENT = {
  ...process.env,
  OMP_NUM_THREADS: "1",
  OPENBLAS_NUM_THREADS: "1",
  RAYON_NUM_THREADS: "1",
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
};

const PYTHON = process.env["BENCH_PYTHON"] ?? "python3";
const PEERS = ["-B", "bench/peers/main.py"];

/** A free final time makes no QP. */
export function takes(solver: string, name: string): boolean {
  return hasFixedTime(name) || ["wasm", "native", "ipopt"].includes(solver);
}

/** The coarsest uniform grid whose optimal cost is within the tolerance, or else the finest that was tried. */
export function coarsestGrid(name: string, tolerance: number): { intervals: number; error: number } {
  return JSON.parse(askPeers("grid", name, String(tolerance))) as { intervals: number; error: number };
}

function askPeers(...words: string[]): string {
  return execFileSync(PYTHON, [...PEERS, ...words], {
    encoding: "utf8",
    maxBuffer: Infinity,
    env: ENVIRONMENT,
  });
}

/** Without `intervals`, ours chooses its own mesh. */
export function start(lab: Lab, solver: string, name: string, intervals?: number): Promise<Session> {
  const problem = { ...problemOf(name), solver: intervals === undefined ? {} : { intervals } };
  const peer = [solver, name, String(intervals)];
  switch (solver) {
    case "wasm":
      return inBrowser(lab, (tools) => tools.evaluateHandle(({ ours }, problem) => ours(problem), problem));
    case "typed":
      return inBrowser(lab, (tools) =>
        tools.evaluateHandle(({ oursTyped }, problem) => oursTyped(problem), problem),
      );
    case "scs": {
      const qp = askPeers(...peer);
      return inBrowser(lab, (tools) => tools.evaluateHandle(({ scs }, qp) => scs(qp), qp));
    }
    case "native":
      return inProcess("target/release/examples/bench-native", [JSON.stringify(problem)]);
    default:
      return inProcess(PYTHON, [...PEERS, ...peer]);
  }
}

async function inBrowser(
  lab: Lab,
  prepare: (tools: JSHandle<typeof InPage>) => Promise<JSHandle<() => Sample>>,
): Promise<Session> {
  const page = await lab.newPage();
  await page.goto(`${lab.site.url}blank.html`);
  const solve = await prepare(await lab.instruments(page));
  return { solve: () => solve.evaluate((solve) => solve()), close: () => page.close() };
}

async function inProcess(program: string, parameters: string[]): Promise<Session> {
  const child = spawn(program, parameters, { stdio: ["pipe", "pipe", "inherit"], env: ENVIRONMENT });
  const ended = once(child, "close");
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextLine = async (): Promise<string> => {
    const line = await lines.next();
    if (line.done) throw new Error(`${program} ended early`);
    return line.value;
  };
  await nextLine();
  return {
    async solve() {
      child.stdin.write("\n");
      return JSON.parse(await nextLine()) as Sample;
    },
    async close() {
      child.kill("SIGKILL");
      await ended;
    },
  };
}
