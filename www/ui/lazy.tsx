import { signal } from "@preact/signals";
import type { FunctionComponent, JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

type Lazy<P> = FunctionComponent<P> & { preload(): void };

/** A component whose code is fetched when it is first rendered, or earlier on request. */
export function lazy<P extends object>(load: () => Promise<FunctionComponent<P>>): Lazy<P> {
  const loaded = signal<FunctionComponent<P> | undefined>(undefined);
  const failed = signal(false);

  function preload(): void {
    load().then(
      (component) => (loaded.value = component),
      () => (failed.value = true),
    );
  }

  function LazyComponent(props: P): JSX.Element | null {
    useLayoutEffect(preload, []);
    const Component = loaded.value;
    if (Component) return <Component {...props} />;
    return failed.value ? (
      <p class="notice bad" role="alert">
        This part of the page did not load. Check the connection and reload: the address holds your problem.
      </p>
    ) : null;
  }

  return Object.assign(LazyComponent, { preload });
}
