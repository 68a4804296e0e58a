/** A pole that is balanced on a cart. Its angle is drawn as it is, and its length to suit the picture. */

import { clamp, length } from "../drawn.ts";
import { track, wheels } from "./cart.ts";
import type { Scene } from "./motion.ts";
import { arrow, barrier, block, disc, label, type Point, pointer, polyline, solid } from "./shapes.ts";

const [LENGTH, HEIGHT, WHEEL] = [50, 18, 6];
const LONGEST_ARROW = 30;
const MARGIN = LENGTH / 2 + LONGEST_ARROW + 6;

export const cartPole: Scene = (motion, { positions: [position = 0, angle = 2], forces }, width, height) => {
  const span = track(motion, position);
  const scale = (width - 2 * MARGIN) / length(span);
  const floor = height - 26;
  const middle = floor - WHEEL - 3 - HEIGHT / 2;
  const pivot = middle - HEIGHT / 2;
  const pole = Math.min(pivot - 34, 0.3 * width);
  const [strongest, widest] = [motion.peak("u", forces), motion.peak("x", [angle])];

  return (time, now = time) => {
    // The picture follows a cart that would leave it, with room for a pole that lies behind.
    const here = motion.value("x", position, now);
    const behind =
      Math.max(0, pole * Math.abs(Math.sin(motion.value("x", angle, now))) + 12 - MARGIN) / scale;
    const shift = here - clamp(here, { low: span.low + behind, high: span.high - behind });
    const place = (at: number): number => MARGIN + (at - shift - span.low) * scale;
    const shapes = [solid([8, floor], [width - 8, floor]), pointer([place(0), floor + 9])];
    for (const [field, outwards] of [["x_min", -1] as const, ["x_max", 1] as const]) {
      const x = place(motion.value(field, position, time)) + outwards * (LENGTH / 2 + 1);
      if (x > 0 && x < width) shapes.push(barrier(x, pivot - 6, floor, outwards));
    }
    const [x, lean] = [place(motion.value("x", position, time)), motion.value("x", angle, time)];
    const tip: Point = [x + pole * Math.sin(lean), pivot - pole * Math.cos(lean)];
    const force = motion.force(forces[0], time, strongest);
    const share = clamp(force.share, { low: -1.5, high: 1.5 });
    return [
      ...shapes,
      polyline(
        [
          [x, pivot],
          [x, pivot - pole],
        ],
        "guide",
      ),
      block([x, middle], LENGTH, HEIGHT),
      wheels(x, floor, LENGTH, WHEEL),
      polyline([[x, pivot], tip], "rod"),
      disc(tip, 8, "body"),
      disc([x, pivot], 3, "wheel"),
      arrow([x + (Math.sign(share) * LENGTH) / 2, middle], [1, 0], share * LONGEST_ARROW),
      label(motion.reading("x", angle, time, widest), [14, 18], "", "start"),
      label(force.label, [width - 14, 34], "force", "end"),
    ];
  };
};
