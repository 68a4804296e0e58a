// Loads the WebAssembly on the main thread. Workers are sent a compiled module.
//
// The library is compiled twice, with the same bindings and the same results. The small binary runs the page and
// its first solve. The fast one is too large to wait for, and takes over the workers and the engine when it arrives.

import init, { checkProblem, PlotBoard, PlotCanvas, PlotChart, PlotSolution, solveWithin } from "#wasm";
import fastUrl from "#wasm-binary?url";
import smallUrl from "#wasm-small?url";
import { signal } from "@preact/signals";

/** What runs on the main thread at every step of a drag. The objects of two engines do not mix. */
export interface Engine {
  checkProblem: typeof checkProblem;
  PlotBoard: typeof PlotBoard;
  PlotCanvas: typeof PlotCanvas;
  PlotChart: typeof PlotChart;
  PlotSolution: typeof PlotSolution;
  /** Only the fast binary has it. */
  solveWithin?: typeof solveWithin;
}

export const engine = signal<Engine>({
  checkProblem,
  PlotBoard,
  PlotCanvas,
  PlotChart,
  PlotSolution,
  ...(fastUrl === smallUrl && { solveWithin }),
});

/** The smallest module that needs SIMD: one function type, with a v128 result. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

const BROWSERS = "Chrome 96, Firefox 114, Safari 16.4 or anything later will do.";

let loading: Promise<WebAssembly.Module> | undefined;
let loadingFast: Promise<WebAssembly.Module> | undefined;
let fast: WebAssembly.Module | undefined;

/** Makes `#wasm` usable on this thread. Rejects with a message meant for the user. */
export function loadWasm(): Promise<WebAssembly.Module> {
  loading ??= load().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

/** The best module for a worker that needs no further download. */
export async function workerWasm(): Promise<{ module: WebAssembly.Module; isFast: boolean }> {
  const module = fast ?? (await loadWasm());
  return { module, isFast: module === fast || fastUrl === smallUrl };
}

/** Whether `workerWasm` now gives the fast module. After a failure, the next call tries again. */
export async function loadFastWasm(): Promise<boolean> {
  if (fastUrl === smallUrl) return true;
  try {
    fast = await (loadingFast ??= loadFast());
  } catch {
    loadingFast = undefined;
  }
  return fast !== undefined;
}

async function loadFast(): Promise<WebAssembly.Module> {
  const bindings = import("./fast-engine.ts").catch(() => undefined);
  const module = await WebAssembly.compile(await download(fastUrl));
  // Without it the page is only slower.
  const started = await (await bindings)?.start(module).catch(() => undefined);
  if (started) engine.value = started;
  return module;
}

async function load(): Promise<WebAssembly.Module> {
  if (typeof WebAssembly !== "object") {
    throw new Error(
      "The solver needs WebAssembly, which this browser lacks or has switched off, as lockdown and " +
        `enhanced security modes do. ${BROWSERS}`,
    );
  }
  if (!WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new Error(`The solver needs WebAssembly with SIMD, which this browser lacks. ${BROWSERS}`);
  }
  const bytes = await download(smallUrl);
  try {
    const module = await WebAssembly.compile(bytes);
    await init({ module_or_path: module });
    return module;
  } catch (cause) {
    throw new Error(`This browser could not start the solver (${String(cause)}). ${BROWSERS}`, { cause });
  }
}

/** Not `compileStreaming`, which fails on the many hosts that do not know the type of a .wasm file. */
async function download(url: string): Promise<ArrayBuffer> {
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`HTTP ${String(response.status)}`);
    return await response.arrayBuffer();
  } catch (cause) {
    throw new Error("The solver could not be downloaded. Check the connection and reload the page.", {
      cause,
    });
  }
}
