import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { PageContext } from "../../navigation/route.ts";
import type { Verdict } from "../../beat/types.ts";
import { Icon } from "../../ui/Icon.tsx";
import { Prose } from "../common/Prose.tsx";
import { countFrom } from "../common/view.ts";
import { Card, isChoosingAgain } from "./Cards.tsx";
import { useExhibit } from "./exhibit.tsx";
import { keepPlotInSight } from "./sight.ts";
import { LessonList } from "./LessonList.tsx";
import { findLesson } from "./library.ts";
import { Ending, Heading, Onward, type Place } from "./Navigation.tsx";
import { FORGETFUL, marksOf, memoryOf, type OpenEntry } from "./progress.ts";
import { useWorkedStep } from "./read.ts";
import { Action, DrawnReply, GiveUp, SliderReply } from "./Replies.tsx";
import { Visit } from "./visit.ts";
import "./step.css";
import "./narrow.css";

export function LessonPage({ context }: { context: PageContext }): JSX.Element {
  const { id = "", view } = context.route;
  const entry = useMemo(() => findLesson(id, view["seed"]), [id, view["seed"]]);
  if (!entry)
    return (
      <LessonList context={context} notice={`There is no lesson called "${id}". These are the ones here.`} />
    );
  if (!entry.lesson)
    return <LessonList context={context} notice={`This lesson cannot be opened. ${entry.mistake}`} />;
  return <StepPage context={context} entry={entry} />;
}

/** One question, from prediction to explanation. Another step is another address, so Back works. */
function StepPage({ context, entry }: { context: PageContext; entry: OpenEntry }): JSX.Element {
  const { id, lesson, isFromLink } = entry;
  const { route, isPreview = false } = context;
  const { seed } = route.view;
  const number = countFrom(route.view["step"], lesson.steps.length);
  const place: Place = { context, entry, number, marks: isPreview ? [] : marksOf(entry, seed) };

  const worked = useWorkedStep(lesson, number - 1);
  const visit = useMemo(
    () => new Visit(context, worked, isPreview ? FORGETFUL : memoryOf(entry, seed, number - 1)),
    [],
  );
  useLayoutEffect(() => {
    visit.follow(worked);
  }, [worked.busy]);
  useLayoutEffect(
    () => () => {
      visit.dispose();
    },
    [],
  );

  const drawn = useSignal<Verdict | undefined>(undefined);
  const { controls, exhibit } = useExhibit(visit, drawn);
  const isRecalled = useSignal(false);
  const { step, part } = visit;
  return (
    <div class="lesson-frame">
      <div class={`lesson lesson-${part.value}`} aria-busy={worked.busy}>
        <div class="lesson-side">
          {isFromLink && !isPreview && (
            <p class="lesson-origin footnote">From a link. This lesson is not part of lqsplit’s course.</p>
          )}
          <Heading {...place} />
          <div class="lesson-title">
            <h2>
              {number}. {step.title}
            </h2>
            <button
              type="button"
              class="button small quiet"
              aria-expanded={isRecalled.value}
              onClick={() => (isRecalled.value = !isRecalled.value)}
            >
              Set-up
              <Icon name="chevron" />
            </button>
          </div>
          <div class={isRecalled.value ? "lesson-text lesson-setup recalled" : "lesson-text lesson-setup"}>
            <Prose text={step.predict.text} />
          </div>
          <Card visit={visit} />
          {worked.faults.map((fault) => (
            <p key={fault} class="notice bad" role="alert">
              {fault}
            </p>
          ))}
          {part.value === "explain" && number === lesson.steps.length && <Ending {...place} />}
          <div class="lesson-dock" onInput={keepPlotInSight} onClickCapture={keepPlotInSight}>
            <div class="lesson-controls">{controls}</div>
            <Actions visit={visit} place={place} drawn={drawn.value} />
          </div>
          {!isPreview && !("embed" in route.view) && (
            <a class="footnote lesson-copy" href={context.href({ page: "lessons", view: { write: id } })}>
              Edit a copy
            </a>
          )}
        </div>
        <div class="teach-exhibit">{exhibit}</div>
      </div>
    </div>
  );
}

/** The buttons that lead on from a part, unless they are on its card. */
function Actions({
  visit,
  place,
  drawn,
}: {
  visit: Visit;
  place: Place;
  drawn: Verdict | undefined;
}): JSX.Element | null {
  const { step, part, reply } = visit;
  const { question } = step;
  if (part.value === "explain") return <Onward {...place} />;
  if (part.value === "predict") {
    if (question.kind === "slider") return <SliderReply visit={visit} name={question.slider} />;
    return question.kind === "draw" ? (
      <DrawnReply visit={visit} verdict={drawn} within={question.within} />
    ) : null;
  }
  function explain(): void {
    if (question.kind === "choice" && reply.value !== undefined) visit.check(reply.value);
    else visit.enter("explain");
  }
  const canShow =
    step.explain.problem !== step.try.problem ||
    JSON.stringify(step.explain.view) !== JSON.stringify(step.try.view);
  return (
    <div class="lesson-actions">
      {isChoosingAgain(visit) ? (
        <GiveUp visit={visit} />
      ) : (
        <Action primary onPress={explain}>
          Explain
        </Action>
      )}
      {canShow && (
        <Action
          onPress={() => {
            visit.enter("try", "explain");
          }}
        >
          Do it for me
        </Action>
      )}
    </div>
  );
}
