import { signal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { useLayoutEffect } from "preact/hooks";

/** A component whose code is fetched when it is first rendered. */
export function lazy<P extends object>(load: () => Promise<FunctionComponent<P>>): FunctionComponent<P> {
  const loaded = signal<FunctionComponent<P> | undefined>(undefined);
  const failed = signal(false);

  return function Lazy(props: P) {
    useLayoutEffect(() => {
      load().then(
        (component) => (loaded.value = component),
        () => (failed.value = true),
      );
    }, []);
    const Component = loaded.value;
    if (Component) return <Component {...props} />;
    return failed.value ? (
      <p class="notice bad" role="alert">
        This part of the page did not load. Check the connection and reload: the address holds your problem.
      </p>
    ) : null;
  };
}
