import { decodeLink, encodeLink } from "#wasm";
import { withKey } from "../problem/document.ts";
import { readDocument } from "../problem/reader.ts";
import { TEACHING_PAGES, WORKING_PAGES, type Route } from "./route.ts";

/** Throws, in plain words, for a link that is damaged or comes from a newer version. */
export function readRoute(fragment: string): Route {
  const { text, view } = decodeLink(fragment);
  const { view: named, ...keys } = view;
  const page =
    TEACHING_PAGES.find((name) => name in keys || name === named) ??
    WORKING_PAGES.find((name) => name === (named ?? "explore"));
  if (page === undefined) {
    throw new Error(
      `There is no view called "${String(named)}". The link may come from a newer version of lqsplit.`,
    );
  }
  return {
    page,
    id: view["lesson"],
    problem: text === null ? undefined : readDocument(text),
    view: withKey(keys, page, undefined),
  };
}

/** The fragment of a route, with its `#`. */
export function writeRoute({ page, id, problem, view }: Route): string {
  const place =
    page === "explore" ? {} : page === "feedback" || page === "beat" ? { view: page } : { [page]: id ?? "" };
  return encodeLink(problem && JSON.stringify(problem), { ...place, ...view }) || "#";
}

/** A whole address that can be sent to someone. */
export function linkTo(route: Route): string {
  return new URL(writeRoute(route), location.href).href;
}
