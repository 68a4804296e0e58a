import { computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals";
import type { Overlay } from "../plots/types.ts";
import { withKey } from "../problem/document.ts";
import type { FlatSolution } from "../solution.ts";
import { JobQueue } from "../solver/queue.ts";
import type { Session } from "../workbench/session.ts";

type Solved = Pick<Overlay, "problem" | "solution">;

/** The solution of a second problem to draw behind the session's, from a worker of its own so as not to delay it. */
export function solveBeside(
  session: Session,
  text: ReadonlySignal<string | undefined>,
  canDraw: (solution: FlatSolution) => boolean,
  onFailure: (reason: string) => void,
): ReadonlySignal<Solved | undefined> {
  const solver = new JobQueue("solve");
  const latest = signal<Solved | undefined>(undefined);
  let asked: string | undefined;

  function ask(wanted: string | undefined): void {
    asked = wanted;
    const result = session.result.peek();
    if (wanted === undefined || wanted === result?.text) {
      solver.cancel();
      const isDrawn = wanted !== undefined && result && canDraw(result.solution);
      latest.value = isDrawn ? { problem: wanted, solution: result.solution } : undefined;
      return;
    }
    const fail = (reason: string): void => {
      latest.value = undefined;
      onFailure(reason);
    };
    solver.add({
      input: wanted,
      onOutput(solution) {
        if (canDraw(solution)) latest.value = { problem: wanted, solution };
        else fail(solution.message);
      },
      onError(error) {
        fail(error.message);
      },
    });
  }

  effect(() => {
    // Long solves take turns, so that a link cannot ask for the memory of several at once.
    const waits = text.value !== asked && session.activity.value.kind === "solving";
    const wanted = waits ? undefined : text.value;
    untracked(() => {
      if (wanted !== asked) ask(wanted);
    });
  });
  return latest;
}

/** The default method's optimum, while the session shows the paper's method. That says itself if there is none. */
export function optimumBehindPaper(session: Session): ReadonlySignal<Solved | undefined> {
  const text = computed(() => {
    const problem = session.result.value?.problem;
    return problem?.solver?.method === "paper"
      ? JSON.stringify(withKey(problem, "solver", undefined))
      : undefined;
  });
  return solveBeside(
    session,
    text,
    ({ status }) => status === "solved",
    () => undefined,
  );
}
