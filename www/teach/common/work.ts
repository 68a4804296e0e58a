/** Hooks that put a component's work on a worker of its own. */

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Jobs } from "../../solver/jobs.ts";
import { Cancelled, JobRunner } from "../../solver/runner.ts";
import { messageOf } from "../../ui/format.ts";

/** How long work on a problem may go on once another problem is waiting. */
const PATIENCE_MS = 400;

export interface Outcome<T> {
  /** The newest that has arrived, which may answer an earlier input. */
  output?: T | undefined;
  error?: string;
  busy: boolean;
}

/** Runs one job at a time and keeps only the newest waiting. */
class Queue {
  private readonly runner = new JobRunner();
  private running: string | undefined;
  private waiting: { subject: string; job: (runner: JobRunner) => Promise<void> } | undefined;
  private impatience: ReturnType<typeof setTimeout> | undefined;

  get hasWaiting(): boolean {
    return this.waiting !== undefined;
  }

  add(subject: string, job: (runner: JobRunner) => Promise<void>): void {
    this.waiting = { subject, job };
    if (this.running === undefined) {
      void this.drain();
    } else if (this.running !== subject) {
      this.impatience ??= setTimeout(() => {
        this.runner.cancel();
      }, PATIENCE_MS);
    }
  }

  stop(): void {
    this.waiting = undefined;
    this.runner.cancel();
  }

  private async drain(): Promise<void> {
    while (this.waiting) {
      const { subject, job } = this.waiting;
      [this.running, this.waiting] = [subject, undefined];
      await job(this.runner);
      clearTimeout(this.impatience);
      this.running = this.impatience = undefined;
    }
  }
}

/**
 * The output of a job, following its input. A slow job is cut short only for a new `subject`, since that loses
 * what the worker has kept.
 */
export function useJob<K extends keyof Jobs>(
  name: K,
  input: Parameters<Jobs[K]>[0] | undefined,
  subject?: string,
): Outcome<ReturnType<Jobs[K]>> {
  const queue = useMemo(() => new Queue(), []);
  const answer = useSignal<{ key?: string; output?: ReturnType<Jobs[K]>; error?: string }>({});
  const key = JSON.stringify(input ?? null);
  useLayoutEffect(() => {
    if (input === undefined) return;
    queue.add(subject ?? key, async (runner) => {
      try {
        answer.value = { key, output: await runner.run(name, input) };
      } catch (error) {
        if (!(error instanceof Cancelled || queue.hasWaiting))
          answer.value = { key, error: messageOf(error) };
      }
    });
  }, [key]);
  useLayoutEffect(
    () => () => {
      queue.stop();
    },
    [queue],
  );
  return { ...answer.value, busy: input !== undefined && answer.value.key !== key };
}

/** Runs a job on each input in turn, and gives the outputs so far. It starts again when `subject` changes. */
export function useBatch<K extends keyof Jobs>(
  name: K,
  subject: string | undefined,
  inputs: () => Parameters<Jobs[K]>[0][],
): { outputs: ReturnType<Jobs[K]>[]; error?: string } {
  const batch = useSignal<{ subject?: string; outputs: ReturnType<Jobs[K]>[]; error?: string }>({
    outputs: [],
  });
  useLayoutEffect(() => {
    if (subject === undefined) return;
    const runner = new JobRunner();
    const work = async (): Promise<void> => {
      let outputs: ReturnType<Jobs[K]>[] = [];
      try {
        for (const input of inputs()) {
          outputs = [...outputs, await runner.run(name, input)];
          batch.value = { subject, outputs };
        }
      } catch (error) {
        if (!(error instanceof Cancelled)) batch.value = { subject, outputs, error: messageOf(error) };
      }
    };
    // A slider that is still moving should not start a worker at each of its stops.
    const timer = setTimeout(() => void work(), 100);
    return () => {
      clearTimeout(timer);
      runner.cancel();
    };
  }, [subject]);
  return batch.value.subject === subject ? batch.value : { outputs: [] };
}
