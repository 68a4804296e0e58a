import { batch, useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { PageContext } from "../../navigation/route.ts";
import { Session } from "../../workbench/session.ts";
import { Layout } from "../common/Layout.tsx";
import { useSession } from "../common/problem.ts";
import { Prose } from "../common/Prose.tsx";
import { countFrom } from "../common/view.ts";
import { Prediction, Question, Section, Verdict } from "./Cards.tsx";
import { Exhibit } from "./Exhibit.tsx";
import { LessonList } from "./LessonList.tsx";
import { findLesson } from "./library.ts";
import { Onward, Progress, type Place } from "./Navigation.tsx";
import { PARTS, type PartName, type Step } from "./read.ts";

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

/** One question, from prediction to explanation. Another step is another address, so Back works. */
function StepPage({ context, lesson, number, step }: Place & { step: Step }): JSX.Element {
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
        <Question
          step={step}
          onChoose={(chosen) => {
            batch(() => {
              choice.value = chosen;
              enter("try");
            });
          }}
        />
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
