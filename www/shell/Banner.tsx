import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { IconButton } from "../ui/Icon.tsx";

/** The last features that the styles need to have reached Chrome and Firefox. */
const isTooOld = !CSS.supports("(grid-template-columns: subgrid) and selector(:has(a))");

// A new version of the site has other names for its files, so a tab that stayed open asks for them in vain.
const lacksFile = signal(false);
addEventListener("vite:preloadError", () => (lacksFile.value = true));

/** What is wrong with the page as a whole, if anything is. */
export function Banner(): JSX.Element | null {
  if (lacksFile.value) {
    return (
      <div class="banner notice bad" role="alert">
        <p>Part of the page did not load. The site may have been updated: reloading keeps your problem.</p>
        <ReloadButton />
        <IconButton icon="close" label="Dismiss" onClick={() => (lacksFile.value = false)} />
      </div>
    );
  }
  return isTooOld ? (
    <p class="notice warn" role="alert">
      This browser is too old to lay out the page, so parts may be missing. {BROWSERS}
    </p>
  ) : null;
}

export function ReloadButton(): JSX.Element {
  return (
    <button
      type="button"
      class="button primary"
      onClick={() => {
        location.reload();
      }}
    >
      Reload
    </button>
  );
}
