// Reading the teaching views.

import { deflateSync } from "node:zlib";

import { expect, type FrameLocator, type Locator, type Page } from "@playwright/test";

/** Waits until no work is under way, and the exhibit has drawn something: on its first canvas, if it has one. */
export async function expectDrawn(page: Page): Promise<void> {
  const isDrawn = (): boolean => {
    if (document.querySelector('main [aria-busy="true"]')) return false;
    const canvas = document.querySelector<HTMLCanvasElement>(".teach-exhibit canvas");
    if (!canvas)
      return document.querySelector(".teach-exhibit :is(.scene .body, .katex, .gains li)") !== null;
    const pixels =
      canvas.width > 0 && canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height);
    const colours = new Set<number>();
    return pixels ? new Uint32Array(pixels.data.buffer).some((pixel) => colours.add(pixel).size > 10) : false;
  };
  await expect
    .poll(() => page.evaluate(isDrawn), { intervals: [20, 50, 50, 100], timeout: 150_000 })
    .toBe(true);
}

/** The card of a lesson's part, by its title. */
export function card(page: Page | FrameLocator, name: string): Locator {
  return page.getByRole("region", { name, exact: true });
}

export function choices(page: Page | FrameLocator): Locator {
  return page.locator(".lesson-choices").getByRole("button");
}

export function hint(page: Page): Locator {
  return page.locator("#lesson-hint");
}

export async function typeAnswer(page: Page, text: string): Promise<void> {
  await page.getByLabel("Your answer").fill(text);
  await page.keyboard.press("Enter");
}

/** The fragment that holds a whole lesson, packed by other code than the page's. */
export function lessonLink(source: string): string {
  return `#lesson=1.${deflateSync(source).toString("base64url")}`;
}
