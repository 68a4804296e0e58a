import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { PageContext } from "../../navigation/route.ts";
import { formatCount, messageOf } from "../../ui/format.ts";
import { embedding } from "../common/view.ts";
import { allLessons, preview, PREVIEW } from "./library.ts";

const MAX_FILE_BYTES = 256 * 1024;

/** `notice` says why the reader is here and not at the lesson they asked for. */
export function LessonList({ context, notice }: { context: PageContext; notice?: string }): JSX.Element {
  const entries = useMemo(allLessons, []);
  const refusal = useSignal<string | undefined>(undefined);
  const href = (id: string): string => context.href({ page: "lesson", id, view: embedding(context) });

  async function open(file: File): Promise<void> {
    if (file.size > MAX_FILE_BYTES) throw new Error("It is too large for a lesson.");
    const entry = preview(await file.text());
    if (!entry.lesson) throw new Error(entry.mistake);
    location.hash = href(PREVIEW);
  }

  return (
    <div class="lessons">
      <h1>Lessons</h1>
      <p class="muted">
        Each takes about five minutes. You make a prediction, try it on the live plots, and then read why.
        Take them in order.
      </p>
      {notice && (
        <p class="notice warn" role="alert">
          {notice}
        </p>
      )}
      <ol>
        {entries.map((entry) => (
          <li key={entry.id} class="card">
            {entry.lesson ? (
              <>
                <h2>
                  <a href={href(entry.id)}>{entry.lesson.title}</a>
                </h2>
                <p>{entry.lesson.summary}</p>
                <p class="footnote">{formatCount(entry.lesson.steps.length, "question")}</p>
              </>
            ) : (
              <p class="notice bad">
                {entry.id}.toml: {entry.mistake}
              </p>
            )}
          </li>
        ))}
      </ol>
      <label class="footnote lesson-file">
        Writing a lesson of your own? Try out its file:
        <input
          type="file"
          accept=".toml"
          onChange={({ currentTarget: input }) => {
            const file = input.files?.[0];
            if (file)
              open(file).catch((error: unknown) => (refusal.value = `${file.name}: ${messageOf(error)}`));
            input.value = "";
          }}
        />
      </label>
      {refusal.value && (
        <p class="notice bad lesson-mistake" role="alert">
          {refusal.value}
        </p>
      )}
    </div>
  );
}
