import type { ComponentChildren, ComponentProps, JSX } from "preact";
import type { SettingName } from "../problem/document.ts";
import { Findings } from "./Findings.tsx";
import { ParameterSliders } from "./ParameterSliders.tsx";
import { PlotArea } from "./PlotArea.tsx";
import { SolverSettings } from "./SolverSettings.tsx";
import { StatusBar } from "./StatusBar.tsx";

interface Props extends ComponentProps<typeof PlotArea> {
  sliders?: string[] | undefined;
  settings?: SettingName[] | undefined;
  actions?: ComponentChildren;
}

/** Sliders, status and plots in one column, for a lesson or an embedded frame. */
export function Workbench({ sliders, settings = [], actions, ...plots }: Props): JSX.Element {
  const { session } = plots;
  return (
    <div class="workbench">
      <div class="workbench-controls">
        <ParameterSliders session={session} names={sliders} />
        {settings.length > 0 && <SolverSettings session={session} names={settings} />}
      </div>
      <StatusBar session={session}>{actions}</StatusBar>
      <PlotArea {...plots} />
      <Findings session={session} />
    </div>
  );
}
