// Repeats a solve and takes the median, by one rule for every solver.

/** One cold solve. */
export interface Sample {
  seconds: number;
  /** `null` when the solver did not report an optimum. */
  cost: number | null;
  iterations?: number;
  /** For ours in wasm: the part spent in the solver, without reading the problem or building the result. */
  solverSeconds?: number;
  /** For ours in wasm: how far the WebAssembly memory, which never shrinks, has grown. */
  memoryBytes?: number;
}

/** A solver that has been given a problem. */
export interface Session {
  solve(): Promise<Sample>;
  close(): Promise<void>;
}

export type Measurement = Sample | "over the cap";

const SECONDS_PER_MEASUREMENT = 0.7;
const MOST_SAMPLES = 101;
/** A solve that takes longer than this runs once. Any other gets a warm-up and at least three samples. */
const SLOW_SECONDS = 2;

/** Gives the sample of median time, and closes the session. */
export async function measure(session: Session, cap: number): Promise<Measurement> {
  const samples: Sample[] = [];
  try {
    const first = await within(cap, session.solve());
    if (!first || first.seconds > SLOW_SECONDS) return first ?? "over the cap";
    let spent = 0;
    while (samples.length < 3 || (spent < SECONDS_PER_MEASUREMENT && samples.length < MOST_SAMPLES)) {
      const sample = await within(cap, session.solve());
      if (!sample) return "over the cap";
      samples.push(sample);
      spent += sample.seconds;
    }
  } finally {
    await session.close();
  }
  const seconds = median(samples.map((sample) => sample.seconds));
  return samples.find((sample) => sample.seconds === seconds) as Sample;
}

/** Of an even number, the upper of the middle two. */
export function median(values: number[]): number {
  return quantile(values, 0.5);
}

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)] ?? NaN;
}

async function within<Value>(seconds: number, work: Promise<Value>): Promise<Value | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<undefined>(
    (resolve) => (timer = setTimeout(resolve, seconds * 1000, undefined)),
  );
  return Promise.race([work, timeout]).finally(() => clearTimeout(timer));
}
