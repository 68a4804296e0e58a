// Looking at the plots and handling them, as a user does.

import type { Locator, Page } from "@playwright/test";

export interface Point {
  x: number;
  y: number;
}

/** The first two series colours of the light theme. */
export const BLUE = [0x1f, 0x66, 0xc9];
export const ORANGE = [0xc8, 0x50, 0x0a];

export function panel(page: Page, id: string): Locator {
  return page.locator(`figure[data-panel="${id}"]`);
}

/** The canvas or the moving picture, whose name is its text alternative. */
export function picture(page: Page, id: string): Locator {
  return panel(page, id).getByRole("img");
}

export function handle(page: Page, name: string): Locator {
  return page.getByRole("slider", { name, exact: true });
}

/** The point at these fractions of an element's width and height. */
export async function pointIn(element: Locator, across = 0.5, down = 0.5): Promise<Point> {
  const box = await element.boundingBox();
  if (box === null) throw new Error("The element is not on the page.");
  return { x: box.x + across * box.width, y: box.y + down * box.height };
}

/** Presses the mouse at one point and moves it to another, without letting go. */
export async function pull(page: Page, from: Point, to: Point): Promise<void> {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 5 });
}

/** Puts fingers down, moves each along a line, and lifts them. */
export async function swipe(page: Page, ...fingers: [from: Point, to: Point][]): Promise<void> {
  const steps = 6;
  const screen = await page.context().newCDPSession(page);
  for (let step = 0; step <= steps; step++) {
    const touchPoints = fingers.map(([from, to], id) => ({
      id,
      x: from.x + ((to.x - from.x) * step) / steps,
      y: from.y + ((to.y - from.y) * step) / steps,
    }));
    await screen.send("Input.dispatchTouchEvent", {
      type: step === 0 ? "touchStart" : "touchMove",
      touchPoints,
    });
  }
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await screen.detach();
}

/** How many pixels of a canvas are solidly in one colour. */
export function pixelsIn(canvas: Locator, colour: number[]): Promise<number> {
  return canvas.evaluate((element: HTMLCanvasElement, rgb) => {
    const pixels = element.getContext("2d")?.getImageData(0, 0, element.width, element.height).data ?? [];
    let count = 0;
    for (let at = 0; at < pixels.length; at += 4) {
      if ([...rgb, 255].every((wanted, channel) => Math.abs((pixels[at + channel] ?? 0) - wanted) < 12))
        count++;
    }
    return count;
  }, colour);
}

/** The stretch of time that a panel says it shows. */
export async function windowOf(page: Page, id: string): Promise<number[]> {
  const text = (await picture(page, id).getAttribute("aria-label")) ?? "";
  return (/^[^.]* from t = (\S+) to (\S+)\. /.exec(text)?.slice(1) ?? []).map(Number);
}

export async function choosePanelOption(page: Page, name: string, checked: boolean): Promise<void> {
  await page.getByText("Panels", { exact: true }).click();
  await page.getByRole("checkbox", { name }).setChecked(checked);
  await page.keyboard.press("Escape");
}
