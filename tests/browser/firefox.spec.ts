// The system's own Firefox against Chromium. Puppeteer drives it through WebDriver BiDi, because Playwright sends
// commands that Firefox ESR lacks.

import { type Browser, launch } from "puppeteer-core";

import { firefoxPath } from "./support/browsers.ts";
import { readCase } from "./support/cases.ts";
import { expect, test } from "./support/fixtures.ts";
import { SINGLE_FILE } from "./support/server.ts";
import { exportedNumbers, linkOf, settledStatus } from "./support/workbench.ts";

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

  // The file is caught on its way to the disk.
  const file = await tab.evaluateHandle(() => ({
    text: new Promise((resolve) => {
      const create = URL.createObjectURL;
      URL.createObjectURL = (blob: Blob) => {
        if (blob.type === "application/json") resolve(blob.text());
        return create(blob);
      };
      HTMLAnchorElement.prototype.click = () => undefined;
    }),
  }));
  for (const label of ["Export", "Result as JSON"]) await tab.locator(`button::-p-text(${label})`).click();
  const text = await file.evaluate(({ text }) => text);
  await tab.close();
  return { ...JSON.parse(text), seconds: 0 };
}

const LINKS = [
  ["the paper's method", "#preset=oscillator-1&method=paper", "Solved"],
  ["a point mass", "#preset=spring-mass-2", "Solved"],
  ["sines and a parameter", "#preset=tracking&w=1.3", "Solved"],
  ["twelve states", "#preset=mass-chain", "Solved"],
  ["a whole problem that is infeasible", linkOf(readCase("brake-infeasible")), "Infeasible"],
  ["the single file", `${SINGLE_FILE}#preset=bryson-denham&l=0.1`, "Solved"],
];

for (const [subject, address, outcome] of LINKS) {
  test(`Firefox gives the same numbers for ${subject}`, async ({ page, site }) => {
    const link = new URL(address, site.url).href;
    await page.goto(link);
    await expect(settledStatus(page)).toContainText(outcome);
    const numbers = await exportedNumbers(page);
    expect(numbers).toHaveProperty(["x", 10, 0]);
    expect(await numbersInFirefox(link, outcome)).toEqual(numbers);
  });
}
