import { effect, signal } from "@preact/signals";

export type Theme = "light" | "dark";

const STORAGE_KEY = "lqsplit-theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const listeners = new Set<() => void>();

/** The reader's own preference: unlike projector mode, it does not travel in links. */
export const theme = signal<Theme>(storedTheme() ?? systemTheme());
export const projector = signal(false);

export function toggleTheme(): void {
  theme.value = theme.value === "dark" ? "light" : "dark";
  try {
    if (theme.value === systemTheme()) localStorage.removeItem(STORAGE_KEY);
    else localStorage.setItem(STORAGE_KEY, theme.value);
  } catch {
    // Storage can be forbidden, as in a sandboxed frame. The choice then lasts for this visit.
  }
}

/** Calls `listener` once the tokens have changed, so that canvases can redraw. Returns how to stop. */
export function onAppearanceChange(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function systemTheme(): Theme {
  return systemIsDark.matches ? "dark" : "light";
}

function storedTheme(): Theme | undefined {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    return stored === "light" || stored === "dark" ? stored : undefined;
  } catch {
    return undefined;
  }
}

systemIsDark.addEventListener("change", () => {
  theme.value = storedTheme() ?? systemTheme();
});

effect(() => {
  const root = document.documentElement;
  root.setAttribute("data-theme", theme.value);
  root.toggleAttribute("data-projector", projector.value);
  // Outside the effect, so that what the listeners read does not become its dependency.
  queueMicrotask(() => {
    for (const listener of listeners) listener();
  });
});
