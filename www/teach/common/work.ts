/** Hooks that put a component's work on a worker of its own. */

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Input, JobName, Output } from "../../solver/jobs.ts";
import { JobQueue } from "../../solver/queue.ts";
import { Cancelled, JobRunner } from "../../solver/runner.ts";
import { messageOf } from "../../ui/format.ts";

export interface Outcome<T> {
  /** The newest that has arrived, which may answer an earlier input. */
  output?: T | undefined;
  error?: string;
  busy: boolean;
}

/** The output of a job, following its input. A slow job is cut short only for a new `subject`. */
export function useJob<K extends JobName>(
  name: K,
  input: Input<K> | undefined,
  subject?: string,
): Outcome<Output<K>> {
  const queue = useMemo(() => new JobQueue(name), [name]);
  const answer = useSignal<{ key?: string; output?: Output<K>; error?: string }>({});
  const key = JSON.stringify(input ?? null);
  useLayoutEffect(() => {
    if (input === undefined) return;
    queue.add({
      input,
      subject,
      onOutput: (output) => (answer.value = { key, output }),
      onError: (error) => (answer.value = { key, error: messageOf(error) }),
    });
  }, [queue, key]);
  useLayoutEffect(
    () => () => {
      queue.dispose();
    },
    [queue],
  );
  return { ...answer.value, busy: input !== undefined && answer.value.key !== key };
}

/** Runs a job on each input in turn, and gives the outputs so far. It starts again when `subject` changes. */
export function useBatch<K extends JobName>(
  name: K,
  subject: string | undefined,
  inputs: () => Input<K>[],
): { outputs: Output<K>[]; error?: string } {
  const batch = useSignal<{ subject?: string; outputs: Output<K>[]; error?: string }>({
    outputs: [],
  });
  useLayoutEffect(() => {
    if (subject === undefined) return;
    const runner = new JobRunner();
    const work = async (): Promise<void> => {
      let outputs: Output<K>[] = [];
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
