// Written by `cargo test` from the table in src/problem/keys/. Do not edit.

// prettier-ignore
export type Kind = "matrix" | "names" | "openVector" | "parameters" | "settings" | "text" | "time" | "vector" | "version" | "weight";

/** The keys of a problem, given a type for each kind of key. */
export interface Keys<Types extends Record<Kind, unknown>> {
  /** The version of the format. */
  version?: Types["version"] | undefined;
  /** The title, in plain text. */
  title?: Types["text"] | undefined;
  /** The description, in plain text. */
  description?: Types["text"] | undefined;
  /** The name of each state. */
  state_names?: Types["names"] | undefined;
  /** The name of each control. */
  control_names?: Types["names"] | undefined;
  /** The named numbers that entries may use. */
  params?: Types["parameters"] | undefined;
  /** The initial time, which is 0 when left out. */
  t0?: Types["time"] | undefined;
  /** The final time. */
  tf: Types["time"];
  /** The method and its settings. */
  solver?: Types["settings"] | undefined;
  /** The n×n matrix in ẋ = Ax + Bu. */
  A: Types["matrix"];
  /** The n×m matrix in ẋ = Ax + Bu. */
  B: Types["matrix"];
  /** The drift in ẋ = Ax + Bu + c. */
  c?: Types["vector"] | undefined;
  /** The weight on the states. */
  Q?: Types["weight"] | undefined;
  /** The weight on the controls, such as [1]. */
  R: Types["weight"];
  /** The weight on the final state. */
  Qf?: Types["weight"] | undefined;
  /** The reference, from which the cost measures the states. */
  x_ref?: Types["vector"] | undefined;
  /** The n×m weight on products of a state and a control. */
  S?: Types["matrix"] | undefined;
  /** The start, with one entry for each state. */
  x0: Types["vector"];
  /** The end, in which null leaves a component free. */
  xf?: Types["openVector"] | undefined;
  /** The lower bounds on the controls, in which null is no bound. */
  u_min?: Types["openVector"] | undefined;
  /** The upper bounds on the controls, in which null is no bound. */
  u_max?: Types["openVector"] | undefined;
  /** The lower bounds on the states, in which null is no bound. */
  x_min?: Types["openVector"] | undefined;
  /** The upper bounds on the states, in which null is no bound. */
  x_max?: Types["openVector"] | undefined;
}

// prettier-ignore
export type SettingName = "method" | "intervals" | "gamma" | "relaxation" | "tolerance" | "max_iterations";

/** A matrix or a vector. */
// prettier-ignore
export type Field = "A" | "B" | "c" | "Q" | "R" | "Qf" | "x_ref" | "S" | "x0" | "xf" | "u_min" | "u_max" | "x_min" | "x_max";

// prettier-ignore
export type VectorField = "c" | "x_ref" | "x0" | "xf" | "u_min" | "u_max" | "x_min" | "x_max";

// prettier-ignore
export const BOUNDS: readonly VectorField[] = ["u_min", "u_max", "x_min", "x_max"];

export interface Size {
  states: number;
  controls: number;
}

export interface Layout {
  label: string;
  /** Where it stands in the editor. */
  section: "dynamics" | "cost" | keyof Size;
  need: "required" | "usual" | "optional";
  rows: keyof Size;
  /** Absent for a vector. */
  columns?: keyof Size;
  /** A weight is symmetric, and may be written as its diagonal. */
  weight?: true;
  /** What an empty cell means, where a cell may be empty. */
  open?: "free" | "none";
}

// prettier-ignore
export const FIELDS: Readonly<Record<Field, Layout>> = {
  A: { label: "state matrix", section: "dynamics", need: "required", rows: "states", columns: "states" },
  B: { label: "input matrix", section: "dynamics", need: "required", rows: "states", columns: "controls" },
  c: { label: "drift", section: "dynamics", need: "optional", rows: "states" },
  Q: { label: "state weight", section: "cost", need: "usual", rows: "states", columns: "states", weight: true },
  R: { label: "control weight", section: "cost", need: "required", rows: "controls", columns: "controls", weight: true },
  Qf: { label: "terminal cost", section: "cost", need: "optional", rows: "states", columns: "states", weight: true },
  x_ref: { label: "reference", section: "cost", need: "optional", rows: "states" },
  S: { label: "cross term", section: "cost", need: "optional", rows: "states", columns: "controls" },
  x0: { label: "start", section: "states", need: "required", rows: "states" },
  xf: { label: "end", section: "states", need: "optional", rows: "states", open: "free" },
  u_min: { label: "min", section: "controls", need: "optional", rows: "controls", open: "none" },
  u_max: { label: "max", section: "controls", need: "optional", rows: "controls", open: "none" },
  x_min: { label: "min", section: "states", need: "optional", rows: "states", open: "none" },
  x_max: { label: "max", section: "states", need: "optional", rows: "states", open: "none" },
};

export const MAX_SIZE: Size = { states: 12, controls: 6 };
export const MAX_MATRIX_SIDE = 24;
export const MAX_PARAMETERS = 32;
