// Reading the teaching views.

import { expect, type Page } from "@playwright/test";

/** Waits until no work is under way, and the first canvas has something on it. */
export async function expectDrawn(page: Page): Promise<void> {
  const canvas = page.locator(".teach-exhibit canvas").first();
  await expect(canvas).toBeVisible();
  await expect(page.locator('main [aria-busy="true"]')).toHaveCount(0, { timeout: 150_000 });
  const colours = (element: HTMLCanvasElement): number => {
    const pixels = element.getContext("2d")?.getImageData(0, 0, element.width, element.height);
    return new Set(pixels && new Uint32Array(pixels.data.buffer)).size;
  };
  await expect.poll(() => canvas.evaluate(colours)).toBeGreaterThan(10);
}
