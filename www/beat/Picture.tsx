import { effect, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Curves } from "../feedback/comparison.ts";
import { Board } from "../plots/board.ts";
import { PlayButton } from "../plots/buttons.ts";
import { svg } from "../plots/dom.ts";
import { drawScene } from "../plots/scene/index.ts";
import type { Source } from "../plots/scene/motion.ts";
import { Box } from "../plots/surface.ts";
import type { SceneHint } from "../plots/types.ts";
import type { Clock } from "./clock.ts";
import type { Round } from "./round.ts";

/** The picture has less room than a chart for a body that strays. */
const MARGINS = [0.02, 0.5, 1.5, 4];

interface Props {
  round: Round;
  hint: SceneHint;
  revealed: boolean;
  clock: Clock;
}

/** The moving picture under the drawn control. Once it is revealed, the optimum runs faintly beside it. */
export function Picture({ round, hint, revealed, clock }: Props): JSX.Element {
  const [figure, caption] = [useRef<HTMLElement>(null), useRef<HTMLElement>(null)];
  const resizes = useSignal(0);
  const [box, picture, store] = useMemo(
    () => [new Box(() => resizes.value++), svg("svg", { class: "scene", role: "img" }), new Board()] as const,
    [],
  );
  useLayoutEffect(() => {
    const play = new PlayButton(() => {
      clock.toggle();
    }, "the picture");
    box.element.append(picture);
    figure.current?.append(box.element);
    caption.current?.append(play.element);
    const stop = clock.playing.subscribe((playing) => {
      play.show(playing);
    });
    return () => {
      stop();
      box.destroy();
      store.destroy();
    };
  }, []);
  useLayoutEffect(() => {
    store.show(round.setting);
  }, [round.setting]);

  const races = revealed && round.hasOptimum;
  useLayoutEffect(() => {
    const [size, board] = [box.size(), store.current];
    if (!size || !board) return;
    const { states } = round.setting.description;
    const window = round.window(revealed);
    const sourceOf = (curves: Curves): Source => ({
      horizon: () => Float64Array.of(window.low, window.high),
      coordinates: () => board.coordinates() as unknown,
      isDirection: () => false,
      value(field, index, time) {
        if (field !== "x" && field !== "u") return board.value(field, index, time);
        return curves.at(
          "x",
          field === "u" ? states + index : index,
          Math.min(time, curves.t.at(-1) ?? time),
        );
      },
      extent(field, index) {
        if (field === "u") return Float64Array.from(round.judgement.frames[index] ?? []);
        if (field !== "x") return board.extent(field, index);
        const { low, high } = round.range(index, MARGINS);
        return Float64Array.of(low, high);
      },
    });
    let now = window.low;
    const rival = races ? { source: sourceOf(round.reference), times: () => [now] } : undefined;
    const showAt = drawScene(picture, hint, sourceOf(round.yours), size, rival);
    // Past the horizontal, the linear model has nothing left to show.
    const fall = round.yours.x[hint.topples ?? -1]?.findIndex((angle) => Math.abs(angle) >= Math.PI / 2);
    return effect(() => {
      now = Math.min(clock.time.value ?? window.low, round.yours.t[fall ?? -1] ?? window.high);
      showAt(now);
    });
  }, [round, revealed, resizes.value]);

  return (
    <figure class="plot beat-picture" ref={figure}>
      <figcaption class="plot-header" ref={caption}>
        <span class="plot-title">What happens</span>
        {races && <span class="plot-key">faint: the optimum</span>}
      </figcaption>
    </figure>
  );
}
