import { signal } from "@preact/signals";
import type { FunctionComponent, JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

type Lazy<P> = FunctionComponent<P> & { preload(): void };

/** A component whose code is fetched when it is first rendered, or earlier on request. */
export function lazy<P extends object>(load: () => Promise<FunctionComponent<P>>): Lazy<P> {
  const loaded = signal<FunctionComponent<P> | undefined>(undefined);

  function preload(): void {
    load().then(
      (component) => (loaded.value = component),
      // The page's banner says so.
      () => undefined,
    );
  }

  function LazyComponent(props: P): JSX.Element | null {
    useLayoutEffect(preload, []);
    const Component = loaded.value;
    return Component ? <Component {...props} /> : null;
  }

  return Object.assign(LazyComponent, { preload });
}
