// Safari's engine, as WebKitGTK has it.

import { catchFile, caughtFile, LINKS, numbersInChromium } from "./support/elsewhere.ts";
import { expect, test } from "./support/fixtures.ts";
import { ANY_ORIGIN, sandboxed } from "./support/frame.ts";
import { serveSite } from "./support/server.ts";
import { WebKit } from "./support/webkit.ts";

const webkit = new WebKit();

test.beforeAll(() => webkit.start());
test.afterAll(() => webkit.close());

const status = (outcome: string) => `//*[@role="status"][@aria-busy="false"][contains(., "${outcome}")]`;
const button = (label: string) => `//button[starts-with(normalize-space(), "${label}")]`;
const textOf = (xpath: string) => webkit.evaluate(xpath, (element: HTMLElement) => element.innerText);
const shownCost = async () => Number(/cost (\S+)/.exec(await textOf(status("Solved")))?.[1]);

async function exported(label: string): Promise<string> {
  await webkit.evaluate("/html", catchFile);
  for (const name of ["Export", label]) await webkit.click(button(name));
  return webkit.evaluate("/html", caughtFile);
}

for (const [subject, address, outcome] of LINKS) {
  test(`WebKit gives the same numbers for ${subject}`, async ({ page, site }) => {
    const link = new URL(address, site.url).href;
    const numbers = await numbersInChromium(page, link, outcome);
    await webkit.goto(link);
    await webkit.find(status(outcome));
    expect({ ...JSON.parse(await exported("Result as JSON")), seconds: 0 }).toEqual(numbers);
  });
}

test("a bound is dragged in WebKit, and the cost follows", async ({ site }) => {
  await webkit.goto(`${site.url}#preset=bryson-denham&l=0.15`);
  await webkit.find(status("Solved"));
  await webkit.drag('//*[@role="slider"][@aria-label="Upper bound on position"]', { x: 0, y: 15 });
  const bound = () =>
    webkit.evaluate('//input[@aria-label="Value of l"]', (input: HTMLInputElement) => Number(input.value));
  await expect.poll(bound).toBeLessThan(0.15);
  // Bryson and Denham's cost is 4 / (9 l).
  await expect
    .poll(async () => Math.abs((await shownCost()) * (await bound()) * 2.25 - 1))
    .toBeLessThan(1e-4);
});

test("WebKit does not correct a formula", async ({ site }) => {
  await webkit.goto(`${site.url}#preset=tracking`);
  const autocorrect = (input: HTMLInputElement) => input.getAttribute("autocorrect");
  expect(await webkit.evaluate('//input[@aria-label="Value of w"]', autocorrect)).toBe("off");
});

test("a lesson asks, draws and explains in WebKit", async ({ site }) => {
  await webkit.goto(`${site.url}#lesson=saturation`);
  const colours = (canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Set(new Uint32Array(data.buffer)).size;
  };
  await expect.poll(() => webkit.evaluate("//canvas", colours)).toBeGreaterThan(10);
  await webkit.click('//section[h3 = "Predict"]//button');
  await webkit.click(button("Explain"));
  expect(await textOf('//section[h3 = "Why" or h3 = "Not quite"]')).toMatch(/You were right|Not quite/i);
});

for (const [host, headers] of [["any host", {}] as const, ["GitHub Pages", ANY_ORIGIN] as const]) {
  test(`WebKit solves in a sandboxed frame from ${host}`, async () => {
    const site = await serveSite(headers);
    try {
      await webkit.goto(await sandboxed(site, "./#preset=bryson-denham&l=0.2&embed"));
      await webkit.enterFrame();
      expect(await shownCost()).toBeCloseTo(2.24, 3);
    } finally {
      await site.close();
    }
  });
}
