// Chromium and a served copy of dist/, with the benchmark's own files beside it.

import { cp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { type Browser, chromium, type JSHandle, type Page } from "@playwright/test";
import { transformWithOxc } from "vite";

import { chromiumOptions } from "../tests/browser/support/browsers.ts";
import { serveSite, type Site } from "../tests/browser/support/server.ts";
import type * as InPage from "./in-page.ts";

/** An isolated page reads the clock to 5 µs, not 100. */
const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** Frames are painted as soon as they are ready, so that a time holds work and not waiting for the display. */
const UNPACED = ["--disable-frame-rate-limit", "--disable-gpu-vsync"];

export class Lab {
  private constructor(
    readonly browser: Browser,
    readonly site: Site,
  ) {}

  static async open({ isPaced = false } = {}): Promise<Lab> {
    const site = await serveSite(ISOLATION);
    const { code } = await transformWithOxc(await readFile("bench/in-page.ts", "utf8"), "in-page.ts");
    await writeFile(join(site.folder, "in-page.js"), code);
    await writeFile(join(site.folder, "blank.html"), "<!doctype html>");
    await cp("node_modules/scs-solver/dist", join(site.folder, "scs"), { recursive: true });
    const options = chromiumOptions();
    const args = [...(options.args ?? []), ...(isPaced ? [] : UNPACED)];
    return new Lab(await chromium.launch({ ...options, args }), site);
  }

  /** A page in a process of its own, with nothing cached. */
  newPage(): Promise<Page> {
    return this.browser.newPage({ viewport: { width: 1366, height: 768 } });
  }

  /** Loads in-page.ts into a page of the site. */
  instruments(page: Page): Promise<JSHandle<typeof InPage>> {
    return page.evaluateHandle<typeof InPage>(`import("${this.site.url}in-page.js")`);
  }

  async close(): Promise<void> {
    await this.browser.close();
    await this.site.close();
  }
}
