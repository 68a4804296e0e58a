import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { readRoute, writeRoute } from "../../navigation/address.ts";
import type { PageContext, ViewState } from "../../navigation/route.ts";
import { newSeed } from "../../share/seed.ts";
import { LessonPage } from "../lessons/LessonPage.tsx";
import { PARTS, type Lesson } from "../lessons/types.ts";

interface Props {
  /** The packed lesson. */
  id: string;
  lesson: Lesson;
  /** The line that the cursor is in. */
  line: number;
  isStale: boolean;
}

/** The step and the part that a line of the text belongs to. */
function placeAt({ steps }: Lesson, line: number): { step: string; part: string } {
  const number = Math.max(1, steps.filter(({ lines }) => lines.step <= line).length);
  const lines = steps[number - 1]?.lines;
  const part = PARTS.filter((name) => lines && lines[name] <= line).at(-1) ?? "predict";
  return { step: String(number), part };
}

/** The lesson as a student will see it. */
export function Preview({ id, lesson, line, isStale }: Props): JSX.Element {
  const seed = useSignal<string | undefined>(undefined);
  const followed = useSignal<ViewState | undefined>(undefined);
  useLayoutEffect(() => {
    followed.value = undefined;
  }, [line, id, followed]);
  const view = { ...(followed.value ?? placeAt(lesson, line)), ...(seed.value && { seed: seed.value }) };
  const address = writeRoute({ page: "lesson", id, view });
  const page = useMemo(() => {
    const route = { page: "lesson", id, view } as const;
    const context: PageContext = { route, isPreview: true, href: writeRoute, update: () => undefined };
    return <LessonPage key={address} context={context} />;
  }, [address]);

  /** The lesson's own links stay in the preview. */
  function follow(event: MouseEvent): void {
    const href = (event.target as Element).closest("a")?.getAttribute("href");
    if (!href?.startsWith(writeRoute({ page: "lesson", id, view: {} }))) return;
    event.preventDefault();
    followed.value = readRoute(href).view;
  }

  return (
    <section class="author-preview card" aria-label="Preview">
      <div class="author-row">
        <h2 class="eyebrow">{isStale ? "Preview, from before the mistake" : "Preview"}</h2>
        {lesson.varies && (
          <button type="button" class="button small quiet" onClick={() => (seed.value = newSeed())}>
            Another student’s numbers
          </button>
        )}
      </div>
      <div class="author-lesson" onClick={follow}>
        {page}
      </div>
    </section>
  );
}
