// The part of the benchmark that runs in Chromium. It is served beside the site, so it imports only types.

import type * as Api from "../www/api/lqsplit.ts";
import type { SolutionOf } from "../www/solution.ts";
import type { Sample } from "./sampling.ts";

async function load<Module>(path: string): Promise<Module> {
  return (await import(path)) as Module;
}

/** Ours through the public API: a problem object in, a result with rows out. */
export async function ours(problem: Api.Problem): Promise<() => Sample> {
  const { init, solve } = await load<typeof Api>("./pkg/lqsplit.js");
  return sampler((await init()).memory, () => solve(problem));
}

/** The same, once on each problem. */
export async function oursOnEach(problems: Api.Problem[]): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const problem of problems) samples.push((await ours(problem))());
  return samples;
}

/** Milliseconds for each of so many closed loops through the public API. */
export async function closedLoops(
  problem: Api.Problem,
  scenario: Api.Scenario,
  runs: number,
): Promise<number[]> {
  const { init, simulate } = await load<typeof Api>("./pkg/lqsplit.js");
  await init();
  return Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status, message } = simulate(problem, scenario);
    if (status !== "solved") throw new Error(message);
    return performance.now() - start;
  });
}

/** The same with typed arrays out. */
export async function oursTyped(problem: Api.Problem): Promise<() => Sample> {
  const { init, solveTyped } = await load<typeof Api>("./pkg/lqsplit.js");
  return sampler((await init()).memory, () => solveTyped(problem));
}

function sampler(memory: WebAssembly.Memory, solve: () => SolutionOf<unknown, unknown>): () => Sample {
  const bytesAtRest = memory.buffer.byteLength;
  return () => {
    const start = performance.now();
    const result = solve();
    return {
      seconds: (performance.now() - start) / 1000,
      cost: result.status === "solved" ? result.cost : null,
      iterations: result.iterations,
      memoryBytes: memory.buffer.byteLength - bytesAtRest,
    };
  };
}

interface Scs {
  ScsSettings: new () => object;
  setDefaultSettings(settings: object): void;
  solve(data: object, cone: object, settings: object): { info: { pobj: number }; statusVal: number };
}

/** What peers/main.py prints. */
interface ScsProblem {
  data: object;
  cone: object;
  costScale: number;
  fixedCost: number;
}

export async function scs(json: string): Promise<() => Sample> {
  const { data, cone, costScale, fixedCost } = JSON.parse(json) as ScsProblem;
  const solver = await (await load<{ default(): Promise<Scs> }>("./scs/scs.mjs")).default();
  const settings = new solver.ScsSettings();
  solver.setDefaultSettings(settings);
  Object.assign(settings, { epsAbs: 1e-6, epsRel: 1e-6, maxIters: 1e7, verbose: 0 });
  return () => {
    const start = performance.now();
    const { info, statusVal } = solver.solve(data, cone, settings);
    return {
      seconds: (performance.now() - start) / 1000,
      cost: statusVal === 1 ? costScale * (info.pobj + fixedCost) : null,
    };
  };
}

/** Milliseconds from a slider's input event. */
export interface Response {
  /** Until the main thread has the result. */
  solved: number;
  /** Until the page has drawn it. */
  drawn: number;
  /** Until the frame with that drawing has been laid out and painted. */
  painted: number;
}

/** Moves a slider one step at a time, out from its value and back, waiting for the plots after each. */
export async function sweep(slider: HTMLInputElement, drawnMark: string, moves: number): Promise<Response[]> {
  const [min, max, home] = [Number(slider.min), Number(slider.max), Number(slider.value)];
  const step = Math.max(Number(slider.step) || 0, (max - min) / 200) * (home < (min + max) / 2 ? 1 : -1);
  const responses: Response[] = [];
  for (let move = 1; move <= moves; move++) {
    await new Promise((resolve) => setTimeout(resolve, 10));
    slider.value = String(home + step * Math.min(move, moves - move));
    responses.push(
      await respond(drawnMark, () => slider.dispatchEvent(new Event("input", { bubbles: true }))),
    );
  }
  return responses;
}

function respond(drawnMark: string, act: () => void): Promise<Response> {
  return new Promise((resolve) => {
    const start = performance.now();
    // An observer of marks would be told only after the frame in question.
    performance.mark = (name, options) => {
      if (name === drawnMark) {
        Reflect.deleteProperty(performance, "mark");
        const solved = (options?.detail as number) - start;
        const drawn = performance.now() - start;
        afterPaint(() => resolve({ solved, drawn, painted: performance.now() - start }));
      }
      return Performance.prototype.mark.call(performance, name, options);
    };
    act();
  });
}

/** A message posted from an animation frame arrives once that frame has been painted. */
function afterPaint(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = callback;
  requestAnimationFrame(() => port2.postMessage(null));
}
