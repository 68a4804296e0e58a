import { useComputed, useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import type { SettingName } from "../problem/document.ts";
import { Icon } from "../ui/Icon.tsx";
import { mistakesIn } from "../workbench/Mistakes.tsx";
import type { Session } from "../workbench/session.ts";
import { MethodChoice, SolverSettings } from "../workbench/SolverSettings.tsx";

const NUMBERS: SettingName[] = ["gamma", "relaxation", "intervals", "tolerance", "max_iterations"];

/** The default method has nothing to tune, so its settings stay folded until one of them matters. */
export function SolverSection({ session }: { session: Session }): JSX.Element {
  const matters = useComputed(() => {
    const { method, intervals, tolerance, max_iterations } = session.problem.value.solver ?? {};
    const isTuned = method === "paper" || (intervals ?? tolerance ?? max_iterations) !== undefined;
    return isTuned || mistakesIn(session.mistakes.value, "solver").length > 0;
  });
  const unfolded = useSignal(matters.peek());
  useSignalEffect(() => {
    if (matters.value) unfolded.value = true;
  });

  return (
    <section class="solver-section" aria-label="Solver">
      <div class="solver-head">
        <MethodChoice session={session} />
        <button
          type="button"
          class="button small quiet"
          aria-expanded={unfolded.value}
          onClick={() => (unfolded.value = !unfolded.value)}
        >
          Settings
          <Icon name="chevron" />
        </button>
      </div>
      {unfolded.value && <SolverSettings session={session} names={NUMBERS} />}
    </section>
  );
}
