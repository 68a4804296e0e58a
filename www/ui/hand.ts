import { signal } from "@preact/signals";

/** Whether a slider or a handle is being dragged. Until it is let go, the page's layout holds still. */
export const isHolding = signal(false);

addEventListener(
  "pointerdown",
  ({ target, button }) => {
    isHolding.value =
      button === 0 && target instanceof Element && target.matches("[type=range], .plot-handle, .plot-rail");
  },
  { capture: true },
);
for (const type of ["pointerup", "pointercancel", "blur"]) {
  addEventListener(type, () => (isHolding.value = false));
}
