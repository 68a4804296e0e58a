import { batch, useSignal, useSignalEffect } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { PageContext } from "../../shell/route.ts";
import { Session } from "../../workbench/session.ts";
import { Layout } from "../common/Layout.tsx";
import { useSession } from "../common/problem.ts";
import { Inline, Prose } from "../common/Prose.tsx";
import { countFrom, embedding } from "../common/view.ts";
import { Exhibit } from "./Exhibit.tsx";
import { LessonList } from "./LessonList.tsx";
import { allLessons, findLesson } from "./library.ts";
import { PARTS, type Lesson, type PartName, type Step } from "./read.ts";

export function LessonPage({ context }: { context: PageContext }): JSX.Element {
  const { id = "", view } = context.route;
  const entry = useMemo(() => findLesson(id), [id]);
  if (!entry)
    return (
      <LessonList context={context} notice={`There is no lesson called "${id}". These are the ones here.`} />
    );
  if (!entry.lesson)
    return <LessonList context={context} notice={`This lesson's file has a mistake. ${entry.mistake}`} />;
  const number = countFrom(view.step, entry.lesson.steps.length);
  return (
    <StepPage
      context={context}
      lesson={entry.lesson}
      number={number}
      step={entry.lesson.steps[number - 1] as Step}
    />
  );
}

interface Props {
  context: PageContext;
  lesson: Lesson;
  /** The step's place in the lesson, from 1. */
  number: number;
  step: Step;
}

/** One question, from prediction to explanation. Another step is another address, so Back works. */
function StepPage({ context, lesson, number, step }: Props): JSX.Element {
  const { route } = context;
  const part = useSignal(PARTS.find((name) => name === route.view.part) ?? "predict");
  const choice = useSignal(route.view.choice ? countFrom(route.view.choice, step.choices.length) : undefined);
  const view = useSignal({ ...step[part.peek()].view, ...route.view });
  const session = useSession(() => new Session(route.problem ?? step[part.peek()].problem));

  // The link holds only what the reader has changed, so that an untouched step has a short one.
  const hasEdited = useRef(route.problem !== undefined);
  useSignalEffect(() => {
    const given = step[part.value];
    const problem = session.problem.value;
    hasEdited.current ||= problem !== given.problem;
    const own = {
      step: number > 1 && number,
      part: part.value !== "predict" && part.value,
      choice: choice.value,
    };
    const keys = Object.entries({ ...view.value, ...own }).filter(
      ([key, value]) => value && value !== given.view[key],
    );
    context.update({
      view: Object.fromEntries(keys.map(([key, value]) => [key, String(value)])),
      ...(hasEdited.current && { problem }),
    });
  });

  /** Sets the exhibit up as a part's text expects it. */
  function enter(name: PartName, scene: PartName = name): void {
    batch(() => {
      part.value = name;
      view.value = step[scene].view;
      session.edit(step[scene].problem);
    });
  }

  const canShow =
    step.explain.problem !== step.try.problem ||
    JSON.stringify(step.explain.view) !== JSON.stringify(step.try.view);
  const arrived = useRef(part.peek()).current;
  const before = (
    <>
      <Progress {...{ context, lesson, number }} />
      <h1>{lesson.title}</h1>
      <h2>
        {number}. {step.title}
      </h2>
      <div class={part.value === "predict" ? "lesson-text" : "lesson-text muted"}>
        <Prose text={step.predict.text} />
      </div>
      {part.value === "try" && (
        <Section title="Try it" takesFocus={arrived !== "try"}>
          <Prediction step={step} choice={choice.value} />
          <Prose text={step.try.text} />
        </Section>
      )}
    </>
  );
  const after = {
    predict: (
      <Section key="predict" title="Predict">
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
                batch(() => {
                  choice.value = index + 1;
                  enter("try");
                });
              }}
            >
              <Inline text={text} />
            </button>
          ))}
        </div>
      </Section>
    ),
    try: (
      <div class="lesson-actions">
        <button
          type="button"
          class="button primary"
          onClick={() => {
            enter("explain");
          }}
        >
          Explain
        </button>
        {canShow && (
          <button
            type="button"
            class="button"
            onClick={() => {
              enter("try", "explain");
            }}
          >
            Do it for me
          </button>
        )}
      </div>
    ),
    explain: (
      <>
        <Section key="explain" title="Why" takesFocus={arrived !== "explain"}>
          <Prediction step={step} choice={choice.value === step.answer ? undefined : choice.value} />
          <Verdict step={step} choice={choice.value} />
          <Prose text={step.explain.text} />
        </Section>
        <Onward {...{ context, lesson, number }} />
      </>
    ),
  };
  return (
    <Layout before={before} after={after[part.value]}>
      <Exhibit {...{ step, session, view }} locked={part.value === "predict"} />
    </Layout>
  );
}

interface SectionProps {
  title: string;
  /** For a section that replaces the button that led to it. */
  takesFocus?: boolean;
  children: ComponentChildren;
}

function Section({ title, takesFocus = false, children }: SectionProps): JSX.Element {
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

interface AnswerProps {
  step: Step;
  choice: number | undefined;
}

function Prediction({ step, choice }: AnswerProps): JSX.Element {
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

function Verdict({ step, choice }: AnswerProps): JSX.Element {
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

type PlaceProps = Omit<Props, "step">;

function stepHref(context: PageContext, number: number): string {
  const view = { ...embedding(context), ...(number > 1 && { step: String(number) }) };
  return context.href({ page: "lesson", id: context.route.id, view });
}

function Progress({ context, lesson, number }: PlaceProps): JSX.Element {
  return (
    <nav class="lesson-progress" aria-label="Steps of the lesson">
      <a href={context.href({ page: "lessons", view: embedding(context) })}>All lessons</a>
      <span class="segmented">
        {lesson.steps.map(({ title }, index) => (
          <a
            key={index}
            href={stepHref(context, index + 1)}
            aria-label={`${String(index + 1)}. ${title}`}
            aria-current={index + 1 === number ? "step" : undefined}
          >
            {index + 1}
          </a>
        ))}
      </span>
    </nav>
  );
}

function Onward({ context, lesson, number }: PlaceProps): JSX.Element {
  const following = useMemo(() => {
    const entries = allLessons();
    const place = entries.findIndex(({ id }) => id === context.route.id);
    return place < 0 ? undefined : entries[place + 1];
  }, [context]);
  const view = embedding(context);
  return (
    <div class="lesson-actions">
      {number < lesson.steps.length ? (
        <a class="button primary" href={stepHref(context, number + 1)}>
          Next question
        </a>
      ) : (
        <>
          {following ? (
            <a class="button primary" href={context.href({ page: "lesson", id: following.id, view })}>
              Next lesson
            </a>
          ) : (
            <a class="button primary" href={context.href({ page: "lessons", view })}>
              Back to the lessons
            </a>
          )}
          <span class="muted">That is the end of this lesson.</span>
        </>
      )}
    </div>
  );
}
