import { expect, type Page } from "@playwright/test";

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

export async function expectNoSidewaysScroll(page: Page): Promise<void> {
  const overflows = await page.evaluate(() =>
    Array.from(document.querySelectorAll("html, .dialog-body"), (box) => box.scrollWidth - box.clientWidth),
  );
  expect(Math.max(...overflows), page.url()).toBe(0);
  // A phone zooms out to fit a page that is too wide.
  expect(await page.evaluate(() => innerWidth)).toBe(page.viewportSize()?.width);
}
