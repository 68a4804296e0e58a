import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Workspace } from "../workspace/workspace.ts";

const ACTS = ["pointerdown", "keydown", "input", "wheel"];

/** What a newcomer reads first. The picture plays until they do anything. */
export function Welcome({ workspace }: { workspace: Workspace }): JSX.Element {
  const plots = workspace.plots.value;
  useEffect(() => {
    if (!plots) return;
    const listening = new AbortController();
    const stop = ({ target, type }: Event): void => {
      listening.abort();
      // Pause is about to stop it, and would start it again if it had stopped.
      const isOnPause = target instanceof Element && target.closest(".plots-play") !== null;
      if (type === "wheel" || !isOnPause) plots.stop();
    };
    for (const type of ACTS) {
      addEventListener(type, stop, { capture: true, passive: true, signal: listening.signal });
    }
    plots.loop();
    return () => {
      if (!listening.signal.aborted) plots.stop();
      listening.abort();
    };
  }, [plots]);

  return (
    <>
      <p>This thrust brings a falling lander to rest with the least effort.</p>
      <p class="notice hint">
        <strong>Try it:</strong> lower the largest thrust until the lander cannot stop in time. Or{" "}
        <a href="#lesson=first">learn from the start</a>.
      </p>
    </>
  );
}

export function WaysOn({ workspace }: { workspace: Workspace }): JSX.Element {
  return (
    <>
      <a class="button primary" href="#lesson=first">
        Start the first lesson
      </a>
      <button
        type="button"
        class="button"
        onClick={() => {
          workspace.endWelcome();
          document.getElementById("main")?.focus();
        }}
      >
        Show everything
      </button>
    </>
  );
}
