import { loadFastWasm, workerWasm } from "../wasm.ts";
import type { Jobs } from "./jobs.ts";
import type { JobReply, JobRequest } from "./protocol.ts";
import SolverWorker from "./worker.ts?worker";

/** How long a first solve may go on after its first report before the fast binary is sent for. */
const PATIENCE_MS = 500;

/** Tests and the benchmark wait for this mark. */
const FAST_MARK = "lqsplit:fast";

type Input<K extends keyof Jobs> = Parameters<Jobs[K]>[0];
type Progress<K extends keyof Jobs> = Jobs[K] extends (
  input: never,
  report: (progress: infer P) => void,
) => unknown
  ? P
  : never;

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

  run<K extends keyof Jobs>(
    name: K,
    input: Input<K>,
    onProgress?: (progress: Progress<K>) => void,
  ): Promise<ReturnType<Jobs[K]>> {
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
    const starting: Promise<Worker> = workerWasm().then(({ module, isFast }) => {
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
      if (isFast) performance.mark(FAST_MARK);
      else void this.upgrade(worker, starting);
      return worker;
    });
    return starting;
  }

  /** Moves the unfinished jobs to a worker with the fast binary, without delaying the first result for it. */
  private async upgrade(worker: Worker, current: Promise<Worker>): Promise<void> {
    await new Promise((resolve) => {
      // Only a solve tells when it is slow.
      if (this.tasks.some(({ request }) => request.name !== "solve")) resolve(undefined);
      worker.addEventListener("message", ({ data }: MessageEvent<JobReply>) => {
        setTimeout(resolve, data.kind === "progress" ? PATIENCE_MS : 0);
      });
    });
    if (!(await loadFastWasm()) || this.worker !== current) return;
    worker.terminate();
    this.worker = this.start();
    for (const task of this.tasks) this.send(task);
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
