/** The links from one step of a lesson to the others, and to the next lesson. */

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { PageContext, ViewState } from "../../navigation/route.ts";
import { Icon } from "../../ui/Icon.tsx";
import { embedding } from "../common/view.ts";
import { allLessons } from "./library.ts";
import { MARKS, scoreOf, setMarks, type Mark, type OpenEntry } from "./progress.ts";
import type { Entry } from "./types.ts";

export interface Place {
  context: PageContext;
  entry: OpenEntry;
  /** The step's place in the lesson, from 1. */
  number: number;
  marks: (Mark | undefined)[];
}

/** What every link between lessons carries on. */
function carried(context: PageContext, seed = context.route.view["seed"]): ViewState {
  return { ...embedding(context), ...(seed && { seed }) };
}

export function stepHref(context: PageContext, id: string, number = 1, seed?: string): string {
  const view = { ...carried(context, seed), ...(number > 1 && { step: String(number) }) };
  return context.href({ page: "lesson", id, view });
}

const listHref = (context: PageContext): string => context.href({ page: "lessons", view: carried(context) });

export function Heading({ context, entry, number, marks }: Place): JSX.Element {
  return (
    <div class="lesson-heading">
      <a class="lesson-back" href={listHref(context)}>
        <Icon name="chevron" />
        <span>All lessons</span>
      </a>
      <h1>{entry.lesson.title}</h1>
      <nav class="segmented" aria-label="Steps of the lesson">
        {entry.lesson.steps.map((_, index) => {
          const mark = marks[index];
          return (
            <a
              key={index}
              class={mark && `marked ${mark}`}
              href={stepHref(context, entry.id, index + 1)}
              aria-label={`Question ${String(index + 1)}${mark ? `, ${MARKS[mark]}` : ""}`}
              aria-current={index + 1 === number ? "step" : undefined}
            >
              {index + 1}
            </a>
          );
        })}
      </nav>
    </div>
  );
}

function following(entry: Entry): OpenEntry | undefined {
  const entries = allLessons().filter((other) => other.lesson !== undefined);
  const place = entries.findIndex(({ id }) => id === entry.id);
  return place < 0 ? undefined : entries[place + 1];
}

export function Onward({ context, entry, number }: Place): JSX.Element {
  const isLast = number === entry.lesson.steps.length;
  const next = useMemo(() => (isLast ? following(entry) : undefined), [entry, isLast]);
  const [text, href] = !isLast
    ? ["Next question", stepHref(context, entry.id, number + 1)]
    : next
      ? ["Next lesson", stepHref(context, next.id)]
      : ["Back to the lessons", listHref(context)];
  return (
    <div class="lesson-actions lesson-onward">
      <a class="button primary" href={href} aria-describedby={next && "lesson-next"}>
        {text}
      </a>
      {next && (
        <span id="lesson-next" class="footnote">
          {next.lesson.title}
        </span>
      )}
    </div>
  );
}

/** The score, and a way to what is left or to the start. */
export function Ending({ context, entry, marks }: Place): JSX.Element {
  const open = marks.indexOf(undefined) + 1;
  const retried = marks.filter((mark) => mark === "retried").length;
  return (
    <p class="notice lesson-ending">
      <strong>That is the end of this lesson.</strong>{" "}
      {marks.some(Boolean) && (
        <>
          You had {scoreOf(marks)}
          {retried > 0 && `, and ${String(retried)} after another`}.{" "}
          {open > 0 ? (
            <a href={stepHref(context, entry.id, open)}>Question {open} is still open.</a>
          ) : (
            <a
              href={stepHref(context, entry.id)}
              onClick={() => {
                setMarks(entry, context.route.view["seed"], []);
              }}
            >
              Start again
            </a>
          )}
        </>
      )}
    </p>
  );
}
