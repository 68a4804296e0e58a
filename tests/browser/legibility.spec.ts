import type { Locator, Page } from "@playwright/test";

import { expect, test } from "./support/fixtures.ts";
import { PHONE } from "./support/phone.ts";
import { handle, panel, picture, pointIn, pull } from "./support/plots.ts";
import { expectCost, openSolved, settledStatus, slider } from "./support/workbench.ts";

/** The texts over a panel's canvas or in its picture that run into another, or out of the panel. */
function overprints(page: Page): Promise<string[]> {
  return page.locator(".plot-surface").evaluateAll((surfaces) =>
    surfaces.flatMap((surface) => {
      const frame = surface.getBoundingClientRect();
      const texts = [...surface.querySelectorAll(".plot-reading, .plot-cursor-time, text")]
        .map((element) => ({ text: element.textContent, box: element.getBoundingClientRect() }))
        .filter(({ box }) => box.width > 0);
      return texts.flatMap(({ text, box }, index) => {
        const meets = (other: DOMRect): boolean =>
          box.left < other.right &&
          other.left < box.right &&
          box.top < other.bottom &&
          other.top < box.bottom;
        const isCut = box.left < frame.left - 1 || box.right > frame.right + 1;
        const met = texts.slice(0, index).filter((other) => meets(other.box));
        return [
          ...met.map((other) => `${text} meets ${other.text}`),
          ...(isCut ? [`${text} is cut off`] : []),
        ];
      });
    }),
  );
}

async function expectNoOverprint(page: Page, links: string[]): Promise<void> {
  for (const link of links) {
    await page.goto(link);
    await expect(settledStatus(page)).toBeVisible();
    await expect(picture(page, "scene")).toHaveAccessibleName(/ at t = /);
    for (const step of ["50", "110", "200"]) {
      await handle(page, "Time").fill(step);
      expect(await overprints(page), `${link} at step ${step}`).toEqual([]);
    }
  }
}

async function expectWhole(text: Locator): Promise<void> {
  await expect(text).toBeInViewport({ ratio: 1 });
  expect(await text.evaluate((element) => element.scrollWidth <= element.clientWidth)).toBe(true);
}

const CROWDED = ["#preset=mass-chain", "#preset=spring-mass-2", "#preset=oscillator-2&v0=1.5"];

test("empty panels give up their room, but not under the hand, and the reason is whole", async ({ page }) => {
  await openSolved(page, "#preset=brake&a=3");
  const places = (): Promise<unknown> =>
    page
      .getByRole("figure")
      .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON() as unknown));
  await expect(page.getByText(/^Multipliers: No state has a bound/)).toBeVisible();
  const before = await places();
  await pull(page, await pointIn(slider(page, "a"), 0.4), await pointIn(slider(page, "a"), 0));
  await expect(settledStatus(page)).toContainText("Infeasible");
  await expectWhole(settledStatus(page).getByText(/breaks the lower bound on force from t/));
  expect(await places()).toEqual(before);

  await page.mouse.up();
  await expect(panel(page, "costates")).toHaveCount(0);
  await expect(panel(page, "phase")).toBeInViewport({ ratio: 0.99 });
  await slider(page, "a").fill("3");
  await expect(panel(page, "costates")).toBeInViewport({ ratio: 0.99 });
});

test("on a projector, a small state is tall and can be dragged, and all type is large", async ({ page }) => {
  await openSolved(page, "#preset=bryson-denham&projector");
  const [floor, wall] = [
    await pointIn(handle(page, "Start of position")),
    await pointIn(handle(page, "Upper bound on position")),
  ];
  expect(floor.y - wall.y).toBeGreaterThan(60);
  // The wall goes from 0.1 to 0.05, where the cost is 4/(9l).
  await pull(page, wall, { x: wall.x, y: (wall.y + floor.y) / 2 });
  await page.mouse.up();
  const distance = Number(await slider(page, "l").inputValue());
  expect(distance).toBeCloseTo(0.05, 2);
  await expectCost(page, 4 / (9 * distance));

  for (const [width, height] of [
    [1920, 1080],
    [1366, 768],
  ] as const) {
    await page.setViewportSize({ width, height });
    const smallType = (): Promise<string[]> =>
      page.locator("body *:visible:not(.katex *, sub, svg *)").evaluateAll(
        (all, least) => {
          const writes = (element: Element): boolean =>
            [...element.childNodes].some((node) => node instanceof Text && node.data.trim() !== "");
          const isSmall = (element: Element): boolean =>
            parseFloat(getComputedStyle(element).fontSize) < least;
          return all
            .filter((element) => writes(element) && isSmall(element))
            .map(({ textContent }) => textContent);
        },
        height / 40 - 0.01,
      );
    await expect.poll(smallType).toEqual([]);
    const canvasType = (): Promise<number> =>
      picture(page, "states").evaluate((canvas: HTMLCanvasElement) =>
        parseFloat(canvas.getContext("2d")?.font ?? ""),
      );
    await expect.poll(canvasType).toBeCloseTo(height / 40, 1);
  }
  await expectNoOverprint(page, CROWDED);
});

test("read-outs never overprint, and each of twelve states has one", async ({ page }) => {
  await expectNoOverprint(page, [...CROWDED, "#preset=landing", "#preset=cart-pole"].reverse());
  await expect(panel(page, "states").locator(".plot-reading:visible")).toHaveCount(12);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("the picture and the reason are on the first screen, and nothing overprints", async ({ page }) => {
    await page.goto("#preset=landing&thrust=13");
    await expectWhole(settledStatus(page).getByText(/breaks the .* bound on/));
    const sliders = await pointIn(page.getByRole("group", { name: "Parameters" }), 0, 0);
    expect((await pointIn(panel(page, "scene"), 0, 1)).y).toBeLessThan(sliders.y);
    await expectNoOverprint(page, CROWDED);
  });
});
