import type { PlotBoard } from "#wasm";
import { effect, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { svg } from "../plots/dom.ts";
import { drawScene, type Intention } from "../plots/scene/index.ts";
import type { Source } from "../plots/scene/motion.ts";
import { Box } from "../plots/surface.ts";
import type { SceneHint } from "../plots/types.ts";
import { type Comparison, CONTROLLERS, type Curves, type Track } from "./comparison.ts";
import type { Player } from "./player.ts";
import { conditionAt } from "./words.ts";

/** How many faint copies of the bodies stand for a plan. */
const GHOSTS = 5;

interface Props {
  comparison: Comparison;
  board: PlotBoard;
  hint: SceneHint;
  player: Player;
  onKick: ((sign: number) => void) | undefined;
}

/** The moving picture under each controller, all to one scale. */
export function Pictures(props: Props): JSX.Element {
  return (
    <div class="run-pictures">
      {props.comparison.tracks.map((track) => (
        <Picture key={track.controller} track={track} {...props} />
      ))}
    </div>
  );
}

/** The problem's data from the board, and the states and controls from `curves`. */
function sourceOf(board: PlotBoard, comparison: Comparison, curves: () => Curves | undefined): Source {
  const { horizon } = comparison;
  return {
    horizon: () => Float64Array.of(horizon.low, horizon.high),
    coordinates: () => board.coordinates() as unknown,
    isDirection: () => false,
    value: (field, index, time) =>
      field === "x" || field === "u"
        ? (curves()?.at(field, index, time) ?? NaN)
        : board.value(field, index, time),
    extent(field, index) {
      if (field !== "x" && field !== "u") return board.extent(field, index);
      const { low, high } = comparison.range(field, index);
      return Float64Array.of(low, high);
    },
  };
}

function Picture({ comparison, board, hint, player, track, onKick }: Props & { track: Track }): JSX.Element {
  const figure = useRef<HTMLElement>(null);
  const resizes = useSignal(0);
  const [box, picture] = useMemo(
    () => [new Box(() => resizes.value++), svg("svg", { class: "scene", role: "img" })] as const,
    [],
  );
  useLayoutEffect(() => {
    box.element.append(picture);
    figure.current?.append(box.element);
    return () => {
      box.destroy();
    };
  }, []);

  useLayoutEffect(() => {
    const size = box.size();
    if (!size) return;
    let [now, plan]: [number, Curves | undefined] = [comparison.horizon.low, undefined];
    const intention: Intention = {
      source: sourceOf(board, comparison, () => plan),
      times() {
        const end = plan?.t.at(-1) ?? now;
        const ahead = Array.from({ length: GHOSTS }, (_, ghost) => end - ((end - now) * ghost) / GHOSTS);
        const isUp = (time: number): boolean =>
          !(Math.abs(plan?.at("x", hint.topples ?? -1, time) ?? 0) > Math.PI / 2);
        return end > now ? ahead.filter(isUp) : [];
      },
    };
    const showAt = drawScene(
      picture,
      hint,
      sourceOf(board, comparison, () => track.curves),
      size,
      intention,
    );
    const last = track.topplesAt ?? track.run.t.at(-1) ?? Infinity;
    return effect(() => {
      now = Math.min(player.time.value ?? comparison.horizon.low, last);
      plan = track.planAt(now);
      showAt(now);
    });
  }, [comparison, resizes.value]);

  return (
    <figure
      class={`plot run-${track.controller} ${onKick ? "kickable" : ""}`}
      ref={figure}
      onClick={({ clientX, currentTarget }) => {
        const { left, right } = currentTarget.getBoundingClientRect();
        onKick?.(clientX < (left + right) / 2 ? -1 : 1);
      }}
    >
      <figcaption class="plot-header">
        <span class="plot-title">{CONTROLLERS[track.controller].name}</span>
        <Condition track={track} player={player} />
      </figcaption>
    </figure>
  );
}

/** Apart from the picture, since it renders at every frame. */
function Condition({ track, player }: { track: Track; player: Player }): JSX.Element {
  return <span class="run-condition">{conditionAt(track, player.time.value ?? -Infinity)}</span>;
}
