import type { JSX } from "preact";

/** Stands in for choices that few problems need, until it is pressed. */
export function More({ label, onClick }: { label: string; onClick: () => void }): JSX.Element {
  return (
    <button type="button" class="button small quiet more" aria-label={label} onClick={onClick}>
      more…
    </button>
  );
}
