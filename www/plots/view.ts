/** The reader's view of the plots: checking it, and writing it for a link. */

import type { PanelId, PlotView } from "./types.ts";

export const PANEL_NAMES: Readonly<Record<PanelId, string>> = {
  controls: "Controls",
  states: "States",
  costates: "Costates",
  multipliers: "Multipliers",
  constraints: "Constraints",
  "constraint-multipliers": "Constraint multipliers",
  switching: "Switching function",
  hamiltonian: "Hamiltonian",
  prices: "Prices",
  "final-time": "Cost against final time",
  phase: "Phase portrait",
  residual: "Residual",
  scene: "Moving picture",
};

/** The panels and options that apply to a problem, as src/plot/panel/offer.rs finds them. */
export interface Offer {
  usual: PanelId[];
  further: PanelId[];
  empty: { id: PanelId; note: string; isZero: boolean }[];
  hasLaw: boolean;
  hasGuides: boolean;
  startsWithGuides: boolean;
}

/** Until there is a solution, empty panels hold the room. */
export const FIRST_OFFER: Offer = {
  usual: ["controls", "states", "costates", "scene", "phase", "residual"],
  further: [
    "multipliers",
    "constraints",
    "constraint-multipliers",
    "switching",
    "hamiltonian",
    "prices",
    "final-time",
  ],
  empty: [],
  hasLaw: true,
  hasGuides: false,
  startsWithGuides: false,
};

const CURVE_ID = /^[xulmgnshp][1-9]\d?$/;
const COORDINATE_ID = /^[xu][1-9]\d?$/;
/** Needs no escape in a link, and cannot be part of a number. */
const SEPARATOR = "_";

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const isPanel = (value: unknown): value is PanelId =>
  typeof value === "string" && Object.hasOwn(PANEL_NAMES, value);
const matching = (list: unknown, pattern: RegExp): string[] =>
  listOf(list).filter((item): item is string => typeof item === "string" && pattern.test(item));

/** The valid parts of anything that claims to be a view. */
export function readView(claimed: unknown): PlotView {
  const source: Partial<Record<keyof PlotView, unknown>> = typeof claimed === "object" ? { ...claimed } : {};
  const view: PlotView = {};
  const panels = [...new Set(listOf(source.panels).filter(isPanel))];
  if (panels.length > 0) view.panels = panels;
  if (isPanel(source.enlarged)) view.enlarged = source.enlarged;
  const hidden = [...new Set(matching(source.hidden, CURVE_ID))];
  if (hidden.length > 0) view.hidden = hidden;
  const [start, end] = listOf(source.zoom);
  if (typeof start === "number" && typeof end === "number" && start < end && Number.isFinite(end - start)) {
    view.zoom = [start, end];
  }
  const [across, up] = matching(source.phase, COORDINATE_ID);
  if (across !== undefined && up !== undefined) view.phase = [across, up];
  if (source.law === true) view.law = true;
  if (typeof source.guides === "boolean") view.guides = source.guides;
  return view;
}

export function encodeView(view: PlotView): Record<string, string> {
  const record: Record<string, string> = {};
  for (const key of ["panels", "hidden", "zoom", "phase"] as const) {
    const list = view[key];
    if (list !== undefined) record[key] = list.join(SEPARATOR);
  }
  if (view.enlarged !== undefined) record.enlarged = view.enlarged;
  if (view.law === true) record.law = "on";
  if (view.guides !== undefined) record.guides = view.guides ? "on" : "off";
  return record;
}

export function decodeView(record: Readonly<Record<string, string>>): PlotView {
  // People who write links by hand reach for commas.
  const list = (key: string): string[] => record[key]?.split(/[_,]/) ?? [];
  const isOn = (key: string): boolean | undefined =>
    record[key] === undefined ? undefined : ["on", "true", "1", ""].includes(record[key]);
  return readView({
    panels: list("panels"),
    enlarged: record.enlarged,
    hidden: list("hidden"),
    zoom: list("zoom").map(Number),
    phase: list("phase"),
    law: isOn("law"),
    guides: isOn("guides"),
  });
}
