/** A lander that comes down on its engine. */

import { h } from "preact";
import { length } from "../drawn.ts";
import { track } from "./cart.ts";
import type { Scene } from "./motion.ts";
import { arrow, label, polyline, solid } from "./shapes.ts";

/** From its feet to its nose. */
const HEIGHT = 42;
const LONGEST_ARROW = 44;
const HULL = "M-12-12v-17q0-9 12-13q12 4 12 13v17z";
const LEGS = "M-10-14L-19 0h-4M10-14L19 0h4M-5-12l-1 4h12l-1-4";

export const lander: Scene = (motion, { positions: [state = 0], forces }, width, height) => {
  const span = track(motion, state);
  const [x, lowest, highest] = [width / 2, height - 22, 24 + HEIGHT];
  const place = (altitude: number): number =>
    lowest - ((altitude - span.low) / length(span)) * (lowest - highest);
  // Gravity is the drift in the equation of the velocity, which follows the height.
  const gravity = motion.value("c", state + 1, motion.horizon.low) || 0;
  const strongest = Math.max(motion.peak("u", forces), Math.abs(gravity));

  return (time) => {
    const bound = motion.value("x_min", state, time);
    const ground = place(bound >= span.low ? bound : Math.max(0, span.low));
    const feet = place(motion.value("x", state, time));
    const thrust = motion.force(forces[0], time, strongest);
    const flame = Math.max(0, Math.min(34 * thrust.share, Math.max(ground - feet, 0) + 8));
    const middle = feet - 22;
    return [
      solid([14, ground], [width - 14, ground]),
      polyline(
        [
          [x, highest - HEIGHT],
          [x, ground],
        ],
        "guide",
      ),
      h(
        "g",
        { transform: `translate(${String(x)} ${String(feet - 1)})` },
        h("path", {
          d: `M-5-8q0 ${String(flame / 2)} 5 ${String(flame)}q5 ${String(-flame / 2)} 5 ${String(-flame)}z`,
          class: "flame",
        }),
        h("path", { d: LEGS, class: "spring" }),
        h("path", { d: HULL, class: "body" }),
        h("circle", { cy: -28, r: 4, class: "wheel" }),
      ),
      ...arrow([x + 40, middle + 12], [0, -1], thrust.share * LONGEST_ARROW),
      label(thrust.label, [x + 54, middle], "force", "start"),
      ...arrow([x - 40, middle - 12], [0, -1], (gravity / strongest) * LONGEST_ARROW, "marker"),
      label(gravity === 0 ? "" : "gravity", [x - 54, middle], "", "end"),
      label(motion.reading("x", state, time, length(span)), [14, 18], "", "start"),
    ];
  };
};
