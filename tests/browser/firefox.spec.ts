// The system's own Firefox against Chromium. Puppeteer drives it through WebDriver BiDi, because Playwright sends
// commands that Firefox ESR lacks.

import { type Browser, launch } from "puppeteer-core";

import { firefoxPath } from "./support/browsers.ts";
import { catchFile, caughtFile, LINKS, numbersInChromium } from "./support/elsewhere.ts";
import { expect, test } from "./support/fixtures.ts";

let firefox: Browser;

test.beforeAll(async () => {
  firefox = await launch({ browser: "firefox", executablePath: firefoxPath(), timeout: 0 });
  expect(await firefox.version()).toMatch(/^firefox/i);
});
test.afterAll(() => firefox.close());

/** What `exportedNumbers` gives, from Firefox. */
async function numbersInFirefox(link: string, outcome: string): Promise<unknown> {
  const tab = await firefox.newPage();
  tab.setDefaultTimeout(120_000);
  await tab.setViewport({ width: 1366, height: 768 });
  await tab.goto(link);
  await tab.waitForSelector(`[role="status"][aria-busy="false"] ::-p-text(${outcome})`);

  await tab.evaluate(catchFile);
  for (const label of ["Export", "Result as JSON"]) await tab.locator(`button::-p-text(${label})`).click();
  const text = await tab.evaluate(caughtFile);
  await tab.close();
  return { ...JSON.parse(text), seconds: 0 };
}

for (const [subject, address, outcome] of LINKS) {
  test(`Firefox gives the same numbers for ${subject}`, async ({ page, site }) => {
    const link = new URL(address, site.url).href;
    const numbers = await numbersInChromium(page, link, outcome);
    expect(await numbersInFirefox(link, outcome)).toEqual(numbers);
  });
}
