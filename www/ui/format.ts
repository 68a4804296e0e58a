const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Six significant digits, or as many as the error leaves right to one in the last, as a program would read them. */
export function formatCost(cost: number, error = 0): string {
  const first = 10 ** Math.floor(Math.log10(Math.abs(cost)));
  return cost.toPrecision([6, 5, 4, 3, 2].find((digits) => error * 10 ** (digits - 1) <= first) ?? 1);
}

/** A number for reading: few digits, a true minus sign, and a power of ten when very large or small. */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-3 && size < 1e6) || !Number.isFinite(value);
  if (plain) return String(Number(value.toPrecision(digits))).replace("-", "−");
  const [mantissa = "", exponent = ""] = value.toExponential(digits - 1).split("e");
  const power = String(Number(exponent))
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS.charAt(Number(digit)));
  const factor = Number(mantissa) === 1 ? "" : `${formatNumber(Number(mantissa), digits)}\u00a0×\u00a0`;
  return `${factor}10${power}`;
}

export function formatCount(count: number, noun: string): string {
  // `toLocaleString` costs a tenth of a millisecond, and this runs at every step of a drag.
  const grouped = String(count).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${grouped} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 0.001) return "under 1 ms";
  return seconds < 1 ? `${formatNumber(seconds * 1000, 2)} ms` : `${formatNumber(seconds, 2)} s`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
