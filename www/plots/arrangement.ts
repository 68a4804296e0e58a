/** Which panels get room, and in what order. */

import type { PanelId, PlotView } from "./types.ts";
import { type Offer, PANEL_NAMES } from "./view.ts";

/** The panels of a first screen, in two rows. */
const IN_SIGHT = 4;

/** With one panel to a row, only the first is sure to be seen. */
export const oneColumn = matchMedia("(max-width: 40rem)");

export interface Arrangement {
  /** The panels that are switched on, with the empty ones last unless the reader chose their order. */
  listed: PanelId[];
  shown: PanelId[];
  isEnlarged: boolean;
  /** Whether the moving picture has joined a first screen that was already full. */
  isCrowded: boolean;
  /** Why those that are listed and not shown have nothing to draw. */
  absences: string;
}

export function arrange(view: PlotView, offer: Offer, hasScene: boolean): Arrangement {
  const applies = (id: PanelId | undefined): id is PanelId =>
    [...offer.usual, ...offer.further].some((offered) => offered === id);
  // A problem with no moving picture plays on its phase portrait.
  const played = (ids: PanelId[]): PanelId[] => [
    ...new Set(ids.map((id) => (id === "scene" && !hasScene ? "phase" : id))),
  ];
  const chosen = view.panels?.filter(applies) ?? [];
  const isChosen = chosen.length > 0;
  const wanted = played(isChosen ? chosen : offer.usual);
  // Whoever asks for the multipliers is shown that they are zero.
  const empty = offer.empty.filter(({ id, isZero }) => wanted.includes(id) && !(isChosen && isZero));
  const absent = empty.length < wanted.length ? empty : [];
  const full = wanted.filter((id) => absent.every((other) => other.id !== id));

  const place = isChosen ? -1 : full.indexOf("scene");
  if (place >= 0) full.splice(oneColumn.matches ? 0 : 2, 0, ...full.splice(place, 1));
  const listed = isChosen ? wanted : [...full, ...absent.map(({ id }) => id)];
  if (applies(view.enlarged)) {
    return { listed, shown: played([view.enlarged]), isEnlarged: true, isCrowded: false, absences: "" };
  }
  return { listed, shown: full, isEnlarged: false, isCrowded: place >= IN_SIGHT, absences: explain(absent) };
}

function explain(absent: Offer["empty"]): string {
  const namesFor = (note: string): string[] =>
    absent.filter((panel) => panel.note === note).map(({ id }) => PANEL_NAMES[id]);
  const notes = [...new Set(absent.map(({ note }) => note))];
  return notes.map((note) => `${namesFor(note).join(", ")}: ${note}`).join(" ");
}
