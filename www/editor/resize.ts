import { FIELDS, type Size } from "../keys.ts";
import { entryText, withKey, type Constraint, type ProblemDocument } from "../problem/document.ts";
import { cellAt, cellsOf, fill, GRID_FIELDS, hasShape, shapeOf, sizeOf, withCells } from "./cells.ts";
import { constraintsOf, factorsOf, withConstraints, withFactors } from "./constraints.ts";

const KINDS = ["states", "controls"] as const;

export const NAME_FIELDS = { states: "state_names", controls: "control_names" } as const;

const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";

/** For each state and control of the new problem, which of the old one's it is. */
type Selection = Record<keyof Size, number[]>;

export function defaultName(kind: keyof Size, index: number): string {
  const subscript = String(index + 1).replace(/\d/g, (digit) => SUBSCRIPTS.charAt(Number(digit)));
  return (kind === "states" ? "x" : "u") + subscript;
}

/** The names that the user gave, with "" in place of a default one. */
export function givenNames(problem: ProblemDocument, kind: keyof Size): string[] {
  const names: unknown = problem[NAME_FIELDS[kind]];
  if (!Array.isArray(names)) return [];
  return names.map((name, index) => (name === defaultName(kind, index) ? "" : entryText(name)));
}

export function withNames(problem: ProblemDocument, kind: keyof Size, given: string[]): ProblemDocument {
  const names = given.map((name, index) => name || defaultName(kind, index));
  return withKey(problem, NAME_FIELDS[kind], given.some(Boolean) ? names : undefined);
}

/** Cuts or pads every field to fit. A new state or control takes no part yet, so the problem stays solvable. */
export function resized(problem: ProblemDocument, { states, controls }: Size): ProblemDocument {
  return select(problem, { states: range(states), controls: range(controls) });
}

export function without(problem: ProblemDocument, kind: keyof Size, index: number): ProblemDocument {
  const { states, controls } = sizeOf(problem);
  const all = { states: range(states), controls: range(controls) };
  return select(problem, { ...all, [kind]: all[kind].filter((kept) => kept !== index) });
}

export function shapesAgree(problem: ProblemDocument): boolean {
  const size = sizeOf(problem);
  const fits = (constraint: Constraint): boolean =>
    KINDS.every((kind) => [0, size[kind]].includes(factorsOf(constraint, kind).length));
  return (
    GRID_FIELDS.every((field) => hasShape(cellsOf(problem, field), shapeOf(field, size))) &&
    constraintsOf(problem).every(fits)
  );
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

function select(problem: ProblemDocument, selection: Selection): ProblemDocument {
  let selected = problem;
  for (const field of GRID_FIELDS.filter((name) => name in problem)) {
    const layout = FIELDS[field];
    const rows = layout.rows ? selection[layout.rows] : [0];
    const columns = layout.columns ? selection[layout.columns] : [0];
    const old = cellsOf(problem, field);
    const cells = fill([rows.length, columns.length], (i, j) => {
      const [row, column] = [rows[i] ?? i, columns[j] ?? j];
      // A new state starts at zero, and a weight keeps a new control there.
      if (field === "x0" && row >= old.length) return 0;
      return field === "R" && row === column && row >= old.length ? 1 : cellAt(old, field, row, column);
    });
    selected = withCells(selected, field, cells);
  }
  for (const kind of KINDS) {
    const names = givenNames(problem, kind);
    selected = withNames(
      selected,
      kind,
      selection[kind].map((index) => names[index] ?? ""),
    );
  }
  return withConstraints(
    selected,
    constraintsOf(problem).flatMap((constraint) => selectFactors(constraint, selection)),
  );
}

/** A constraint goes with the last of its variables, as a bound does. */
function selectFactors(constraint: Constraint, selection: Selection): Constraint[] {
  const isEmpty = (candidate: Constraint): boolean =>
    KINDS.every((kind) => factorsOf(candidate, kind).length === 0);
  let selected = constraint;
  for (const kind of KINDS) {
    const old = factorsOf(constraint, kind);
    selected = withFactors(
      selected,
      kind,
      selection[kind].map((index) => old[index] ?? 0),
    );
  }
  return isEmpty(selected) && !isEmpty(constraint) ? [] : [selected];
}
