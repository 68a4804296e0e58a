import type { ReadonlySignal, Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { ViewState } from "../navigation/route.ts";
import { FIRST_FEEDBACK_PRESET } from "../problem/presets.ts";
import { ParameterSliders } from "../workbench/ParameterSliders.tsx";
import type { Workspace } from "../workspace/workspace.ts";
import { Runs } from "./Runs.tsx";
import { Settings } from "./Settings.tsx";
import { useSimulation } from "./simulation.tsx";

interface Props {
  workspace: Workspace;
  view: Signal<ViewState>;
  /** The link to the same problem in the main view. */
  explore: ReadonlySignal<string>;
}

/** The workspace's problem under three controllers. */
export function FeedbackPage(props: Props): JSX.Element {
  // Another problem starts afresh, with nothing of the last one's runs on show.
  return <Feedback key={props.workspace.original.value} {...props} />;
}

function Feedback({ workspace: { session, title }, view, explore }: Props): JSX.Element {
  const description = session.description.value;
  const { comparison, mistakes, status, isStale } = useSimulation(session, view.value);
  useLayoutEffect(() => {
    scrollTo(0, 0);
  }, []);

  return (
    <main id="main" class="explore feedback" tabIndex={-1}>
      <div class="sidebar">
        <div class="about">
          <h1>{title} in closed loop</h1>
          <p>
            The optimum replayed blindly, LQR clipped to the bounds, and MPC, which solves again at each
            sample. <a href={explore}>Solve or edit this problem</a>
            {description?.preset !== FIRST_FEEDBACK_PRESET && (
              <>
                , or try the <a href="#view=feedback">cart-pole</a>
              </>
            )}
            .
          </p>
        </div>
        {description && (
          <Settings
            view={view}
            mistakes={mistakes}
            description={description}
            settings={comparison?.settings}
          />
        )}
        <ParameterSliders session={session} />
      </div>
      <div class={isStale ? "stage stale" : "stage"}>
        {status}
        {comparison && <Runs comparison={comparison} view={view} />}
      </div>
    </main>
  );
}
