// A quick step of a drag is solved and drawn on the main thread. The tests set the clock, so none depends on speed.

import type { Page } from "@playwright/test";

import { expect, test } from "./support/fixtures.ts";
import { handle, pointIn, pull } from "./support/plots.ts";
import { button, expectCost, exportedNumbers, field, openSolved, slider } from "./support/workbench.ts";

/** Bryson and Denham's cost, while the state rests on its bound `l`. */
const costAt = (l: number) => 4 / (9 * l);

/** From now on, each look at the main thread's clock finds it so much later. "trap" fails a solve as a trap does. */
function setClock(page: Page, tick: number | "trap") {
  return page.evaluate((tick) => Reflect.set(window, "tick", tick), tick);
}

/** Moves the slider, and says whether the plot had followed when its input event returned. */
function isDrawnAtOnce(page: Page, value: number) {
  return slider(page, "l").evaluate((input: HTMLInputElement, value) => {
    const plot = document.querySelector('[data-panel="states"] canvas');
    const before = plot?.getAttribute("aria-label");
    input.value = String(value);
    input.dispatchEvent(new Event("input", { bubbles: true }));
    return plot?.getAttribute("aria-label") !== before;
  }, value);
}

async function open(page: Page) {
  await openSolved(page, "#preset=bryson-denham&l=0.16");
  await field(page, "Value of l").fill("0.15");
  await expectCost(page, costAt(0.15));
}

test.beforeEach(async ({ page }) => {
  await page.addInitScript(() => {
    let now = 0;
    performance.now = () => {
      const tick = Reflect.get(window, "tick") ?? 0;
      if (tick !== "trap") return (now += tick);
      Reflect.set(window, "tick", 0);
      throw new WebAssembly.RuntimeError("unreachable");
    };
    window.Worker = class extends Worker {
      constructor(url: string | URL, options?: WorkerOptions) {
        super(url, options);
        this.addEventListener("message", ({ data }) => {
          if (data.output?.seconds) data.output.seconds = Reflect.get(window, "workerSeconds") ?? 0;
        });
      }
    };
  });
});

test("a quick step is drawn within its event, with the numbers that its link gives", async ({
  page,
  freshPage,
}) => {
  await open(page);
  for (const l of [0.14, 0.125, 0.11]) {
    expect(await isDrawnAtOnce(page, l)).toBe(true);
    await expectCost(page, costAt(l));
  }
  await expect(page).toHaveURL(/l=0\.11$/);
  const other = await freshPage();
  await openSolved(other, page.url());
  expect(await exportedNumbers(page)).toEqual(await exportedNumbers(other));
});

test("a handle's steps add up, and are undone as one", async ({ page }) => {
  await open(page);
  const knob = handle(page, "Upper bound on position");
  const from = await pointIn(knob);
  await pull(page, from, { x: from.x, y: from.y + 4 });
  await page.mouse.up();
  const l = Number(await field(page, "Value of l").inputValue());
  expect(l).toBeLessThan(0.15);
  expect((await pointIn(knob)).y).toBeGreaterThan(from.y + 2);
  await expectCost(page, costAt(l));

  await button(page, "Undo").click();
  await expectCost(page, costAt(0.15));
});

for (const [fault, tick] of [["runs late", 10] as const, ["traps", "trap"] as const]) {
  test(`a step that ${fault} is left to the worker`, async ({ page }) => {
    await open(page);
    await setClock(page, tick);
    expect(await isDrawnAtOnce(page, 0.125)).toBe(false);
    await expectCost(page, costAt(0.125));

    await setClock(page, 0);
    expect(await isDrawnAtOnce(page, 0.1)).toBe(true);
    await expectCost(page, costAt(0.1));
  });
}

test("after a slow solve, the main thread does not try", async ({ page }) => {
  await page.addInitScript(() => Reflect.set(window, "workerSeconds", 0.1));
  await open(page);
  expect(await isDrawnAtOnce(page, 0.125)).toBe(false);
  await expectCost(page, costAt(0.125));
});

test("a step never overtakes a solve that is under way", async ({ page }) => {
  await open(page);
  await field(page, "Value of l").evaluate((typed: HTMLInputElement) => {
    const dragged = document.querySelector('input[type="range"][name="l"]') as HTMLInputElement;
    for (const [input, value] of [[typed, "0.14"] as const, [dragged, "0.1"] as const]) {
      input.value = value;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
  await expectCost(page, costAt(0.1));
  // The worker answers in order, so an export comes after any solve that it still had.
  expect(await exportedNumbers(page)).toMatchObject({ cost: expect.closeTo(costAt(0.1), 3) });
  await expectCost(page, costAt(0.1));
});
