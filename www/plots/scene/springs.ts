/** Masses in a row, joined by springs to each other and to a wall. */

import type { Scene } from "./motion.ts";
import { barrier, block, label, polyline, push, solid, spring, wall } from "./shapes.ts";

const MARGIN = 22;

export const springs: Scene = (motion, { positions, forces, closed = false }, width, height) => {
  const spacing = (width - 2 * MARGIN) / (positions.length + (closed ? 1 : 0.65));
  const side = Math.min(54, 0.34 * spacing, 0.28 * height);
  const floor = height / 2 + side / 2 + 14;
  const middle = floor - side / 2;
  const reach = motion.peak("x", positions);
  // Neighbours that swing towards each other must not meet.
  const scale = ((spacing - side) * (positions.length > 1 ? 0.44 : 0.5)) / reach;
  const strongest = motion.peak("u", forces);
  const roomy = spacing > 135;
  const rest = (body: number): number => MARGIN + (body + 1) * spacing;
  const [left, right, top] = [MARGIN, width - MARGIN, floor - 1.6 * side];

  return (time) => {
    const shapes = [solid([left, floor], [right, floor]), wall(left, top, floor, -1)];
    let anchor = left;
    positions.forEach((state, body) => {
      const x = rest(body) + motion.value("x", state, time) * scale;
      for (const [field, outwards] of [["x_min", -1] as const, ["x_max", 1] as const]) {
        const bound = motion.value(field, state, time);
        if (!(Math.abs(bound) <= 1.3 * reach)) continue;
        const stop = rest(body) + bound * scale + outwards * (side / 2 + 1);
        shapes.push(barrier(stop, floor - 0.36 * side, floor, outwards));
      }
      shapes.push(
        polyline(
          [floor, floor + 12].map((y) => [rest(body), y]),
          "guide",
        ),
        spring(anchor, x - side / 2, middle - 0.1 * side, 0.14 * side),
        block([x, middle - 1], side, side),
        ...push([x, floor - side - 14], motion.force(forces[body], time, strongest), 0.4 * spacing, roomy),
        label(roomy ? motion.reading("x", state, time, reach) : String(body + 1), [rest(body), floor + 28]),
      );
      anchor = x + side / 2;
    });
    if (closed)
      shapes.push(spring(anchor, right, middle - 0.1 * side, 0.14 * side), wall(right, top, floor, 1));
    return shapes;
  };
};
