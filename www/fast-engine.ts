// A second copy of the bindings, for the fast binary's instance on the main thread.

import init, { checkProblem, PlotBoard, PlotCanvas, PlotChart, PlotSolution, solveWithin } from "#wasm-again";
import type { Engine } from "./wasm.ts";

export async function start(module: WebAssembly.Module): Promise<Engine> {
  await init({ module_or_path: module });
  return { checkProblem, PlotBoard, PlotCanvas, PlotChart, PlotSolution, solveWithin };
}
