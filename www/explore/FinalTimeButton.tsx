import type { JSX } from "preact";
import { PANEL_NAMES } from "../plots/view.ts";
import { Icon } from "../ui/Icon.tsx";
import type { Workspace } from "../workspace/workspace.ts";

/** Shows or hides the plot that explains why a free final time is what it is. */
export function FinalTimeButton({ workspace: { plots, plotView } }: { workspace: Workspace }): JSX.Element {
  const name = PANEL_NAMES["final-time"];
  const isShown = plotView.value.panels?.includes("final-time") ?? false;
  return (
    <button
      type="button"
      class="button small final-time"
      aria-label={name}
      title={name}
      aria-pressed={isShown}
      onClick={() => plots.peek()?.showPanel("final-time", !isShown)}
    >
      <Icon name="valley" />
      <span>{name}</span>
    </button>
  );
}
