import type { JSX } from "preact";
import { withKey } from "../problem/document.ts";
import { linkTo } from "../navigation/address.ts";
import { Icon } from "../ui/Icon.tsx";
import { Workbench } from "../workbench/Workbench.tsx";
import { ResetButton } from "./ResetButton.tsx";
import type { Workspace } from "../workspace/workspace.ts";

/** The view for a frame in course notes: sliders, status and plots. */
export function EmbedPage({ workspace }: { workspace: Workspace }): JSX.Element {
  const { session, plotView, overlays, title } = workspace;
  return (
    <main id="main" class="embed">
      <div class="embed-head">
        <h1>{title}</h1>
        <ResetButton workspace={workspace} />
        <OpenInFull workspace={workspace} />
      </div>
      <Workbench session={session} view={plotView} overlays={overlays} />
    </main>
  );
}

function OpenInFull({ workspace }: { workspace: Workspace }): JSX.Element {
  const route = workspace.route.value;
  const href = linkTo({ ...route, view: withKey(route.view, "embed", undefined) });
  return (
    <a class="button small quiet" href={href} target="_blank" rel="noopener">
      Open in lqsplit
      <Icon name="external" />
    </a>
  );
}
