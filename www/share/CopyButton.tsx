import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { Icon } from "../ui/Icon.tsx";

const CONFIRMATION_MS = 1800;

interface Props {
  label: string;
  quiet?: boolean;
  text: () => string;
  /** Browsers keep the clipboard from pages served over plain http, and from some frames. */
  onRefused: () => void;
}

export function CopyButton({ label, quiet = false, text, onRefused }: Props): JSX.Element {
  const copied = useSignal(false);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text());
      copied.value = true;
      setTimeout(() => (copied.value = false), CONFIRMATION_MS);
    } catch {
      onRefused();
    }
  }

  return (
    <button type="button" class={quiet ? "button quiet" : "button"} onClick={() => void copy()}>
      <Icon name={copied.value ? "check" : "link"} />
      <span aria-live="polite">{copied.value ? "Copied" : label}</span>
    </button>
  );
}
