import type { ComponentProps, JSX } from "preact";
import { Findings } from "./Findings.tsx";
import { ParameterSliders } from "./ParameterSliders.tsx";
import { PlotArea } from "./PlotArea.tsx";
import { StatusBar } from "./StatusBar.tsx";

/** Sliders, status and plots in one column, for an embedded frame. */
export function Workbench(plots: ComponentProps<typeof PlotArea>): JSX.Element {
  const { session } = plots;
  return (
    <div class="workbench">
      <div class="workbench-controls">
        <ParameterSliders session={session} />
      </div>
      <StatusBar session={session} />
      <PlotArea {...plots} />
      <Findings session={session} />
    </div>
  );
}
