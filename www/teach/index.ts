import "./teach.css";
import "./steps/steps.css";
import "./lessons/lessons.css";
import "./paper/tables.css";

import { h, render, type FunctionComponent } from "preact";
import type { Page, PageContext } from "../navigation/route.ts";
import { GammaPage, GeometryPage, WatchPage } from "./AlgorithmPages.tsx";
import { BeatPage } from "./BeatPage.tsx";
import { LessonList } from "./lessons/LessonList.tsx";
import { LessonPage } from "./lessons/LessonPage.tsx";
import { PaperPage } from "./paper/PaperPage.tsx";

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
  render(h(PAGES[context.route.page] ?? LessonList, { context }), container);
  return () => {
    render(null, container);
  };
}
