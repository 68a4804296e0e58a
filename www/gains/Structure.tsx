/** What is true of the plant, whatever the horizon: its poles, and which of its modes can be moved or seen. */

import type { JSX } from "preact";
import type { Gains } from "../feedback.ts";
import { ChartView } from "../plots/ChartView.tsx";
import { Icon } from "../ui/Icon.tsx";
import { listPoles, poleChart } from "./poles.ts";

export function Poles({ gains: { structure, steady } }: { gains: Gains }): JSX.Element | null {
  if (!structure) return null;
  return (
    <div class="gains-poles">
      <ChartView spec={poleChart(structure.poles, steady?.poles ?? [])} />
      <dl>
        <dt class="open">open loop</dt>
        <dd>{listPoles(structure.poles)}</dd>
        {steady && <dt class="closed">closed loop</dt>}
        {steady && <dd>{listPoles(steady.poles)}</dd>}
      </dl>
    </div>
  );
}

export function Properties({ gains: { structure } }: { gains: Gains }): JSX.Element | null {
  if (!structure) return null;
  return (
    <ul aria-label="Properties">
      {(["controllable", "stabilisable", "detectable"] as const).map((property) => (
        <li key={property} class={structure[property] ? "holds" : "fails"}>
          <Icon name={structure[property] ? "check" : "close"} />
          {structure[property] ? property : `not ${property}`}
        </li>
      ))}
    </ul>
  );
}

export function Notes({ gains: { structure, warnings } }: { gains: Gains }): JSX.Element | null {
  // A mode that the cost does not see is harmless if the system is detectable.
  const modes =
    structure?.hidden_modes.filter(({ kind }) => kind === "uncontrollable" || !structure.detectable) ?? [];
  const notes = [...modes.map(({ message }) => message), ...warnings];
  if (notes.length === 0) return null;
  return (
    <div class="notice warn">
      {notes.map((note, place) => (
        <p key={place}>{note}</p>
      ))}
    </div>
  );
}
