import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import type { Router } from "../navigation/router.ts";
import { Icon } from "../ui/Icon.tsx";
import type { Session } from "../workbench/session.ts";

/** The way to "Beat the optimum", with the problem as it stands. */
export function BeatLink({ session, router }: { session: Session; router: Router }): JSX.Element {
  const isSound = useComputed(() => session.mistakes.value.length === 0);
  return (
    <button
      type="button"
      class="button"
      title="Draw the control yourself, and see how close you get"
      disabled={!isSound.value}
      onClick={() => {
        router.navigate({ page: "beat", problem: session.problem.peek(), view: {} });
      }}
    >
      <Icon name="edit" />
      Beat the optimum
    </button>
  );
}
