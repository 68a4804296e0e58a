// The command line. xtask/src/bench.rs checks it, documents it and fills in the defaults.

import { parseArgs } from "node:util";

export interface Options {
  parts: string[];
  solvers: string[];
  /** Empty leaves the choice to each part. */
  cases: string[];
  intervals: number[];
  /** The longest that one solve may take, in seconds. */
  cap: number;
  /** Whether the tables go into docs/performance.md. */
  write: boolean;
}

export function readOptions(): Options {
  const list = { type: "string", multiple: true, default: [] as string[] } as const;
  const { values } = parseArgs({
    options: {
      part: list,
      solver: list,
      case: list,
      intervals: list,
      cap: { type: "string" },
      write: { type: "boolean", default: false },
    },
  });
  return {
    parts: values.part,
    solvers: values.solver,
    cases: values.case,
    intervals: values.intervals.map(Number),
    cap: Number(values.cap),
    write: values.write,
  };
}

export function chosenOr<Item>(chosen: Item[], defaults: Item[]): Item[] {
  return chosen.length > 0 ? chosen : defaults;
}
