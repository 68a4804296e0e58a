// Repeats a solve and takes the median, by one rule for every solver.

/** One cold solve. */
export interface Sample {
  seconds: number;
  /** `null` when the solver did not report an optimum. */
  cost: number | null;
  iterations?: number;
  /** For ours in wasm: how far the WebAssembly memory, which never shrinks, has grown. */
  memoryBytes?: number;
}

/** A solver that has been given a problem. */
export interface Session {
  solve(): Promise<Sample>;
  close(): Promise<void>;
}

export type Measurement = Sample | "over the cap";

const ROUNDS = 15;
/** A turn has at least one solve. */
const SECONDS_PER_TURN = 0.05;
/** A solver that has used this much time sits out the rounds after its third. */
const ENOUGH_SECONDS = 4;
/** A solve that takes longer than this runs once. Any other first gets a warm-up. */
const SLOW_SECONDS = 2;

/**
 * Gives each session's sample of median time, and closes the sessions. They take turns, so that a change in the
 * machine's speed reaches all alike.
 */
export async function measure(sessions: Session[], cap: number): Promise<Measurement[]> {
  const runs = sessions.map((session) => new Run(session, cap));
  try {
    for (const run of runs) await run.warmUp();
    for (let round = 0; round < ROUNDS; round++) for (const run of runs) await run.takeTurn();
  } finally {
    for (const run of runs) await run.end();
  }
  return runs.map((run) => run.result());
}

class Run {
  private samples: Sample[] = [];
  private spent = 0;
  private isOver = false;

  constructor(
    private readonly session: Session,
    private readonly cap: number,
  ) {}

  async warmUp(): Promise<void> {
    await this.solve();
    if (this.spent > SLOW_SECONDS) await this.end();
    else [this.samples, this.spent] = [[], 0];
  }

  async takeTurn(): Promise<void> {
    if (this.samples.length >= 3 && this.spent > ENOUGH_SECONDS) return;
    const until = this.spent + SECONDS_PER_TURN;
    while (!this.isOver && this.spent < until) await this.solve();
  }

  async end(): Promise<void> {
    if (this.isOver) return;
    this.isOver = true;
    await this.session.close();
  }

  result(): Measurement {
    const seconds = median(this.samples.map((sample) => sample.seconds));
    return this.samples.find((sample) => sample.seconds === seconds) ?? "over the cap";
  }

  private async solve(): Promise<void> {
    const sample = await within(this.cap, this.session.solve());
    this.samples = sample ? [...this.samples, sample] : [];
    this.spent += sample?.seconds ?? this.cap;
    if (!sample) await this.end();
  }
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
