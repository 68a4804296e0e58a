// Finds the browsers. `cargo xtask test` installs them and sets CHROMIUM, FIREFOX and WEBKIT_DRIVER.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import type { LaunchOptions } from "@playwright/test";

/** With no Chromium of the system's, Playwright uses its own. */
export function chromiumOptions(): LaunchOptions {
  const names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];
  return { executablePath: findProgram("CHROMIUM", names), args: ["--disable-gpu", "--disable-quic"] };
}

export function firefoxPath(): string {
  const path = findProgram("FIREFOX", ["firefox-esr", "firefox"]);
  if (!path) throw new Error("Firefox is not on PATH. Install it, or set FIREFOX to its path.");
  return path;
}

export function webkitDriverPath(): string {
  const path = findProgram("WEBKIT_DRIVER", ["WebKitWebDriver"]);
  if (!path) throw new Error("WebKitWebDriver is not on PATH. Install it, or set WEBKIT_DRIVER to its path.");
  return path;
}

function findProgram(variable: string, names: string[]): string | undefined {
  const folders = process.env["PATH"]?.split(delimiter) ?? [];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env[variable] ?? candidates.find((path) => existsSync(path));
}
