import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { mount } from "../teach/index.ts";
import { writeRoute } from "../navigation/address.ts";
import type { Route, ViewState } from "../navigation/route.ts";
import type { Router } from "../navigation/router.ts";
import { setTitle } from "../navigation/title.ts";

export function TeachingPage({ router, route }: { router: Router; route: Route }): JSX.Element {
  const main = useRef<HTMLElement>(null);

  useLayoutEffect(() => {
    const container = main.current;
    if (!container) return;
    const embed: ViewState = "embed" in route.view ? { embed: "" } : {};
    let current = route;
    const destroy = mount(container, {
      route,
      href: writeRoute,
      update({ problem = current.problem, view = current.view }) {
        current = { ...current, problem, view: { ...view, ...embed } };
        if (router.arrival.peek().route === route) router.replace(current);
      },
    });
    setTitle(container.querySelector("h1")?.textContent);
    scrollTo(0, 0);
    // The link that was followed is gone, and the keyboard needs a place to go on from.
    if (document.activeElement === document.body) container.focus({ preventScroll: true });
    return () => {
      destroy();
      container.replaceChildren();
    };
  }, [router, route]);

  return <main id="main" class="teaching-page" tabIndex={-1} ref={main} />;
}
