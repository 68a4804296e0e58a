/** Moving pictures of the mechanical presets. */

import "./scene.css";

import { h, render } from "preact";
import { formatTime } from "../cursor.ts";
import { setAttributes } from "../dom.ts";
import type { Size } from "../surface.ts";
import type { SceneHint } from "../types.ts";
import { cart } from "./cart.ts";
import { cartPole } from "./cart-pole.ts";
import { lander } from "./lander.ts";
import { Motion, type Scene, type Source } from "./motion.ts";
import { pendulum } from "./pendulum.ts";
import { quadrotor } from "./quadrotor.ts";
import { label } from "./shapes.ts";
import { springs } from "./springs.ts";

/** In a box under its least height a picture is drawn smaller, or its labels would meet. */
const SCENES: Readonly<Record<SceneHint["kind"], [Scene, name: string, leastHeight: number]>> = {
  springs: [springs, "Masses on springs", 140],
  cart: [cart, "A cart on a track", 150],
  pendulum: [pendulum, "An inverted pendulum", 110],
  lander: [lander, "A lander", 110],
  "cart-pole": [cartPole, "A pole on a cart", 110],
  quadrotor: [quadrotor, "A quadrotor", 110],
};

/** What a controller means to do, and the times at which to draw that faintly. */
export interface Intention {
  source: Source;
  times(): number[];
}

/** Sets the scene for the board's solution. The function returned shows it at a time, or at the start. */
export function drawScene(
  picture: SVGElement,
  hint: SceneHint,
  board: Source,
  size: Size,
  intention?: Intention,
): (time: number | null) => void {
  const [scene, name, leastHeight] = SCENES[hint.kind];
  const scale = Math.min(size.scale, size.height / leastHeight);
  const [width, height] = [size.width / scale, size.height / scale];
  setAttributes(picture, { viewBox: [0, 0, width, height].join(" ") });
  const motion = new Motion(board);
  const hasCurves = hint.positions.every((state) =>
    Number.isFinite(motion.value("x", state, motion.horizon.low)),
  );
  if (!hasCurves || board.isDirection()) {
    const excuse = hasCurves
      ? "An unbounded problem has no motion to play."
      : "The solve gave nothing to play.";
    setAttributes(picture, { "aria-label": excuse });
    render(label(excuse, [width / 2, height / 2]), picture);
    return () => undefined;
  }
  const shapesAt = scene(motion, hint, width, height);
  const plannedAt = intention && scene(new Motion(intention.source), hint, width, height);
  const [reach, strongest] = [motion.peak("x", hint.positions), motion.peak("u", hint.forces)];

  return (cursor) => {
    const time = cursor ?? motion.horizon.low;
    const clock = `t = ${formatTime(time, motion.horizon)}`;
    const planned = intention?.times().map((ahead) => h("g", { class: "planned" }, plannedAt?.(ahead, time)));
    render([planned, shapesAt(time), label(clock, [width - 14, 18], "", "end")], picture);
    const readings = [
      ...hint.positions.map((state) => motion.reading("x", state, time, reach)),
      ...hint.forces.map((control) => motion.force(control, time, strongest).label),
    ];
    setAttributes(picture, { "aria-label": `${name} at ${clock}: ${readings.filter(Boolean).join(", ")}.` });
  };
}
