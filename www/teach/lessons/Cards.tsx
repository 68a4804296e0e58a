/** The card of a step's part, with the question, the student's reply and the answer on it. */

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { MATCHED } from "../../beat/words.ts";
import { formatNumber } from "../../ui/format.ts";
import { Inline, Prose } from "../common/Prose.tsx";
import { Choices, NumberReply, percent, QUESTION_ID } from "./Replies.tsx";
import type { Visit } from "./visit.ts";

/** Whether a wrong choice has been tried, and the student is to choose again. */
export function isChoosingAgain({ part, misses, step }: Visit): boolean {
  return part.value === "try" && step.question.kind === "choice" && misses.value.length > 0;
}

export function Card({ visit }: { visit: Visit }): JSX.Element {
  const { step, part } = visit;
  const { question } = step;
  const isAgain = isChoosingAgain(visit);
  const title = isAgain
    ? "Not quite"
    : { predict: question.kind === "choice" ? "Predict" : "Your turn", try: "Try it", explain: "Why" }[
        part.value
      ];
  if (part.value === "predict" || isAgain) {
    return (
      <Section title={title}>
        <p id={QUESTION_ID} class="lesson-question">
          <Inline text={question.text} />
        </p>
        {question.kind === "choice" && <Choices visit={visit} choices={question.choices} />}
        {question.kind === "number" && <NumberReply visit={visit} />}
      </Section>
    );
  }
  // Only a choice is still unmarked while it is tried, and only the explanation gives an answer away.
  const hasVerdict = part.value === "explain" || (question.kind !== "choice" && visit.isRight.value);
  const said = hasVerdict && visit.isRight.value ? undefined : replyOf(visit);
  return (
    <Section title={title}>
      <p class="footnote">
        <Inline text={question.text} />{" "}
        {said && (
          <>
            You said:{" "}
            <strong>
              <Inline text={said} />
            </strong>
          </>
        )}
      </p>
      {hasVerdict && <Verdict visit={visit} />}
      <Prose text={step[part.value].text} />
    </Section>
  );
}

/** A new title means that the button which led to it is gone, so the section takes the focus. */
function Section({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  const element = useRef<HTMLElement>(null);
  const first = useRef(title).current;
  useLayoutEffect(() => {
    if (title === first) return;
    element.current?.focus({ preventScroll: true });
    // Once the exhibit has changed too, and the page has its new height.
    requestAnimationFrame(() => element.current?.scrollIntoView());
  }, [title]);
  return (
    <section key={title} class="card lesson-text lesson-part" aria-label={title} tabIndex={-1} ref={element}>
      <h3 class="eyebrow">{title}</h3>
      {children}
    </section>
  );
}

function replyOf({ step: { question }, reply: { value } }: Visit): string | undefined {
  if (value === undefined || question.kind === "draw") return undefined;
  return question.kind === "choice" ? question.choices[value - 1] : formatNumber(value, 6);
}

function Verdict({ visit }: { visit: Visit }): JSX.Element | null {
  const { question } = visit.step;
  const [reply, isRight] = [visit.reply.value, visit.isRight.value];
  const praise = visit.hasMissed ? "Now you have it" : "You were right";
  if (question.kind === "draw") {
    const excess = reply ?? NaN;
    return isRight ? (
      <p class="notice good">
        {praise}: your control cost <strong>{excess < MATCHED ? "no" : percent(excess)}</strong> more than the
        optimum.
      </p>
    ) : null;
  }
  const answer =
    question.kind === "choice" ? question.choices[question.answer - 1] : visit.worked.value.answer?.text;
  if (answer === undefined) return null;
  const rightly = question.kind === "choice" ? `${praise}:` : `${praise}. The answer is:`;
  return (
    <p class={`notice ${isRight ? "good" : reply === undefined ? "" : "warn"}`}>
      {isRight ? rightly : reply === undefined ? "The answer is:" : "Not quite. The answer is:"}{" "}
      <strong>
        <Inline text={answer} />
      </strong>
    </p>
  );
}
