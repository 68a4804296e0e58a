import { useComputed, useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import type { SettingName } from "../problem/document.ts";
import { Icon } from "../ui/Icon.tsx";
import { mistakesIn } from "../workbench/Mistakes.tsx";
import type { Session } from "../workbench/session.ts";
import { MethodChoice, SolverSettings, whyNotPaper } from "../workbench/SolverSettings.tsx";

const NUMBERS: SettingName[] = ["gamma", "relaxation", "intervals", "tolerance", "max_iterations"];

/** The default method has nothing to tune, so its settings stay folded until one of them matters. */
export function SolverSection({ session }: { session: Session }): JSX.Element {
  const matters = useComputed(() => {
    const { method, intervals, tolerance, max_iterations } = session.problem.value.solver ?? {};
    const isTuned = method === "paper" || (intervals ?? tolerance ?? max_iterations) !== undefined;
    return isTuned || mistakesIn(session.mistakes.value, "solver").length > 0;
  });
  const refusal = useComputed(() => whyNotPaper(session)).value;
  const isPaper = useComputed(() => session.problem.value.solver?.method === "paper").value;
  const unfolded = useSignal(matters.peek());
  useSignalEffect(() => {
    if (matters.value) unfolded.value = true;
  });

  return (
    <section class="solver-section" aria-label="Solver">
      <div class="solver-head">
        {refusal ? <span class="muted">Automatic method</span> : <MethodChoice session={session} />}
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
      {isPaper && (
        <p class="footnote">
          The method as published, here to be studied: it takes Euler steps on a fixed grid, and may stop
          short. The true optimum is drawn behind it.
        </p>
      )}
      {unfolded.value && refusal && <p class="footnote">{refusal}</p>}
      {unfolded.value && <SolverSettings session={session} names={NUMBERS} />}
    </section>
  );
}
