import type { JSX } from "preact";

const GREEK: Record<string, string> = {
  alpha: "α",
  beta: "β",
  gamma: "γ",
  delta: "δ",
  theta: "θ",
  mu: "μ",
  rho: "ρ",
  tau: "τ",
  phi: "φ",
  omega: "ω",
};

/** A name such as `v0`, `theta0` or `x_max` set like mathematics, with no need to wait for the typesetter. */
export function MathName({ name }: { name: string }): JSX.Element {
  const [, stem = name, subscript] = /^(\p{L}+)(?:_(.+)|(\d+))$/u.exec(name)?.filter(Boolean) ?? [];
  const symbol = (Object.hasOwn(GREEK, stem) && GREEK[stem]) || stem;
  return (
    <span class="math-name">
      {symbol.length > 1 ? symbol : <i>{symbol}</i>}
      {subscript && <sub>{subscript}</sub>}
    </span>
  );
}
