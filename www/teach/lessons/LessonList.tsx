import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { PageContext } from "../../navigation/route.ts";
import { formatCount } from "../../ui/format.ts";
import { Icon } from "../../ui/Icon.tsx";
import { embedding } from "../common/view.ts";
import { allLessons, findLesson } from "./library.ts";
import { stepHref } from "./Navigation.tsx";
import { clearProgress, lastLesson, marksOf, scoreOf, type OpenEntry } from "./progress.ts";
import { Action } from "./Replies.tsx";
import type { Entry } from "./types.ts";

/** `notice` says why the reader is here and not at the lesson they asked for. */
export function LessonList({ context, notice }: { context: PageContext; notice?: string }): JSX.Element {
  const entries = useMemo(allLessons, []);
  const last = lastLesson();
  // The header's link has no seed, and a student who follows it should keep their numbers.
  const seed = context.route.view["seed"] ?? last?.seed;
  const chapters = [...new Set(entries.map(chapterOf))];
  const ordered = chapters.flatMap((chapter) => entries.filter((entry) => chapterOf(entry) === chapter));
  const heading = useRef<HTMLHeadingElement>(null);
  return (
    <div class="lessons">
      <h1 tabIndex={-1} ref={heading}>
        Lessons
      </h1>
      <p class="muted">
        A course in optimal control, in lessons of about five minutes. You make a prediction, try it on the
        live plots, and then read why.
      </p>
      {notice && (
        <p class="notice warn lesson-mistake" role="alert">
          {notice}
        </p>
      )}
      <div class="lesson-actions">
        {last && <Continue {...{ context, entries, seed }} id={last.id} />}
        <a
          class="button"
          href={context.href({ page: "lessons", view: { ...embedding(context), write: "" } })}
        >
          <Icon name="edit" />
          Write a lesson
        </a>
      </div>
      {chapters.map((chapter) => (
        <section key={chapter}>
          {(chapter ?? chapters.length > 1) && <h2>{chapter ?? "More lessons"}</h2>}
          <ol>
            {ordered.map(
              (entry, index) =>
                chapterOf(entry) === chapter && (
                  <li key={entry.id} class="card">
                    {entry.lesson ? (
                      <Summary {...{ context, entry, seed }} number={index + 1} />
                    ) : (
                      <p class="notice bad">
                        {entry.id}.toml: {entry.mistake}
                      </p>
                    )}
                  </li>
                ),
            )}
          </ol>
        </section>
      ))}
      {last && <Clear onCleared={() => heading.current?.focus()} />}
    </div>
  );
}

const chapterOf = ({ lesson }: Entry): string | null => lesson?.chapter ?? null;

interface Props {
  context: PageContext;
  seed: string | undefined;
}

function Summary({
  context,
  entry,
  seed,
  number,
}: Props & { entry: OpenEntry; number: number }): JSX.Element {
  const marks = marksOf(entry, seed);
  const answered = marks.filter(Boolean).length;
  const isDone = answered === marks.length;
  const questions = formatCount(marks.length, "question");
  return (
    <>
      <span class={isDone ? "lesson-badge done" : "lesson-badge"}>
        {isDone ? <Icon name="check" /> : number}
      </span>
      <h3>
        <a href={stepHref(context, entry.id, 1, seed)}>{entry.lesson.title}</a>
      </h3>
      <p>{entry.lesson.summary}</p>
      <p class="footnote lesson-marks">
        {marks.map((mark, index) => (
          <span key={index} class={`marked ${mark ?? ""}`} />
        ))}
        {isDone
          ? `Done: ${scoreOf(marks)}`
          : answered > 0
            ? `${String(answered)} of ${questions} answered`
            : questions}
      </p>
    </>
  );
}

/** Leads to the first open question from the last lesson on, or else to the first of the course. */
function Continue({
  context,
  entries,
  seed,
  id,
}: Props & { entries: Entry[]; id: string }): JSX.Element | null {
  const last = useMemo(() => findLesson(id), [id]);
  const later = entries.slice(entries.findIndex((entry) => entry.id === id) + 1);
  const entry = [last, ...later, ...entries]
    .filter((entry) => entry?.lesson !== undefined)
    .find((entry) => marksOf(entry, seed).includes(undefined));
  if (!entry) return null;
  return (
    <a
      class="button primary"
      href={stepHref(context, entry.id, marksOf(entry, seed).indexOf(undefined) + 1, seed)}
    >
      Continue: {entry.lesson.title}
      {entry.isFromLink && " (from a link)"}
    </a>
  );
}

function Clear({ onCleared }: { onCleared: () => void }): JSX.Element {
  const isAsked = useSignal(false);
  return (
    <div class="lesson-actions">
      <span class="footnote">Your progress is kept in this browser, and nowhere else.</span>
      <Action onPress={() => (isAsked.value = !isAsked.value)}>
        {isAsked.value ? "Keep it" : "Clear my progress"}
      </Action>
      {isAsked.value && (
        <Action
          primary
          onPress={() => {
            clearProgress();
            onCleared();
          }}
        >
          Clear it for every lesson
        </Action>
      )}
    </div>
  );
}
