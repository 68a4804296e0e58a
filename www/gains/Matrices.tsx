import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Gains } from "../feedback.ts";
import { Tex } from "../math/Tex.tsx";
import { CopyButton } from "../share/CopyButton.tsx";

type Matrix = number[][];

const SHOWN_DIGITS = 5;

function texNumber(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e5)) return String(Number(value.toPrecision(SHOWN_DIGITS)));
  const [mantissa, exponent] = value
    .toExponential(SHOWN_DIGITS - 1)
    .split("e")
    .map(Number);
  return `${String(mantissa)} \\times 10^{${String(exponent)}}`;
}

function tex(name: string, rows: Matrix): string {
  const body = rows.map((row) => row.map(texNumber).join(" & ")).join(" \\\\ ");
  // amsmath's own matrices stop at ten columns.
  return (rows[0]?.length ?? 0) > 10
    ? `${name} = \\left[\\begin{array}{${"c".repeat(rows[0]?.length ?? 0)}} ${body} \\end{array}\\right]`
    : `${name} = \\begin{bmatrix} ${body} \\end{bmatrix}`;
}

/** The programs get every digit. */
const SPELLINGS: Record<string, (name: string, rows: Matrix) => string> = {
  MATLAB: (name, rows) => `${name} = [${rows.map((row) => row.join(", ")).join("; ")}];`,
  NumPy: (name, rows) => `${name} = np.array([${rows.map((row) => `[${row.join(", ")}]`).join(", ")}])`,
  LaTeX: tex,
};

/** Without the rounding that is left of a zero, which is measured against `size` so that units do not matter. */
function tidied(rows: Matrix, size: (row: number, column: number) => number): Matrix {
  return rows.map((row, i) => row.map((value, j) => (Math.abs(value) < 1e-11 * size(i, j) ? 0 : value)));
}

interface Props {
  gains: Gains;
  isLimit: boolean;
  only?: ("K" | "P")[];
}

export function Matrices({ gains: { steady, reason }, isLimit, only = ["K", "P"] }: Props): JSX.Element {
  if (!steady) {
    return (
      <p class="notice">
        <strong>No steady gain.</strong> {reason}
      </p>
    );
  }
  const { K, P } = steady;
  const root = (state: number): number => Math.sqrt(P[state]?.[state] ?? 0);
  const gainSize = (control: number): number =>
    Math.max(
      ...(K[control] ?? []).map((gain, state) => (root(state) > 0 ? Math.abs(gain) / root(state) : 0)),
    );
  return (
    <div class="gains-matrices">
      {only.includes("K") && (
        <MatrixView title="Steady gain K" name="K" rows={tidied(K, (i, j) => gainSize(i) * root(j))} />
      )}
      {only.includes("P") && (
        <MatrixView title="Riccati solution P" name="P" rows={tidied(P, (i, j) => root(i) * root(j))} />
      )}
      <p class="footnote">
        {isLimit ? "The limits as the horizon grows. Without bounds or end conditions," : "Without bounds,"}{" "}
        the feedback is u = −Kx and the cost to go is ½xᵀPx.
      </p>
    </div>
  );
}

function MatrixView({ title, name, rows }: { title: string; name: string; rows: Matrix }): JSX.Element {
  const refused = useSignal<string | undefined>(undefined);
  return (
    <div role="group" aria-label={title}>
      <div class="gains-matrix-head">
        <h2>{title}</h2>
        {Object.entries(SPELLINGS).map(([language, spell]) => (
          <CopyButton
            key={language}
            label={language}
            name={`Copy ${name} for ${language}`}
            icon="copy"
            quiet
            text={() => spell(name, rows)}
            onRefused={() => (refused.value = language)}
          />
        ))}
      </div>
      {/* A wide matrix scrolls, which the keyboard must be able to do. */}
      <div class="gains-matrix" tabIndex={0}>
        <Tex tex={tex(name, rows)} />
      </div>
      {refused.value !== undefined && (
        <p role="alert" class="footnote">
          The browser keeps its clipboard from this page. Copy this:{" "}
          <code>{SPELLINGS[refused.value]?.(name, rows)}</code>
        </p>
      )}
    </div>
  );
}
