/** The card of a step's part, and the question and answer on it. */

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Inline } from "../common/Prose.tsx";
import type { Step } from "./read.ts";

interface SectionProps {
  title: string;
  /** For a section that replaces the button that led to it. */
  takesFocus?: boolean;
  children: ComponentChildren;
}

export function Section({ title, takesFocus = false, children }: SectionProps): JSX.Element {
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (!takesFocus) return;
    element.current?.focus({ preventScroll: true });
    element.current?.scrollIntoView({ block: "nearest" });
  }, [takesFocus]);
  return (
    <section class="card lesson-text lesson-part" aria-label={title} tabIndex={-1} ref={element}>
      <h3 class="eyebrow">{title}</h3>
      {children}
    </section>
  );
}

export function Question({
  step,
  onChoose,
}: {
  step: Step;
  onChoose: (choice: number) => void;
}): JSX.Element {
  return (
    <>
      <p id="lesson-question">
        <Inline text={step.question} />
      </p>
      <div class="lesson-choices" role="group" aria-labelledby="lesson-question">
        {step.choices.map((text, index) => (
          <button
            key={index}
            type="button"
            class="button"
            onClick={() => {
              onChoose(index + 1);
            }}
          >
            <Inline text={text} />
          </button>
        ))}
      </div>
    </>
  );
}

interface AnswerProps {
  step: Step;
  choice: number | undefined;
}

export function Prediction({ step, choice }: AnswerProps): JSX.Element {
  return (
    <p class="footnote">
      <Inline text={step.question} />{" "}
      {choice && (
        <>
          You said:{" "}
          <strong>
            <Inline text={step.choices[choice - 1] ?? ""} />
          </strong>
        </>
      )}
    </p>
  );
}

export function Verdict({ step, choice }: AnswerProps): JSX.Element {
  const isRight = choice === step.answer;
  const lead = isRight ? "You were right:" : choice ? "Not quite. The answer is:" : "The answer is:";
  return (
    <p class={`notice lesson-verdict ${isRight ? "good" : choice ? "warn" : ""}`}>
      {lead}{" "}
      <strong>
        <Inline text={step.choices[step.answer - 1] ?? ""} />
      </strong>
    </p>
  );
}
