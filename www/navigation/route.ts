import type { ProblemDocument } from "../problem/document.ts";

export const TEACHING_PAGES = [
  "lessons",
  "lesson",
  "algorithm",
  "geometry",
  "gamma-study",
  "paper",
  "beat",
] as const;

/** The pages that share the problem being worked on. A link names them with `view=`. */
export const WORKING_PAGES = ["explore", "feedback"] as const;

export type Page = (typeof WORKING_PAGES)[number] | (typeof TEACHING_PAGES)[number];

/** How a page is being looked at, as it travels in a link. */
export type ViewState = Record<string, string>;

/** Everything that the address holds. */
export interface Route {
  page: Page;
  /** The `ID` of `#lesson=ID`. */
  id?: string | undefined;
  problem?: ProblemDocument | undefined;
  view: ViewState;
}

/** What a teaching page is given when it is mounted. */
export interface PageContext {
  route: Route;
  /** Rewrites the address shortly afterwards, without mounting the page again. `view` replaces the old one. */
  update(changes: { problem?: ProblemDocument; view?: ViewState }): void;
  /** The `href` of a link to a route. */
  href(route: Route): string;
  /** The page is inside the lesson editor, so it keeps no progress and takes no focus. */
  isPreview?: boolean;
}
