import { availableParallelism } from "node:os";

import { defineConfig } from "@playwright/test";

import { chromiumOptions } from "./tests/browser/support/browsers.ts";

export default defineConfig({
  testDir: "tests/browser",
  forbidOnly: Boolean(process.env["CI"]),
  reporter: "list",
  // Playwright takes half the cores, and a lone test leaves much of a small machine idle.
  workers: Math.max(2, Math.floor(availableParallelism() / 2)),
  // Generous, so that a busy machine fails nothing. Speed is the benchmark's business.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  // `cargo xtask test` leaves out a browser that it cannot install.
  projects: [
    { name: "chromium", testIgnore: ["firefox.spec.ts", "webkit.spec.ts"] },
    { name: "firefox", testMatch: "firefox.spec.ts" },
    { name: "webkit", testMatch: "webkit.spec.ts" },
  ],
  use: {
    launchOptions: chromiumOptions(),
    viewport: { width: 1366, height: 768 },
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
  },
});
