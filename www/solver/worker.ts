import { initSync } from "#wasm";
import { buffersOf, type FlatSolution } from "../solution.ts";
import { jobs, type JobName } from "./jobs.ts";
import type { JobReply, JobRequest } from "./protocol.ts";

type Job = (input: unknown, report: (progress: unknown) => void) => unknown;

const BLOATED_BYTES = 256 * 2 ** 20;

let memory: WebAssembly.Memory | undefined;

function reply(message: JobReply, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

function run({ name, input }: JobRequest): void {
  try {
    const output = (jobs[name as JobName] as Job)(input, (progress) => {
      reply({ kind: "progress", progress });
    });
    const bloated = name === "solve" && (memory?.buffer.byteLength ?? 0) > BLOATED_BYTES;
    reply({ kind: "done", output, bloated }, name === "solve" ? buffersOf(output as FlatSolution) : []);
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    const refused = error.name === "InputError" || error.name === "Error";
    const details = Object.fromEntries(Object.entries(error));
    reply({
      kind: refused ? "refused" : "crashed",
      error: { name: error.name, message: error.message, details },
    });
  }
}

self.addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | JobRequest>) => {
  if (data instanceof WebAssembly.Module) ({ memory } = initSync({ module: data }));
  else run(data);
});
