/** The read-out for those who cannot see the cursor. */

import type { PlotBoard } from "#wasm";
import { formatNumber } from "../ui/format.ts";
import type { Span } from "./drawn.ts";

/** Every state and control at a time. */
export function spokenValues(board: PlotBoard, time: number, { low, high }: Span): string {
  const valueAt = (id: string, at: number): number => board.value(id.charAt(0), Number(id.slice(1)) - 1, at);
  const reading = ([id, name]: [string, string]): string => {
    // Beside the values at other times, rounding error reads as zero.
    const size = Math.max(...[low, (2 * low + high) / 3, high].map((other) => Math.abs(valueAt(id, other))));
    const value = valueAt(id, time);
    return `${name} = ${formatNumber(Math.abs(value) < 1e-7 * size ? 0 : value, 4)}`;
  };
  return (board.coordinates() as [id: string, name: string][]).map(reading).join(", ");
}
