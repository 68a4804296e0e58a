import "./teach.css";
import "./steps/steps.css";
import "./lessons/lessons.css";
import "./paper/tables.css";

import { h, render, type FunctionComponent } from "preact";
import type { Page, PageContext } from "../navigation/route.ts";
import { ANY_SEED, lessonVaries, ownSeed } from "../share/seed.ts";
import { lazy } from "../ui/lazy.tsx";
import { GammaPage, GeometryPage, WatchPage } from "./AlgorithmPages.tsx";
import { BeatPage } from "./BeatPage.tsx";
import { LessonList } from "./lessons/LessonList.tsx";
import { LessonPage } from "./lessons/LessonPage.tsx";
import { findLesson } from "./lessons/library.ts";
import { PaperPage } from "./paper/PaperPage.tsx";

const AuthorPage = lazy(async () => (await import("./author/AuthorPage.tsx")).AuthorPage);

const PAGES: Partial<Record<Page, FunctionComponent<{ context: PageContext }>>> = {
  lessons: LessonList,
  lesson: LessonPage,
  algorithm: WatchPage,
  geometry: GeometryPage,
  "gamma-study": GammaPage,
  paper: PaperPage,
  beat: BeatPage,
};

/** Shows the teaching page of a route. Returns the function that takes it down. */
export function mount(container: HTMLElement, context: PageContext): () => void {
  const { page, id = "", view } = context.route;
  const isLesson = page === "lesson";
  const isAnySeed = isLesson && view["seed"] === ANY_SEED;
  const route = isAnySeed ? { ...context.route, view: { ...view, seed: ownSeed() } } : context.route;
  const Page = page === "lessons" && "write" in view ? AuthorPage : (PAGES[page] ?? LessonList);
  lessonVaries.value = isLesson && findLesson(id)?.lesson?.varies === true;
  render(h(Page, { context: { ...context, route } }), container);
  return () => {
    lessonVaries.value = false;
    render(null, container);
  };
}
