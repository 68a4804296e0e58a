import type { JSX } from "preact";
import { encode } from "uqr";

/** The most bytes that any QR code holds. Links are ASCII. */
const CAPACITY = 2953;

export function QrCode({ text }: { text: string }): JSX.Element {
  if (text.length > CAPACITY) {
    return (
      <p class="notice">
        This problem is too long for a QR code. Send the link or the problem’s file instead.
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
