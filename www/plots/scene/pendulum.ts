/** A pendulum that is held upright by a torque at its pivot. */

import type { Scene } from "./motion.ts";
import { arrow, disc, label, type Point, polyline, solid } from "./shapes.ts";

/** The angle that the arrow of the largest torque sweeps on each side of the rod. */
const SWEEP = 1.1;

export const pendulum: Scene = (motion, { positions: [state = 0], forces }, width, height) => {
  const [x, y] = [width / 2, height - 34];
  const rod = height - 62;
  const strongest = motion.peak("u", forces);
  const widest = motion.peak("x", [state]);
  /** Angles run clockwise from upright. */
  const around = (angle: number, radius: number): Point => [
    x + radius * Math.sin(angle),
    y - radius * Math.cos(angle),
  ];

  return (time) => {
    const angle = motion.value("x", state, time);
    const shapes = [
      solid([x - 70, y + 18], [x + 70, y + 18]),
      polyline(
        [
          [x - 12, y + 18],
          [x, y],
          [x + 12, y + 18],
        ],
        "wheel",
      ),
      polyline([[x, y], around(0, rod + 20)], "guide"),
    ];
    for (const field of ["x_min", "x_max"] as const) {
      const bound = motion.value(field, state, time);
      if (Math.abs(bound) < Math.PI / 2)
        shapes.push(polyline([around(bound, 0.7 * rod), around(bound, rod + 20)], "limit"));
    }
    shapes.push(
      polyline([[x, y], around(angle, rod)], "rod"),
      disc(around(angle, rod), 14, "body"),
      disc([x, y], 4, "wheel"),
    );

    const torque = motion.force(forces[0], time, strongest);
    const [radius, sweep] = [0.32 * rod, torque.share * SWEEP];
    const arc = Array.from({ length: 17 }, (_, k) => around(angle + sweep * (k / 8 - 1), radius));
    const tangent: Point = [Math.cos(angle + sweep), Math.sin(angle + sweep)];
    const head = Math.sign(sweep) * Math.min(11, 2 * Math.abs(sweep) * radius);
    if (Math.abs(head) >= 1.5)
      shapes.push(polyline(arc, "torque"), ...arrow(around(angle + sweep, radius), tangent, head));
    return [
      ...shapes,
      label(motion.reading("x", state, time, widest), [14, 18], "", "start"),
      label(torque.label, [14, 36], "force", "start"),
    ];
  };
};
