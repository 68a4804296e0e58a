/** A problem's general constraints. A document with mistakes may hold anything in their place. */

import { MAX_CONSTRAINTS, type Size } from "../keys.ts";
import { withKey, type Constraint, type Entry, type ProblemDocument } from "../problem/document.ts";
import { asEntry, listOf } from "./cells.ts";

/** The key that holds a constraint's factors on each kind of variable. */
export const FACTORS = { states: "x", controls: "u" } as const;

/** Enough to show what is over the reader's limit on each of the two kinds. */
export const MAX_SHOWN = 2 * MAX_CONSTRAINTS + 1;

export function constraintsOf(problem: ProblemDocument): Constraint[] {
  const written: unknown = problem.constraints;
  if (written === undefined || written === null) return [];
  const items: unknown[] = Array.isArray(written) ? written : [written];
  return items.map((item) => (typeof item === "object" && !Array.isArray(item) ? { ...item } : {}));
}

export function withConstraints(problem: ProblemDocument, constraints: Constraint[]): ProblemDocument {
  return withKey(problem, "constraints", constraints.length > 0 ? constraints : undefined);
}

/** The factors as written, whether or not they fit; none if they are left out. */
export function factorsOf(constraint: Constraint, kind: keyof Size): Entry[] {
  const written: unknown = constraint[FACTORS[kind]];
  return written === undefined || written === null ? [] : listOf(written).map(asEntry);
}

/** Factors that are all zero are left out. */
export function withFactors(constraint: Constraint, kind: keyof Size, factors: Entry[]): Constraint {
  return withKey(constraint, FACTORS[kind], factors.some((factor) => factor !== 0) ? factors : undefined);
}

export function holdsAlways({ at }: Constraint): boolean {
  return at === undefined || at === null;
}

/** An output with no limits yet, so that the problem's answer stays as it is. */
export function withNewConstraint(problem: ProblemDocument, { states }: Size): ProblemDocument {
  const x = Array.from({ length: states }, (_, index) => (index === 0 ? 1 : 0));
  const constraints = constraintsOf(problem);
  const isFull = constraints.filter(holdsAlways).length >= MAX_CONSTRAINTS;
  return withConstraints(problem, [...constraints, isFull ? { x, at: "tf" } : { x }]);
}
