import type { JSX } from "preact";
import { encode } from "uqr";
import { formatCount } from "../ui/format.ts";

/** The most bytes that any QR code holds. Links are ASCII. */
const CAPACITY = 2953;

export function QrCode({ text }: { text: string }): JSX.Element {
  if (text.length > CAPACITY) {
    return (
      <p class="notice">
        This is too long for a QR code: its link has {formatCount(text.length, "character")}, and a code holds{" "}
        {formatCount(CAPACITY, "character")}. Send the link or the file instead.
      </p>
    );
  }
  const { size, data } = encode(text, { ecc: "L", boostEcc: true, border: 4 });
  const modules = data.flatMap((row, y) =>
    row.map((dark, x) => (dark ? `M${String(x)} ${String(y)}h1v1h-1z` : "")),
  );
  return (
    <svg class="qr-code" viewBox={[0, 0, size, size].join(" ")} role="img" aria-label="QR code of the link">
      <path d={modules.join("")} />
    </svg>
  );
}
