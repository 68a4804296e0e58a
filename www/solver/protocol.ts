/** The messages between the page and a worker. The first one to the worker is the compiled wasm module. */

export interface JobRequest {
  name: string;
  input: unknown;
}

/** An error's own properties do not survive `postMessage`, so they travel beside it. */
export interface ErrorReport {
  name: string;
  message: string;
  details: object;
}

export type JobReply =
  | { kind: "progress"; progress: unknown }
  /** A `bloated` worker holds much memory, which WebAssembly gives back only when the worker ends. */
  | { kind: "done"; output: unknown; bloated: boolean }
  /** The job refused its input, and the worker is still sound. */
  | { kind: "refused"; error: ErrorReport }
  /** The wasm trapped or ran out of memory, and cannot be trusted again. */
  | { kind: "crashed"; error: ErrorReport };
