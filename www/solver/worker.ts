import { initSync } from "#wasm";
import { buffersOf, type FlatSolution } from "../solution.ts";
import { jobs, type Jobs } from "./jobs.ts";
import type { JobReply, JobRequest } from "./protocol.ts";

type Job = (input: unknown, report: (progress: unknown) => void) => unknown;

function reply(message: JobReply, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

function run({ name, input }: JobRequest): void {
  try {
    const output = (jobs[name as keyof Jobs] as Job)(input, (progress) => {
      reply({ kind: "progress", progress });
    });
    reply({ kind: "done", output }, name === "solve" ? buffersOf(output as FlatSolution) : []);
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
  if (data instanceof WebAssembly.Module) initSync({ module: data });
  else run(data);
});
