import type { PageContext } from "../shell/route.ts";

/** Shows the teaching page of a route. Returns the function that takes it down. */
export function mount(container: HTMLElement, context: PageContext): () => void {
  container.textContent = context.route.page;
  return () => {
    container.replaceChildren();
  };
}
