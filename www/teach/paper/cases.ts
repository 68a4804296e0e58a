/** The paper's four cases, and what it prints for Douglas–Rachford on each. */

import type { ViewState } from "../../navigation/route.ts";
import type { SolverSettings } from "../../problem/document.ts";
import { presetDocument } from "../../problem/presets.ts";
import { textWith } from "../common/problem.ts";

export const CASES = [
  { id: "oscillator-1", name: "PHO 1" },
  { id: "oscillator-2", name: "PHO 2" },
  { id: "spring-mass-1", name: "PSM 1" },
  { id: "spring-mass-2", name: "PSM 2" },
] as const;

export type CaseId = (typeof CASES)[number]["id"];

export const QUANTITIES = ["controls", "states", "costates", "multipliers", "cost", "seconds"] as const;
export type Quantity = (typeof QUANTITIES)[number];

export interface Grid {
  name: string;
  intervals: number;
  /** The reference's grid. It contains this one, so no interpolation enters the errors. */
  reference: number;
  /** From Tables 2 and 3 of arXiv 2401.07436: a row for each case, and a column for each quantity. */
  printed: number[][];
}

export const GRIDS: Grid[] = [
  {
    name: "10³",
    intervals: 1000,
    reference: 50_000,
    printed: [
      [7.9e-3, 6.9e-3, 6.3e-3, 4.9e-3, 2.9e-3, 4.8e-2],
      [1.4e-2, 4.5e-3, 1.4e-2, 5.4e-1, 2.9e-3, 3.3e-1],
      [2.3e-2, 2.0e-2, 5.5e-2, 2.4e-3, 4.8e-2, 1.0e-1],
      [7.1e-2, 3.8e-1, 8.4e-1, 1.6e1, 6.8e-2, 5.2e-1],
    ],
  },
  {
    name: "10⁴",
    intervals: 10_000,
    reference: 50_000,
    printed: [
      [7.8e-4, 6.7e-4, 7.5e-4, 1.5e-4, 2.8e-4, 4.7e-1],
      [1.3e-3, 4.7e-4, 5.0e-3, 1.7e1, 2.8e-4, 3.5],
      [2.2e-3, 2.0e-3, 4.8e-3, 7.1e-4, 4.6e-3, 1.1],
      [2.4e-2, 3.7e-1, 7.9e-1, 1.4e1, 4.4e-3, 5.9],
    ],
  },
];

export const FINEST_GRID: Grid = {
  name: "10⁵",
  intervals: 100_000,
  reference: 200_000,
  printed: [
    [7.7e-5, 6.7e-5, 6.5e-5, 3.7e-5, 2.8e-5, 5.1],
    [7.8e-4, 6.4e-5, 5.7e-3, 1.8e1, 2.4e-5, 3.7e1],
    [2.2e-4, 2.0e-4, 4.3e-4, 1.1e-4, 4.5e-4, 1.2e1],
    [2.6e-2, 3.7e-1, 8.0e-1, 2.2e2, 1.5e-3, 6.6e1],
  ],
};

/** Where the two masses start: as the printed errors suggest, or as the paper says. */
export type Start = "inferred" | "printed";

const INFERRED_START = [0, 1, 0, -1];

export const startIn = (view: ViewState): Start => (view.start === "printed" ? "printed" : "inferred");

/** A case with the paper's γ and these settings. The presets have the printed start. */
export function caseText(id: CaseId, start: Start, settings: SolverSettings): string {
  const problem = presetDocument(id);
  const isMoved = start === "inferred" && id.startsWith("spring-mass");
  return textWith(isMoved ? { ...problem, x0: INFERRED_START } : problem, { ...problem.solver, ...settings });
}
