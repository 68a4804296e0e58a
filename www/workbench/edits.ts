import type { PlotEdit } from "../plots/types.ts";
import { withParameter, type Entry, type ProblemDocument } from "../problem/document.ts";
import type { Session } from "./session.ts";

/** The problem with a parameter moved. A range that the file left out is written in, or it would follow the value. */
export function moveParameter(session: Session, name: string, value: number): ProblemDocument {
  const problem = session.problem.peek();
  const range = session.description.peek()?.parameters.find((parameter) => parameter.name === name);
  const written = problem.params?.[name];
  if (!range || (written?.min !== undefined && written.max !== undefined))
    return withParameter(problem, name, value);
  const parameter = { ...written, value, min: written?.min ?? range.min, max: written?.max ?? range.max };
  return { ...problem, params: { ...problem.params, [name]: parameter } };
}

export function applyPlotEdit(session: Session, edit: PlotEdit, done: boolean): void {
  let edited: ProblemDocument;
  if (edit.kind === "parameter") {
    edited = moveParameter(session, edit.name, edit.value);
  } else if (edit.kind === "limit") {
    const problem = session.problem.peek();
    const limits = Object.fromEntries(edit.keys.map((key) => [key, edit.value]));
    const constraints = (problem.constraints ?? []).map((constraint, index) =>
      index === edit.index ? { ...constraint, ...limits } : constraint,
    );
    edited = { ...problem, constraints };
  } else {
    const problem = session.problem.peek();
    const written = problem[edit.field];
    const entries: Entry[] = Array.isArray(written) ? [...written] : [];
    entries[edit.index] = edit.value;
    edited = { ...problem, [edit.field]: entries };
  }
  if (JSON.stringify(edited) !== session.text.peek()) session.edit(edited, "plot");
  if (done) session.history.endGesture();
}
