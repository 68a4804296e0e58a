import { effect, signal } from "@preact/signals";

export type Theme = "light" | "dark";

const STORAGE_KEY = "lqsplit-theme";
/** Type on the plots, in pixels at scale 1, as `Theme::font_size` has it. */
export const TYPE_SIZE = 13;
/** On a projector, type is a fortieth of the screen's height, as far as the width allows and at least that of 768 lines. */
const [LINES_DOWN, EMS_ACROSS, LEAST_TYPE] = [40, 64, 768 / 40];
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const listeners = new Set<() => void>();

/** The reader's own preference: unlike projector mode, it does not travel in links. */
export const theme = signal<Theme>(storedTheme() ?? systemTheme());
export const projector = signal(false);

const projectorScale = signal(scaleForScreen());

function scaleForScreen(): number {
  return Math.max(Math.min(innerHeight / LINES_DOWN, innerWidth / EMS_ACROSS), LEAST_TYPE) / TYPE_SIZE;
}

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

addEventListener("resize", () => (projectorScale.value = scaleForScreen()));

effect(() => {
  const root = document.documentElement;
  root.setAttribute("data-theme", theme.value);
  root.toggleAttribute("data-projector", projector.value);
  root.style.setProperty("--scale", projector.value ? String(projectorScale.value) : null);
  // Outside the effect, so that what the listeners read does not become its dependency.
  queueMicrotask(() => {
    for (const listener of listeners) listener();
  });
});
