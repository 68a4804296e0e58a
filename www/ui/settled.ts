import { effect, useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";

/** How long the edits must pause, in milliseconds. */
const PAUSE_MS = 90;

/** What `read` gave when its signals last stood still. While it gives nothing, the value before stays. */
export function useSettled<T>(read: () => T | undefined, first?: T, pause = PAUSE_MS): T | undefined {
  const settled = useSignal(first);
  // Not `useSignalEffect`, which asks for a frame and a timer of its own at every change.
  useLayoutEffect(
    () =>
      effect(() => {
        const value = read();
        if (value === undefined) return;
        const timer = setTimeout(() => (settled.value = value), pause);
        return () => {
          clearTimeout(timer);
        };
      }),
    [],
  );
  return settled.value;
}
