/** The ways to reply to a question, and what is said of a wrong reply. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { formatNumber, messageOf } from "../../ui/format.ts";
import { TextField } from "../../ui/TextField.tsx";
import type { Verdict } from "../../beat/types.ts";
import { Inline } from "../common/Prose.tsx";
import { readReply } from "./read.ts";
import type { Visit } from "./visit.ts";

export const QUESTION_ID = "lesson-question";
const HINT_ID = "lesson-hint";
/** A wrong number within this share of the answer is called close. */
const CLOSE = 0.15;

interface ActionProps {
  primary?: boolean;
  /** It cannot be pressed yet, but keeps the focus. */
  waits?: boolean;
  onPress: () => void;
  children: ComponentChildren;
}

export function Action({ primary = false, waits = false, onPress, children }: ActionProps): JSX.Element {
  return (
    <button
      type="button"
      class={primary ? "button primary" : "button"}
      aria-disabled={waits}
      onClick={waits ? undefined : onPress}
    >
      {children}
    </button>
  );
}

export function GiveUp({ visit }: { visit: Visit }): JSX.Element {
  return (
    <Action
      onPress={() => {
        visit.goOn();
      }}
    >
      Give up
    </Action>
  );
}

/** It is there while empty too, or a screen reader would not announce it. */
function Hint({ text }: { text: string | undefined }): JSX.Element {
  return (
    <p id={HINT_ID} class={text ? "notice warn lesson-hint" : "visually-hidden"} aria-live="polite">
      {text}
    </p>
  );
}

export function Choices({ visit, choices }: { visit: Visit; choices: string[] }): JSX.Element {
  const misses = visit.misses.value;
  const isRetry = visit.part.value !== "predict";
  return (
    <>
      <div class="lesson-choices" role="group" aria-labelledby={QUESTION_ID}>
        {choices.map((text, index) => (
          <Action
            key={index}
            waits={misses.includes(index + 1)}
            onPress={() => {
              if (isRetry) visit.check(index + 1);
              else visit.predict(index + 1);
            }}
          >
            <Inline text={text} />
          </Action>
        ))}
      </div>
      {isRetry && (
        <Hint
          text={`${misses.length > 1 ? "Nor is that" : "That is not"} what happens. Look at the plots, and choose again.`}
        />
      )}
    </>
  );
}

/** Which way the last reply to a number or a slider question is off, if it is. */
function directionOf(visit: Visit): string | undefined {
  const [reply, { answer }] = [visit.misses.value.at(-1), visit.worked.value];
  if (reply === undefined || !answer) return undefined;
  const said = formatNumber(reply, 6);
  if (visit.accepts(-reply)) return `${said} has the right size, but the wrong sign.`;
  const isClose = Math.abs(reply - answer.value) <= CLOSE * Math.abs(answer.value);
  return `${said} is ${isClose ? "close, but " : ""}too ${reply > answer.value ? "high" : "low"}. Try again.`;
}

export function NumberReply({ visit }: { visit: Visit }): JSX.Element {
  const text = useSignal("");
  const mistake = useSignal<string | undefined>(undefined);
  const waits = !visit.worked.value.answer;
  function check(): void {
    if (waits) return;
    try {
      const reply = readReply(text.value);
      mistake.value = undefined;
      visit.check(reply);
    } catch (error) {
      mistake.value = messageOf(error);
    }
  }
  // No form: a sandboxed frame would not let it be submitted.
  return (
    <>
      <div class="lesson-actions" role="group" aria-labelledby={QUESTION_ID}>
        <span
          class="lesson-number"
          onKeyDown={(event) => {
            if (event.key === "Enter") check();
          }}
        >
          <TextField
            label="Your answer"
            placeholder="A number"
            value={text.value}
            mistakeId={mistake.value && HINT_ID}
            onText={(typed) => (text.value = typed)}
          />
        </span>
        <Action primary waits={waits} onPress={check}>
          Check
        </Action>
        <GiveUp visit={visit} />
      </div>
      <Hint text={mistake.value ?? directionOf(visit)} />
    </>
  );
}

export function SliderReply({ visit, name }: { visit: Visit; name: string }): JSX.Element {
  const { session, worked } = visit;
  const value = session.sliders.value.find((slider) => slider.name === name)?.value ?? NaN;
  return (
    <>
      <Hint text={directionOf(visit)} />
      <div class="lesson-actions" role="group" aria-labelledby={QUESTION_ID}>
        <Action
          primary
          waits={!worked.value.answer || session.needsMending.value}
          onPress={() => {
            visit.check(value);
          }}
        >
          Check
        </Action>
        <GiveUp visit={visit} />
      </div>
    </>
  );
}

export const percent = (share: number): string => `${formatNumber(100 * share, 2)}%`;

export function DrawnReply({
  visit,
  verdict,
  within,
}: {
  visit: Visit;
  verdict: Verdict | undefined;
  within: number;
}): JSX.Element {
  // A hint is about one drawing, and goes with it.
  const checked = useSignal<{ verdict: Verdict | undefined } | undefined>(undefined);
  let hint: string | undefined;
  if (checked.value && checked.value.verdict === verdict) {
    if (!verdict) hint = "Draw a control first.";
    else if (!verdict.isAdmissible) hint = "It misses a target or breaks a bound.";
    else if (verdict.excess === null) hint = "There is no optimum to compare it with.";
    else
      hint = `It works, but costs ${percent(verdict.excess)} more than the optimum. Get within ${percent(within)}.`;
  }
  function check(): void {
    checked.value = { verdict };
    if (verdict) visit.check(verdict.excess ?? Infinity);
  }
  return (
    <>
      <Hint text={hint} />
      <div class="lesson-actions" role="group" aria-labelledby={QUESTION_ID}>
        <Action primary waits={!verdict && Boolean(visit.view.value["drawing"])} onPress={check}>
          Check
        </Action>
        <GiveUp visit={visit} />
      </div>
    </>
  );
}
