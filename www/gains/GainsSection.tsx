import { useSignal, type ReadonlySignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Gains } from "../feedback.ts";
import type { Description } from "../problem/reader.ts";
import { Icon } from "../ui/Icon.tsx";
import type { Session } from "../workbench/session.ts";
import { GainCurves } from "./GainCurves.tsx";
import { Matrices } from "./Matrices.tsx";
import { Notes, Poles, Properties } from "./Structure.tsx";
import { WithGains } from "./WithGains.tsx";

interface Props {
  session: Session;
  /** The link that runs the problem in closed loop. */
  feedback: ReadonlySignal<string>;
}

/** The regulator behind a problem: its gains, its poles, and whether the plant can be controlled. */
export function GainsSection({ session, feedback }: Props): JSX.Element {
  return (
    <WithGains session={session}>
      {(gains, description) => (
        <Regulator gains={gains} description={description} feedback={feedback.value} />
      )}
    </WithGains>
  );
}

function Regulator(props: { gains: Gains; description: Description; feedback: string }): JSX.Element {
  const { gains, description, feedback } = props;
  const { structure } = gains;
  const asked = useSignal<boolean | undefined>(undefined);
  const hasCurves = gains.t.length > 0;
  const showsCurves = asked.value ?? !description.infinite;
  return (
    <>
      <div class={description.states > 6 || !structure ? "gains-row stacked" : "gains-row"}>
        <Matrices gains={gains} isLimit={!description.infinite} />
        <Poles gains={gains} />
      </div>
      <div class="gains-foot">
        <Properties gains={gains} />
        {hasCurves && (
          <button
            type="button"
            class="button small quiet"
            aria-expanded={showsCurves}
            onClick={() => (asked.value = !showsCurves)}
          >
            K(t) and P(t)
            <Icon name="chevron" />
          </button>
        )}
        <a class="button small" href={feedback}>
          Run it in closed loop
        </a>
      </div>
      <Notes gains={gains} />
      {showsCurves && hasCurves && <GainCurves gains={gains} description={description} />}
    </>
  );
}
