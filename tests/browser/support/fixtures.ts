// Every spec imports `test` from here. A test fails if its pages log an error or reach outside the site.

import {
  test as base,
  type BrowserContext,
  type BrowserContextOptions,
  expect,
  type Page,
} from "@playwright/test";

import { serveSite, type Site } from "./server.ts";

export { expect };

interface TestFixtures {
  /** Push a pattern to allow the errors that match it. */
  expectedErrors: RegExp[];
  /** Opens a page that shares no storage or cache with `page`. */
  freshPage: (options?: BrowserContextOptions) => Promise<Page>;
  /** Holds a context to the rules above. */
  watch: (context: BrowserContext) => void;
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern. */
export const test = base.extend<TestFixtures, { site: Site }>({
  site: [
    async ({}, use) => {
      const site = await serveSite();
      await use(site);
      await site.close();
    },
    { scope: "worker" },
  ],

  baseURL: ({ site }, use) => use(site.url),

  expectedErrors: ({}, use) => use([]),

  watch: async ({ site, expectedErrors }, use) => {
    const faults: string[] = [];
    await use((context) => {
      context.on("console", (message) => {
        if (message.type() === "error") faults.push(`${message.text()} (${message.location().url})`);
      });
      context.on("weberror", (error) => faults.push(`Uncaught ${String(error.error())}`));
      context.on("request", (request) => {
        const url = request.url();
        const stays = url.startsWith(site.url) || /^(blob:|data:|file:.*\/lqsplit\.html$)/.test(url);
        if (!stays) faults.push(`A request left the site: ${url}`);
      });
    });
    expect(faults.filter((fault) => !expectedErrors.some((pattern) => pattern.test(fault)))).toEqual([]);
  },

  context: async ({ context, watch }, use) => {
    watch(context);
    await use(context);
  },

  freshPage: async ({ browser, watch }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (options) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      watch(context);
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});
