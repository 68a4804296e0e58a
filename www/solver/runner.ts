import { loadWasm } from "../wasm.ts";
import type { Input, JobName, Output, Progress } from "./jobs.ts";
import type { JobReply, JobRequest } from "./protocol.ts";
// Inline, because a sandboxed frame may not start a worker from a file, and a redeploy would take the file away.
import SolverWorker from "./worker.ts?worker&inline";

interface Task {
  request: JobRequest;
  onProgress(progress: unknown): void;
  resolve(output: unknown): void;
  reject(error: Error): void;
}

export class Cancelled extends Error {
  override name = "Cancelled";
}

/** The worker trapped, ran out of memory or could not start. */
export class WorkerFailure extends Error {
  override name = "WorkerFailure";
}

/** Runs jobs in order on a worker of its own, which it replaces after a cancel or a crash. */
export class JobRunner {
  private worker: Promise<Worker> | undefined;
  /** The worker answers in order, so every reply is for the first of these. */
  private tasks: Task[] = [];

  run<K extends JobName>(
    name: K,
    input: Input<K>,
    onProgress?: (progress: Progress<K>) => void,
  ): Promise<Output<K>> {
    return new Promise((resolve, reject) => {
      const task: Task = {
        request: { name, input },
        onProgress: onProgress ?? (() => undefined),
        resolve,
        reject,
      };
      this.tasks.push(task);
      this.send(task);
    });
  }

  /** Rejects every unfinished job with `Cancelled`. Wasm cannot be interrupted, so this ends the worker. */
  cancel(): void {
    this.stop(new Cancelled("Cancelled"));
  }

  private send(task: Task): void {
    const worker = (this.worker ??= this.start());
    worker
      .then((started) => {
        started.postMessage(task.request);
      })
      .catch((error: unknown) => {
        if (this.worker === worker) this.stop(new WorkerFailure(String(error)));
      });
  }

  private start(): Promise<Worker> {
    const starting: Promise<Worker> = loadWasm().then((module) => {
      const worker = new SolverWorker();
      worker.addEventListener("message", ({ data }: MessageEvent<JobReply>) => {
        if (this.worker === starting) this.receive(data);
      });
      worker.addEventListener("error", (event) => {
        event.preventDefault();
        if (this.worker === starting)
          this.stop(new WorkerFailure(event.message || "the worker did not start"));
      });
      worker.postMessage(module);
      return worker;
    });
    return starting;
  }

  private receive(reply: JobReply): void {
    switch (reply.kind) {
      case "progress":
        this.tasks[0]?.onProgress(reply.progress);
        break;
      case "done":
        this.tasks.shift()?.resolve(reply.output);
        if (reply.bloated && this.tasks.length === 0) this.cancel();
        break;
      case "refused": {
        const { name, message, details } = reply.error;
        this.tasks.shift()?.reject(Object.assign(new Error(message), details, { name }));
        break;
      }
      case "crashed":
        this.stop(new WorkerFailure(reply.error.message));
    }
  }

  private stop(reason: Error): void {
    this.worker?.then(
      (worker) => {
        worker.terminate();
      },
      () => undefined,
    );
    this.worker = undefined;
    for (const task of this.tasks.splice(0)) task.reject(reason);
  }
}
