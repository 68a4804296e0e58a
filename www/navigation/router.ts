import { batch, signal } from "@preact/signals";
import { withKey } from "../problem/document.ts";
import { messageOf } from "../ui/format.ts";
import { readRoute, writeRoute } from "./address.ts";
import { projector } from "../ui/appearance.ts";
import type { Route } from "./route.ts";

/** Browsers limit how often the address may change, and a drag has better things to do. */
const WRITE_DELAY_MS = 150;

export type Arrival = { route: Route; failure?: undefined } | { route?: undefined; failure: string };

/** Keeps the address and the page in step. Going somewhere adds to the browser's history; an edit does not. */
export class Router {
  /** Where the last navigation led. Edits do not change it. */
  readonly arrival = signal<Arrival>({ route: { page: "explore", view: {} } });
  /** What the address holds now, apart from projector mode. */
  readonly current = signal<Route | undefined>(undefined);

  private pending: Route | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private fragment: string | undefined;

  constructor() {
    this.arrive();
    for (const type of ["popstate", "hashchange"]) {
      addEventListener(type, () => {
        if (location.hash !== this.fragment) this.arrive();
      });
    }
    // Whatever the reader does next may be to leave, or to copy the address.
    const flush = (): void => {
      this.flush();
    };
    for (const type of ["pointerdown", "click"]) addEventListener(type, flush, { capture: true });
    for (const type of ["blur", "beforeunload"]) addEventListener(type, flush);
    projector.subscribe(() => {
      const route = this.pending ?? this.current.peek();
      if (route) this.replace(route);
    });
  }

  navigate(route: Route): void {
    this.flush();
    history.pushState(null, "", writeRoute(route));
    this.arrive();
  }

  /** Rewrites the address once the edits pause. */
  replace(route: Route): void {
    this.pending = route;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.flush();
    }, WRITE_DELAY_MS);
  }

  flush(): void {
    const route = this.pending;
    this.pending = undefined;
    // A navigation that has not been announced yet must not be overwritten.
    if (!route || location.hash !== this.fragment) return;
    this.current.value = route;
    try {
      const view = withKey(route.view, "projector", projector.peek() ? "" : undefined);
      history.replaceState(null, "", writeRoute({ ...route, view }));
      this.fragment = location.hash;
    } catch {
      // A problem too large for a link has a mistake that says so, and the address keeps the last one that fitted.
    }
  }

  private arrive(): void {
    this.pending = undefined;
    this.fragment = location.hash;
    let arrival: Arrival;
    try {
      const route = readRoute(location.hash);
      // It stays on from page to page until it is switched off.
      if ("projector" in route.view) projector.value = true;
      arrival = { route: { ...route, view: withKey(route.view, "projector", undefined) } };
    } catch (error) {
      arrival = { failure: messageOf(error) };
    }
    this.pending = undefined;
    batch(() => {
      this.current.value = arrival.route;
      this.arrival.value = arrival;
      if (arrival.route && projector.peek()) this.replace(arrival.route);
    });
  }
}
