import { readFile } from "node:fs/promises";

import type { Locator, Page } from "@playwright/test";

import { expect, test } from "./support/fixtures.ts";
import { BLUE, handle, ORANGE, panel, picture, pixelsIn } from "./support/plots.ts";
import { button, exported, LEAST_ENERGY, linkOf, openSolved } from "./support/workbench.ts";

/** The exported SVG as the browser's own parser reads it. */
async function exportedSvg(page: Page): Promise<{ tags: string[]; texts: string[]; size: number[] }> {
  const { text } = await exported(page, "Plots as SVG");
  const blank = await page.context().newPage();
  return blank.evaluate((source) => {
    const root = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
    return {
      tags: [...new Set([...root.querySelectorAll("*")].map((element) => element.tagName))].sort(),
      texts: [...root.querySelectorAll("text")].map((element) => element.textContent),
      size: ["width", "height"].map((side) => Number(root.getAttribute(side))),
    };
  }, text);
}

/** The exported PNG, on a canvas in another page. */
async function exportedPng(page: Page): Promise<{ canvas: Locator; width: number; height: number }> {
  await button(page, "Export").click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Plots as PNG").click()]);
  const png = await readFile(await download.path());
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];

  const viewer = await page.context().newPage();
  await viewer.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const canvas = Object.assign(document.createElement("canvas"), {
      width: image.width,
      height: image.height,
    });
    document.body.appendChild(canvas).getContext("2d")?.drawImage(image, 0, 0);
  }, png.toString("base64"));
  return { canvas: viewer.locator("canvas"), width, height };
}

test("the SVG has the title, the outcome, legends, axis labels and the masses", async ({ page }) => {
  await openSolved(page, "#preset=bryson-denham&l=0.1");
  const { texts } = await exportedSvg(page);
  const wanted = ["Bryson–Denham", "Controls", "velocity", "on a bound", "t", "u(t)", "mass 22.2 at t = 0.7"];
  expect(texts).toEqual(expect.arrayContaining([...wanted, expect.stringMatching(/^Solved\. Cost 4\.444/)]));
});

test("the SVG shows what the reader sees, with names as text", async ({ page }) => {
  const [title, name] = ["</title><script>a()</script>", '<image href="a"/>&'];
  await openSolved(page, linkOf({ ...LEAST_ENERGY, title, state_names: [name, "speed"] }));
  await expect(button(page, name)).toBeVisible();
  await button(page, "λ₂").click();
  const { tags, texts } = await exportedSvg(page);
  expect(tags).toEqual(["circle", "desc", "path", "text", "title"]);
  expect(texts).toEqual(expect.arrayContaining([title, name, "λ₁"]));
  expect(texts).not.toContain("λ₂");
});

test("the PNG is the same sheet at twice the size, on white even from the dark theme", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await openSolved(page, "#preset=oscillator-2");
  const { canvas, width, height } = await exportedPng(page);
  expect([width / 2, height / 2]).toEqual((await exportedSvg(page)).size);
  expect(await pixelsIn(canvas, [255, 255, 255])).toBeGreaterThan(0.8 * width * height);
  for (const colour of [BLUE, ORANGE]) expect(await pixelsIn(canvas, colour)).toBeGreaterThan(3000);
});

test("a panel is enlarged, stays live, travels in the link, and gives way to the others", async ({
  page,
}) => {
  await openSolved(page, "#preset=bryson-denham&view.panels=controls,states,costates");
  const before = await picture(page, "states").boundingBox();
  await button(page, "Enlarge the states").press("Enter");
  await expect(page.locator("figure.plot")).toHaveCount(1);
  await expect(page).toHaveURL(/view\.enlarged=states/);
  for (const side of ["width", "height"] as const) {
    const size = async (): Promise<number | undefined> =>
      (await picture(page, "states").boundingBox())?.[side];
    await expect.poll(size).toBeGreaterThan(1.7 * (before?.[side] ?? Infinity));
  }
  await expect(button(page, "All panels")).toBeFocused();
  await handle(page, "Upper bound on position").press("ArrowUp");
  await expect(page).toHaveURL(/&l=/);

  await page.reload();
  await expect(panel(page, "states")).toBeVisible();
  await button(page, "All panels").click();
  await expect(page.locator("figure.plot")).toHaveCount(3);
  await expect(page).not.toHaveURL(/enlarged/);
});

for (const [id, text] of [
  ["states", "x(t)"],
  ["scene", "t = 0"],
] as const) {
  test(`the enlarged ${id} panel is saved alone as a slide, on white`, async ({ page }) => {
    await page.emulateMedia({ colorScheme: "dark" });
    await openSolved(page, `#preset=bryson-denham&view.enlarged=${id}`);
    const { texts, size } = await exportedSvg(page);
    expect(texts).toEqual(expect.arrayContaining(["Bryson–Denham", expect.stringContaining(text)]));
    expect(texts).not.toContain("Controls");
    expect((size[0] ?? 0) / (size[1] ?? 0)).toBe(16 / 9);

    const { canvas, width, height } = await exportedPng(page);
    expect([width, height]).toEqual([1920, 1080]);
    expect(await pixelsIn(canvas, [255, 255, 255])).toBeGreaterThan(0.8 * width * height);
    expect(await pixelsIn(canvas, BLUE)).toBeGreaterThan(1000);
    await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  });
}
