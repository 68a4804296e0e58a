import type { Description } from "../problem/reader.ts";
import type { Side, Variable } from "../solution.ts";
import { formatNumber } from "../ui/format.ts";

/** Such as "upper bound on position". */
export function nameBound(
  { stateNames, controlNames, constraints }: Description,
  { variable, index, side }: { variable: Variable; index: number; side: Side },
): string {
  const names = { state: stateNames, control: controlNames, constraint: constraints.map(({ name }) => name) };
  return `${side} bound on ${names[variable][index] ?? ""}`;
}

/** Such as "at t = 2.55" or "from t = 1.83 to 2.3". */
export function nameTimes({ start, end }: { start: number; end: number }): string {
  const [from, to] = [formatNumber(start, 4), formatNumber(end, 4)];
  return from === to ? `at t\u00a0=\u00a0${from}` : `from t\u00a0=\u00a0${from} to ${to}`;
}
