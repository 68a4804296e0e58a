import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import type { Locator, Page } from "@playwright/test";
import { parse } from "smol-toml";

import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { expectNoSidewaysScroll, PHONE } from "./support/phone.ts";
import { expectDrawn } from "./support/teaching.ts";
import { button, expectCost, slider } from "./support/workbench.ts";

interface LessonFile {
  title: string;
  steps: { title: string; predict: { answer: number; choices: string[] } }[];
}

const LESSONS = readdirSync("lessons")
  .filter((name) => name.endsWith(".toml"))
  .map((name) => ({
    id: name.replace(/\.toml$/, ""),
    ...(parse(readFileSync(`lessons/${name}`, "utf8")) as unknown as LessonFile),
  }));

const part = (page: Page, name: string): Locator => page.getByRole("region", { name, exact: true });
const choices = (page: Page): Locator => part(page, "Predict").getByRole("button");

async function openFile(page: Page, text: string): Promise<void> {
  await page.goto("#lessons");
  const file = { name: "mine.toml", mimeType: "text/plain", buffer: Buffer.from(text) };
  await page.getByLabel("Try out its file").setInputFiles(file);
}

const EXAMPLE = /```toml\n(.*?)```/s.exec(readFileSync("docs/teaching.md", "utf8"))?.[1] ?? "";

test("the list links to every lesson", async ({ page }) => {
  await page.goto("#lessons");
  expect(LESSONS.length).toBeGreaterThanOrEqual(8);
  for (const { id, title } of LESSONS) {
    await expect(page.getByRole("link", { name: title, exact: true })).toHaveAttribute(
      "href",
      `#lesson=${id}`,
    );
  }
  await expectAccessible(page);
});

for (const { id, title, steps } of LESSONS) {
  test(`the lesson "${id}" can be walked to its end`, async ({ page }) => {
    await page.goto(`#lesson=${id}`);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(title);
    for (const [index, step] of steps.entries()) {
      if (index > 0) await page.getByRole("link", { name: "Next question" }).click();
      await expect(page.getByRole("heading", { level: 2 })).toContainText(step.title);
      await expectDrawn(page);
      await expect(choices(page)).toHaveCount(step.predict.choices.length);

      // Right and wrong by turns.
      const isRight = index % 2 === 0;
      await choices(page)
        .nth((step.predict.answer - Number(isRight)) % step.predict.choices.length)
        .click();
      await expect(part(page, "Try it")).toBeFocused();
      await expectDrawn(page);

      await button(page, "Explain").click();
      await expect(part(page, "Why")).toContainText(isRight ? "You were right" : "Not quite");
      await expectDrawn(page);
      await expect(page.locator(".katex-error, [role=alert]")).toHaveCount(0);
      await expect(page.locator(".teach-text").filter({ hasText: /\$|\*\*/ })).toHaveCount(0);
    }
    await expect(page.getByText("That is the end of this lesson.")).toBeVisible();
    await expectAccessible(page);
  });
}

test("the plots are live, and a link restores the step as the student left it", async ({
  page,
  freshPage,
}) => {
  await page.goto("#lesson=costate&step=3");
  await expectCost(page, 6);
  await expect(slider(page, "T")).toHaveCount(0);
  await choices(page).first().click();
  await button(page, "Do it for me").click();
  await expectCost(page, 6 / 2 ** 3);
  await slider(page, "T").fill("3");
  await expectCost(page, 6 / 3 ** 3);
  await expect(page).toHaveURL(/T=3.*part=try/);

  const other = await freshPage();
  await other.goto(page.url());
  await expectCost(other, 6 / 3 ** 3);
  await expect(part(other, "Try it")).toContainText("You said: It halves");
});

test("a step can be done with the keyboard alone", async ({ page }) => {
  await page.goto("#lesson=prices");
  await expectCost(page, 4 / 0.9);
  await choices(page).nth(1).press("Enter");
  await expect(part(page, "Try it")).toBeFocused();
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expectCost(page, 4 / 0.909);
  await button(page, "Explain").press("Enter");
  await expect(part(page, "Why")).toBeFocused();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/#lesson=prices&step=2$/);
});

test("each part fits a phone and is accessible in the dark theme", async ({ freshPage, site }) => {
  const page = await freshPage({ ...PHONE, colorScheme: "dark" });
  for (const fragment of [
    "costate",
    "douglas-rachford&step=3&part=try",
    "shooting&step=2&part=explain&choice=1",
  ]) {
    await page.goto(`${site.url}#lesson=${fragment}`);
    await expectDrawn(page);
    await expectNoSidewaysScroll(page);
    await expectAccessible(page);
  }
});

test("the single file holds the lessons", async ({ page, site }) => {
  await page.goto(
    `${pathToFileURL(`${site.folder}/lqsplit.html`).href}#lesson=douglas-rachford&step=3&part=try`,
  );
  await expectDrawn(page);
  await expect(page.getByRole("status")).toContainText("converges in 75 iterations");
});

test("an unknown lesson leads to the list, and a wild step to a real one", async ({ page }) => {
  await page.goto("#lesson=alchemy");
  await expect(page.getByRole("alert")).toContainText('There is no lesson called "alchemy"');
  await page.goto("#lesson=costate&step=99&part=rest&choice=-4");
  await expect(page.getByRole("heading", { level: 2 })).toContainText("3.");
  await expectCost(page, 6);
});

test("the example in the teachers' guide is a lesson, and its numbers are right", async ({ page }) => {
  await openFile(page, EXAMPLE.replace("A faster cart", "<b>Mine</b>"));
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("<b>Mine</b>");
  await expectCost(page, 2);
  await choices(page).last().click();
  await button(page, "Explain").click();
  await expect(part(page, "Why")).toContainText("You were right");
  await expectCost(page, 0.5);
});

test("a mistake in a lesson file is named", async ({ page }) => {
  const mistakes: [right: string, wrong: string, message: string][] = [
    ["answer = 2", "answer = 3", 'Step 1: predict: "answer" must be the number of a choice, from 1 to 2'],
    ["sliders", "slider", 'Step 1: "slider" is not known'],
    ["v0 = 0.5", "v1 = 0.5", 'Step 1: explain: set: "v1" is no parameter or setting'],
    ['"brake"', '"break"', '"preset" cannot be read'],
    ["ghost = true", 'exhibit = "film"', '"exhibit" must be one of'],
    ["order = 9", "order = ", "Invalid TOML"],
  ];
  for (const [right, wrong, message] of mistakes) {
    await openFile(page, EXAMPLE.replace(right, wrong));
    await expect(page.getByRole("alert")).toContainText(message);
  }
});
