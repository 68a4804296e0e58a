import type { JSX } from "preact";
import { useId, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { IconButton } from "../ui/Icon.tsx";
import { Slider } from "../ui/Slider.tsx";
import { Clock } from "./clock.ts";
import { useGame, type Game } from "./game.ts";
import { Pad } from "./Pad.tsx";
import { Picture } from "./Picture.tsx";
import { Response } from "./Response.tsx";
import type { Round } from "./round.ts";
import type { BeatProps } from "./types.ts";
import { formatCost, remarkOn, smallPrint } from "./words.ts";
import "./beat.css";

/** "Beat the optimum": draw the controls, and see what the system does and what that costs. */
export function Beat(props: BeatProps): JSX.Element {
  const game = useGame(props);
  const { round, trouble } = game;
  return (
    <div class="beat" aria-busy={!game.isCurrent && trouble === undefined}>
      {round && <Table {...props} game={game} round={round} />}
      {!round && trouble === undefined && <p class="muted">Setting up…</p>}
      {trouble !== undefined && (
        <p class="notice bad" role="alert">
          {trouble} {!round && <Action text="Start afresh" onClick={game.clear} />}
        </p>
      )}
    </div>
  );
}

type TableProps = BeatProps & { game: Game; round: Round };

function Table(props: TableProps): JSX.Element {
  const { game, round, revealed } = props;
  const { scene, states, controls } = round.setting.description;
  const [clock, keys] = [useMemo(() => new Clock(), []), useId()];
  clock.window = round.window(revealed);
  useLayoutEffect(
    () => () => {
      clock.stopAt(null);
    },
    [],
  );
  const replay = (): void => {
    if (scene) clock.replay();
    else clock.stopAt(null);
  };
  const moment = useRef(false);
  useLayoutEffect(() => {
    if (moment.current && game.aim !== "wanted") replay();
    moment.current = true;
  }, [revealed, game.aim === "wanted"]);

  // These do not change with every move of the pen, only with the worker's replies.
  const responses = useMemo(() => {
    const isShown = (curve: number): boolean =>
      curve < states || (curve >= states + controls && round.goalsOn(curve).length > 0);
    return round.names.map(
      (_, curve) => isShown(curve) && <Response key={curve} {...{ round, curve, revealed, clock }} />,
    );
  }, [round, revealed]);
  const note = smallPrint(round);
  return (
    <>
      <div class={controls > 1 ? "beat-pads several" : "beat-pads"}>
        {round.judgement.frames.map((_, control) => (
          <Pad
            key={control}
            {...{ game, round, control, revealed, keys }}
            onMove={(time) => {
              clock.stopAt(time);
            }}
            onLift={replay}
          />
        ))}
        <p class="beat-keys" id={keys}>
          ← → move the pen, ↑ ↓ move the line, Shift with ← → draws level, 0 sets zero.
        </p>
      </div>
      <Score {...props} />
      <div class="beat-results">
        {scene && <Picture hint={scene} {...{ round, revealed, clock }} />}
        <div class="beat-responses">{responses}</div>
      </div>
      {note && <p class="footnote">{note}</p>}
    </>
  );
}

function Score({ game, round, revealed, onReveal }: TableProps): JSX.Element {
  const { cost, isAdmissible, isCheaper, finalTimes, finalTime } = round.judgement;
  const best = round.hasOptimum ? round.setting.solution.cost : null;
  const { tone, headline, detail } = remarkOn(round, game, revealed);
  const wantsAim = !round.isBlank && !isAdmissible;
  return (
    <div class={`beat-score ${tone}`} onChange={game.settle}>
      <dl class="beat-costs">
        <div class={wantsAim || (revealed && isCheaper) ? "void" : ""}>
          <dt>Your cost</dt>
          <dd>{round.isBlank ? "–" : cost === null ? "∞" : formatCost(cost)}</dd>
        </div>
        <div class="best">
          <dt>Optimum</dt>
          <dd>{!revealed ? "?" : best === null ? "none" : formatCost(best)}</dd>
        </div>
      </dl>
      <p role="status" aria-busy={!game.isSettled}>
        <strong>{headline}</strong> {detail}
      </p>
      {finalTimes && finalTimes[0] < finalTimes[1] && (
        <Slider
          name="final-time"
          label="Final time"
          min={finalTimes[0]}
          max={finalTimes[1]}
          value={game.isCurrent ? finalTime : (game.finalTime ?? finalTime)}
          onInput={(finalTime) => {
            game.change(() => ({ finalTime }));
          }}
        />
      )}
      <div class="beat-actions">
        {round.judgement.goals.length > 0 && (
          <Action
            text={game.aim === "wanted" ? "Aiming…" : "Fix my aim"}
            title="Make the least change to the drawing that meets every target and bound"
            isPrimary={wantsAim && ["none", "wanted"].includes(game.aim)}
            onClick={round.isBlank || game.byHand ? undefined : game.fixAim}
          />
        )}
        {onReveal && (
          <Action
            text={revealed ? "Hide the optimum" : "Show the optimum"}
            isPrimary={!revealed && !round.isBlank && isAdmissible}
            onClick={onReveal}
          />
        )}
        <IconButton icon="undo" label="Undo" disabled={!game.canUndo} onClick={game.undo} />
        <IconButton icon="reset" label="Clear the drawing" disabled={round.isBlank} onClick={game.clear} />
      </div>
    </div>
  );
}

interface ActionProps {
  text: string;
  title?: string;
  isPrimary?: boolean;
  /** Left out while there is nothing to do. */
  onClick: (() => void) | undefined;
}

function Action({ text, title, isPrimary = false, onClick }: ActionProps): JSX.Element {
  return (
    <button
      type="button"
      class={isPrimary ? "button primary" : "button"}
      aria-disabled={!onClick}
      {...{ title, onClick }}
    >
      {text}
    </button>
  );
}
