import type { JSX } from "preact";
import type { Gains } from "../feedback.ts";
import type { Description } from "../problem/reader.ts";
import { useJob } from "../solver/work.ts";
import type { Session } from "../workbench/session.ts";
import "./gains.css";

interface Props {
  session: Session;
  children: (gains: Gains, description: Description) => JSX.Element;
}

/** Finds the gains of a session's problem for its children, and says when they are out of date or cannot be had. */
export function WithGains({ session, children }: Props): JSX.Element {
  const description = session.description.value;
  const isSound = !session.needsMending.value;
  const input =
    isSound && description ? { problem: session.matrices.value, infinite: description.infinite } : undefined;
  const { output: gains, error, busy } = useJob("gains", input);
  return (
    <section class="gains" aria-label="Gains" aria-busy={busy}>
      {!isSound && gains && (
        <p class="notice warn">Out of date: these are the gains of an earlier problem.</p>
      )}
      {isSound && error !== undefined && !busy && <p class="notice bad">{error}</p>}
      {gains && description && (
        <div class="gains" inert={!isSound}>
          {children(gains, description)}
        </div>
      )}
    </section>
  );
}
