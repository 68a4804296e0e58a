import type { JSX } from "preact";
import { withKey } from "../../problem/document.ts";
import { Segmented } from "../../ui/Segmented.tsx";
import { Prose } from "../common/Prose.tsx";
import type { View } from "../common/view.ts";
import { startIn, type Start } from "./cases.ts";

const STARTS = [
  ["inferred", "Inferred start"],
  ["printed", "Printed start"],
] as const;

const IN_USE: Record<Start, string> = {
  inferred:
    "The two masses start here from $x(0) = (0, 1, 0, -1)$. The paper prints $(0, 1, 1, -1)$. That its experiments used the first is **our inference**, not the authors’ word.",
  printed:
    "The two masses start here from $x(0) = (0, 1, 1, -1)$, as printed. **Our inference** is that the paper’s experiments used $(0, 1, 0, -1)$.",
};

const EVIDENCE = `From the printed start, our errors in the controls are 2 to 6 times the printed ones. From the inferred start they agree within 7%, in both cases and on both of the coarser grids.

We found that start by trying variations of the data until the errors fitted, so that alone proves little. But other figures agree too: the multiplier of PSM 2 peaks at 16 and 14 on those grids, as printed, and the printed error in its costate, about 0.8, is half of the jump that the method smears.

One figure stays unexplained: the printed error in the states of PSM 2.`;

/** Which start the two masses have, and why there are two. */
export function StartChoice({ view }: { view: View }): JSX.Element {
  const start = startIn(view.value);
  return (
    <section class="notice teach-text" aria-label="The start of the two masses">
      <Segmented
        label="Start of the two masses"
        choices={STARTS}
        value={start}
        onChange={(chosen) =>
          (view.value = withKey(view.peek(), "start", chosen === "printed" ? chosen : undefined))
        }
      />
      <Prose text={IN_USE[start]} />
      <details>
        <summary>The evidence</summary>
        <div class="teach-text">
          <Prose text={EVIDENCE} />
        </div>
      </details>
    </section>
  );
}
