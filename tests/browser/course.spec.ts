// Every file in lessons/, walked to its end: on a desktop with wrong replies, then on a phone with the answers so learnt.

import { readdirSync, readFileSync } from "node:fs";

import type { Locator, Page } from "@playwright/test";

import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { expectNoSidewaysScroll, PHONE } from "./support/phone.ts";
import { card, choices, expectDrawn, hint, typeAnswer } from "./support/teaching.ts";
import { button, field, slider } from "./support/workbench.ts";

/** The lessons of one test share its two pages, since loading a page takes longer than a step. */
const LESSONS_IN_A_TEST = 3;

interface Step {
  /** The key that says what kind of question it is, and its value. */
  kind: string;
  value: string;
  /** As the explanation gave it. */
  answer?: string;
}

const LESSONS = readdirSync("lessons")
  .filter((name) => name.endsWith(".toml"))
  .map((name) => {
    const text = readFileSync(`lessons/${name}`, "utf8");
    const steps = text
      .split(/^\[\[steps\]\]/m)
      .slice(1)
      .map((step): Step => {
        const [, kind = "", value = ""] = /^(answer|number|slider|draw) = "?([^"\n]*)/m.exec(step) ?? [];
        return { kind, value };
      });
    return { id: name.replace(/\.toml$/, ""), steps };
  });

/** By keyboard, which is also quicker than a click, since it need not wait for the target to hold still. */
const press = (target: Locator): Promise<void> => target.press("Enter");

async function replyWrongly(page: Page, step: Step): Promise<void> {
  const { kind, value } = step;
  if (kind === "answer") {
    const count = await choices(page).count();
    await press(choices(page).nth(Number(value) % count));
    await expectSound(page, "Try it");
    await press(button(page, "Explain"));
    if (count > 2) {
      await expect(hint(page)).toContainText("choose again");
      await press(button(page, "Give up"));
    }
  } else {
    if (kind === "number") {
      await typeAnswer(page, "1e9");
    } else {
      if (kind === "slider") await slider(page, value).press("End");
      await press(button(page, "Check"));
    }
    await expect(hint(page)).toContainText(kind === "draw" ? "Draw a control first" : "too high");
    await press(button(page, "Give up"));
    await expectSound(page, "Try it");
    await press(button(page, "Explain"));
  }
  await expectSound(page, "Why");
  if (kind === "draw") return;
  const verdict = card(page, "Why").locator(".notice");
  await expect(verdict).toContainText("Not quite");
  step.answer = await verdict.locator("strong").innerText();
}

/** It taps, which fails if the dock covers what is tapped. */
async function replyRightly(page: Page, { kind, value, answer = "" }: Step): Promise<void> {
  await expectInSight(page, "#lesson-question, .lesson-choices .button, .lesson-actions .button");
  if (kind === "answer") {
    await choices(page)
      .nth(Number(value) - 1)
      .tap();
  } else if (kind === "number") {
    await typeAnswer(page, answer);
  } else if (kind === "slider") {
    await expectInSight(page, CONTROLS, FIRST_PLOT);
    await field(page, `Value of ${value}`).fill(answer);
    await button(page, "Check").tap();
  } else {
    // No drawing is right for every problem. lessons.spec.ts passes one.
    await expectInSight(page, FIRST_PLOT);
    await button(page, "Give up").tap();
  }
  await expectSound(page, "Try it");
  await expectInSight(page, ".lesson-part", CONTROLS, FIRST_PLOT);
  await expectNoSidewaysScroll(page);

  await press(button(page, "Explain"));
  await expectSound(page, "Why");
  await expectInSight(page, ".lesson-part", ".lesson-onward");
  await expectNoSidewaysScroll(page);
  if (kind !== "draw") await expect(card(page, "Why")).toContainText("You were right");
}

const CONTROLS = ".lesson-controls input, .transport";
const FIRST_PLOT = "first plot";

/** Each of these is wholly on the screen as it stands, and not under the dock. */
async function expectInSight(page: Page, ...selectors: string[]): Promise<void> {
  const hidden = ([selectors, firstPlot]: [string[], string]): string[] => {
    const top = (element: Element): number => element.getBoundingClientRect().top;
    const plots = [...document.querySelectorAll(".teach-exhibit :is(.plot, .gains-matrices, .gains-foot)")];
    const dock = document.querySelector(".lesson-dock");
    return selectors
      .flatMap((selector) =>
        selector === firstPlot
          ? plots.sort((a, b) => top(a) - top(b)).slice(0, 1)
          : [...document.querySelectorAll(selector)],
      )
      .filter((element) => {
        const isAboveDock = dock?.clientHeight && !dock.contains(element);
        return (
          top(element) < 0 ||
          element.getBoundingClientRect().bottom > (isAboveDock ? top(dock) : innerHeight) + 1
        );
      })
      .map((element) => element.textContent.slice(0, 40) || element.tagName);
  };
  await expect
    .poll(() => page.evaluate(hidden, [selectors, FIRST_PLOT] as [string[], string]), page.url())
    .toEqual([]);
}

/** The card has the focus, the exhibit is drawn, and the texts have every formula and number. */
async function expectSound(page: Page, title?: string): Promise<void> {
  if (title) await expect(card(page, title)).toBeFocused();
  await expectDrawn(page);
  const faults = await page.evaluate(() => [
    ...Array.from(document.querySelectorAll(".katex-error, [role=alert]"), (fault) => fault.textContent),
    ...(document.querySelector(".lesson-side")?.textContent.match(/\$|\*\*|@\w/g) ?? []),
  ]);
  expect(faults, page.url()).toEqual([]);
}

async function walk(page: Page, address: string, steps: Step[], reply: typeof replyRightly): Promise<void> {
  await page.goto(address);
  for (const [index, step] of steps.entries()) {
    if (index > 0) await press(page.getByRole("link", { name: "Next question" }));
    await expect(page.locator(".lesson-predict .lesson-title h2")).toHaveText(
      new RegExp(`^${String(index + 1)}\\. `),
    );
    await expectSound(page);
    await reply(page, step);
  }
}

for (let first = 0; first < LESSONS.length; first += LESSONS_IN_A_TEST) {
  const lessons = LESSONS.slice(first, first + LESSONS_IN_A_TEST);
  test(`these lessons can be walked to their ends: ${lessons.map(({ id }) => id).join(", ")}`, async ({
    page,
    freshPage,
    site,
  }) => {
    test.slow();
    const phone = await freshPage(PHONE);
    for (const { id, steps } of lessons) {
      const score = (right: number): string => `You had ${String(right)} of ${String(steps.length)} right`;
      await walk(page, `#lesson=${id}`, steps, replyWrongly);
      await expect(page.locator(".lesson-ending")).toContainText(score(0));
      await walk(phone, `${site.url}#lesson=${id}`, steps, replyRightly);
      await expect(phone.locator(".lesson-ending")).toContainText(
        score(steps.filter(({ kind }) => kind !== "draw").length),
      );
    }
  });
}

test("the list links to every lesson, under its chapter", async ({ page }) => {
  await page.goto("#lessons");
  expect(LESSONS.length).toBeGreaterThanOrEqual(16);
  const links = page.locator("section:has(> h2) li a");
  await expect(links).toHaveCount(LESSONS.length);
  const hrefs = await links.evaluateAll((all) => all.map((link) => link.getAttribute("href")));
  expect(hrefs.sort()).toEqual(LESSONS.map(({ id }) => `#lesson=${id}`).sort());
  await expectAccessible(page);
});
