/** The links from one step of a lesson to the others. */

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { PageContext } from "../../navigation/route.ts";
import { embedding } from "../common/view.ts";
import { allLessons } from "./library.ts";
import type { Lesson } from "./read.ts";

export interface Place {
  context: PageContext;
  lesson: Lesson;
  /** The step's place in the lesson, from 1. */
  number: number;
}

function stepHref(context: PageContext, number: number): string {
  const view = { ...embedding(context), ...(number > 1 && { step: String(number) }) };
  return context.href({ page: "lesson", id: context.route.id, view });
}

export function Progress({ context, lesson, number }: Place): JSX.Element {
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

export function Onward({ context, lesson, number }: Place): JSX.Element {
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
