import type { JSX } from "preact";
import { Icon } from "../ui/Icon.tsx";
import type { Workspace } from "../workspace/workspace.ts";

export function OverlayButtons({ workspace }: { workspace: Workspace }): JSX.Element {
  const { showsUnconstrained, pinned } = workspace;
  return (
    <>
      <button
        type="button"
        class="button small"
        title="Draw the unconstrained optimum behind"
        aria-pressed={showsUnconstrained.value}
        onClick={() => (showsUnconstrained.value = !showsUnconstrained.value)}
      >
        Without bounds
      </button>
      <button
        type="button"
        class="button small"
        title="Keep this solution to compare with the next"
        aria-pressed={pinned.value !== undefined}
        onClick={() => {
          workspace.togglePin();
        }}
      >
        <Icon name="pin" />
        Pin
      </button>
    </>
  );
}
