import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { View } from "../common/view.ts";
import { BOX, goTo, PROJECT, shifted, type Position } from "./position.ts";

/** Most happens in the first iterations, so playing starts slowly and gathers pace. */
const FIRST_PAUSE_MS = 700;
const SHORTEST_PAUSE_MS = 70;
/** Beyond this many iterations, playing skips some. */
const EVERY_ITERATION_UP_TO = 100;

interface Props {
  view: View;
  position: Position;
  count: number;
}

/** Steps, plays and scrubs through a run. */
export function Transport({ view, position, count }: Props): JSX.Element {
  const playing = useSignal(false);
  const { iteration, stage } = position;

  useEffect(() => {
    if (iteration >= count) playing.value = false;
    if (!playing.value) return;
    const timer = setTimeout(
      () => {
        goTo(view, { iteration: iteration + Math.ceil(iteration / EVERY_ITERATION_UP_TO), stage });
      },
      Math.max(SHORTEST_PAUSE_MS, FIRST_PAUSE_MS / Math.sqrt(iteration)),
    );
    return () => {
      clearTimeout(timer);
    };
  }, [playing.value, iteration, stage, count]);

  function go(to: Position | undefined): void {
    playing.value = false;
    if (to) goTo(view, to);
  }

  function togglePlay(): void {
    playing.value = !playing.value;
    if (!playing.value) return;
    // From the projection on, a stage shows the whole iteration.
    goTo(view, { iteration: iteration < count ? iteration : 1, stage: Math.max(stage, PROJECT) });
  }

  const button = (text: string, to: Position | undefined, kind = ""): JSX.Element => (
    <button
      type="button"
      class={`button ${kind}`}
      aria-disabled={!to}
      onClick={() => {
        go(to);
      }}
    >
      {text}
    </button>
  );
  const back = shifted(position, -1, count);
  return (
    <div class="transport" role="group" aria-label="Move through the iterations">
      {button("Restart", back && { iteration: 1, stage: BOX })}
      {button("Back", back)}
      {button("Step", shifted(position, 1, count), "primary")}
      <button type="button" class="button transport-play" onClick={togglePlay}>
        {playing.value ? "Pause" : "Play"}
      </button>
      <input
        type="range"
        aria-label="Iteration"
        min={1}
        max={count}
        value={iteration}
        style={{ "--fill": `${String(count > 1 ? (100 * (iteration - 1)) / (count - 1) : 0)}%` }}
        onInput={(event) => {
          go({ iteration: event.currentTarget.valueAsNumber, stage });
        }}
      />
      <span class="transport-count" aria-live={playing.value ? "off" : "polite"}>
        Iteration <strong>{iteration}</strong> of {count}
      </span>
    </div>
  );
}
