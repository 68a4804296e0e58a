/** A problem's matrices and vectors as grids of cells. A document with mistakes may hold anything in any field. */

import { FIELDS, MAX_MATRIX_SIDE, type Field, type Layout, type Size } from "../keys.ts";
import { entryText, withKey, type Entry, type ProblemDocument } from "../problem/document.ts";

export type Cells = Entry[][];

export const GRID_FIELDS = Object.keys(FIELDS) as Field[];

export function fieldsIn(section: Layout["section"]): Field[] {
  return GRID_FIELDS.filter((field) => FIELDS[field].section === section);
}

export function sizeOf(problem: ProblemDocument): Size {
  return { states: written(problem, "A").length || 1, controls: written(problem, "B")[0]?.length ?? 1 };
}

/** The rows and columns that the field should have. */
export function shapeOf(field: Field, size: Size): [number, number] {
  const { rows, columns } = FIELDS[field];
  return [rows ? size[rows] : 1, columns ? size[columns] : 1];
}

/** The cells as written, whether or not they fit; or, for a field left out, the cells that this stands for. */
export function cellsOf(problem: ProblemDocument, field: Field): Cells {
  const cells = written(problem, field);
  return cells.length > 0 ? cells : fill(shapeOf(field, sizeOf(problem)), () => emptyCell(field));
}

export function withCells(problem: ProblemDocument, field: Field, cells: Cells): ProblemDocument {
  const { rows, columns, weight, open, need } = FIELDS[field];
  if (!rows) return { ...problem, [field]: cellAt(cells, field, 0, 0) };
  if (open && need !== "required" && cells.flat().every((cell) => cell === null))
    return withKey(problem, field, undefined);
  const isDiagonal = cells.every(
    (row, i) => row.length === cells.length && row.every((cell, j) => i === j || cell === 0),
  );
  if (weight && isDiagonal) return { ...problem, [field]: cells.map((row, i) => row[i]) };
  return { ...problem, [field]: columns ? cells : cells.flat() };
}

/** In a weight the mirrored cell changes too. */
export function withCell(
  problem: ProblemDocument,
  field: Field,
  [row, column]: [number, number],
  entry: Entry,
): ProblemDocument {
  const { weight, open } = FIELDS[field];
  const cells = cellsOf(problem, field);
  const isTarget = (i: number, j: number): boolean =>
    (i === row && j === column) || (!!weight && i === column && j === row);
  const value = open && entry === "" ? null : entry;
  const shape: [number, number] = [
    Math.max(cells.length, row + 1),
    Math.max(cells[0]?.length ?? 0, column + 1),
  ];
  return withCells(
    problem,
    field,
    fill(shape, (i, j) => (isTarget(i, j) ? value : cellAt(cells, field, i, j))),
  );
}

/** The cell, or an empty one beyond the edge. */
export function cellAt(cells: Cells, field: Field, row: number, column: number): Entry {
  const cell = cells[row]?.[column];
  return cell === undefined ? emptyCell(field) : cell;
}

export function fill([rows, columns]: [number, number], cell: (row: number, column: number) => Entry): Cells {
  return Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => cell(i, j)));
}

export function diagonal(entries: Entry[]): Cells {
  return fill([entries.length, entries.length], (i, j) => (i === j ? (entries[i] ?? "") : 0));
}

export function hasShape(cells: Cells, [rows, columns]: [number, number]): boolean {
  return cells.length === rows && cells.every((row) => row.length === columns);
}

function emptyCell(field: Field): Entry {
  return FIELDS[field].open ? null : 0;
}

function written(problem: ProblemDocument, field: Field): Cells {
  const value: unknown = problem[field];
  if (value === undefined || value === null) return [];
  const items = listOf(value);
  if (FIELDS[field].weight && !items.some(Array.isArray)) return diagonal(items.map(asEntry));
  const rows = items.map((row) => listOf(row).map(asEntry));
  const width = Math.max(1, ...rows.map((row) => row.length));
  return fill([rows.length, width], (i, j) => (j < (rows[i]?.length ?? 0) ? cellAt(rows, field, i, j) : ""));
}

/** A link may hold far more cells than a page can, and the JSON view shows them all. */
export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value.slice(0, MAX_MATRIX_SIDE) : [value];
}

export function asEntry(value: unknown): Entry {
  return value === null || typeof value === "number" ? value : entryText(value);
}
