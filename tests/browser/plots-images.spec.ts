import { readFile } from "node:fs/promises";

import type { Page } from "@playwright/test";

import { expect, test } from "./support/fixtures.ts";
import { BLUE, ORANGE, pixelsIn } from "./support/plots.ts";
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
  await button(page, "Export").click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Plots as PNG").click()]);
  const png = await readFile(await download.path());
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  expect([width / 2, height / 2]).toEqual((await exportedSvg(page)).size);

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
  const canvas = viewer.locator("canvas");
  expect(await pixelsIn(canvas, [255, 255, 255])).toBeGreaterThan(0.8 * width * height);
  for (const colour of [BLUE, ORANGE]) expect(await pixelsIn(canvas, colour)).toBeGreaterThan(3000);
});
