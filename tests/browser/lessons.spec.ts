// The lesson page, on a lesson whose answers have closed forms. course.spec.ts walks the site's own lessons.

import { pathToFileURL } from "node:url";

import type { Page } from "@playwright/test";

import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { sandboxed } from "./support/frame.ts";
import { expectNoSidewaysScroll, PHONE } from "./support/phone.ts";
import { card, choices, expectDrawn, hint, lessonLink, typeAnswer } from "./support/teaching.ts";
import { button, expectCost, panel, slider } from "./support/workbench.ts";

const step = (title: string, keys: string, predict: string, shown = "", explained = ""): string => `
[[steps]]
title = "${title}"
${keys}
[steps.predict]
text = "The set-up."
${predict}
[steps.try]
text = "Try."
${shown}
[steps.explain]
text = "Because."
${explained}
`;

// A unit mass goes a distance d from rest to rest in time T. That costs 6d²/T³, and needs a force of at least 4d/T².
const LIMITED = `problem = '''
a = 8 in [2, 10] step 0.1
state x1, x2
control u
minimise 1/2 integral(u^2)
t in [0, 1]
x1' = x2, x2' = u
x1(0) = 0, x2(0) = 0, x1(1) = 1.01, x2(1) = 0
|u| <= a
'''`;

const QUESTIONS = lessonLink(
  'title = "<b>Mine</b>"\nsummary = "Each kind of question."\npreset = "least-energy"' +
    step(
      "Choice",
      'sliders = ["T"]',
      'question = "Twice the time?"\nchoices = ["Half", "Quarter", "Eighth", "Same"]\nanswer = 3\nset = { d = 1, T = 1 }',
      "",
      "set = { T = 2 }",
    ) +
    step(
      "Number",
      "vary = { d = [0.2, 0.9] }",
      'question = "What does a distance of @d cost?"\nnumber = "cost"\nset = { d = 1, T = 1 }',
    ) +
    step(
      "Slider",
      `sliders = ["a"]\n${LIMITED}`,
      'question = "The least force?"\nslider = "a"\nleast = "solved"',
    ) +
    step("Drawing", "", 'question = "Draw it."\ndraw = 0.2\nset = { d = 1, T = 1 }'),
);

// For x' = ax + u with unit weights, the steady gain is a + √(a² + 1).
const GROWING = `problem = '''
a = 0 in [0, 3] step 0.05
state x
control u
minimise 1/2 integral(x^2 + u^2)
t in [0, inf]
x' = a x + u
x(0) = 1
'''`;
const ASKED = 'question = "Well?"\nchoices = ["Yes", "No"]\nanswer = 1';

const EXHIBITS = lessonLink(
  'title = "Exhibits"\nsummary = "Each new one."\npreset = "cart-pole"' +
    step(
      "Gains",
      `sliders = ["a"]\n${GROWING}`,
      `${ASKED}\nshow = { exhibit = "gains", parts = ["poles"] }`,
      'show = { parts = ["K", "properties", "P-curves"] }',
    ) +
    step(
      "Runs",
      "",
      `${ASKED}\nshow = { exhibit = "feedback", runs = ["open-loop", "lqr"], duration = 3, controls = ["horizon", "kick"] }`,
      'show = { runs = ["mpc"], parts = ["x3", "events"] }',
    ) +
    step(
      "Plots",
      'preset = "brake"',
      `${ASKED}\nshow = { panels = ["controls", "hamiltonian"], unconstrained = true }`,
    ),
);

const follow = (page: Page, name: string | RegExp): Promise<void> => page.getByRole("link", { name }).click();

test("each kind of question hints, gives another try, and counts towards the score", async ({ page }) => {
  await page.goto(QUESTIONS);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("<b>Mine</b>");
  await expect(page.getByText("From a link.")).toBeVisible();
  await expectCost(page, 6);
  await expect(page.getByRole("slider")).toHaveCount(1);
  await expect(page.getByRole("slider")).toHaveAccessibleName("Time");
  await choices(page).first().click();
  await expect(card(page, "Try it")).toContainText("You said: Half");
  await button(page, "Explain").click();
  await expect(card(page, "Not quite")).toBeFocused();
  await choices(page).last().click();
  await expect(hint(page)).toContainText("Nor is that");
  await expectAccessible(page);
  await choices(page).nth(2).click();
  await expect(card(page, "Why")).toContainText("Now you have it: Eighth");
  await expectCost(page, 6 / 8);

  await follow(page, "Next question");
  await expectDrawn(page);
  await expect(page.locator("main")).not.toContainText(/Optimum shown|6\.00/);
  for (const [reply, said] of [
    ["six", /number/],
    ["60", "60 is too high"],
    ["5,5", "5.5 is close, but too low"],
    ["-6", "the wrong sign"],
  ] as const) {
    await typeAnswer(page, reply);
    await expect(hint(page)).toContainText(said);
  }
  await expectAccessible(page);
  await page.reload();
  await expect(hint(page)).toContainText("the wrong sign");
  await button(page, "Give up").click();
  await expect(card(page, "Try it")).not.toContainText("The answer is");
  await button(page, "Explain").click();
  await expect(card(page, "Why")).toContainText("Not quite. The answer is: 6");

  await follow(page, "Next question");
  await expectDrawn(page);
  await slider(page, "a").fill("4");
  await expectDrawn(page);
  await expect(page.getByRole("status")).toHaveCount(0);
  await button(page, "Check").click();
  await expect(hint(page)).toContainText("4 is close, but too low");
  await expect(page.getByRole("status")).toContainText("Infeasible");
  await slider(page, "a").fill("4.1");
  await button(page, "Check").click();
  await expect(card(page, "Try it")).toContainText("The answer is: 4.04");
  await expect(slider(page, "a")).toHaveValue("4.1");
  await button(page, "Explain").click();

  await follow(page, "Next question");
  await expectDrawn(page);
  await stroke(page, 0.3, 0.3);
  await button(page, "Check").click();
  await expect(hint(page)).toContainText(/miss/i);
  await button(page, "Fix my aim").click();
  await expect(page.getByRole("status")).toContainText("too far off to fix");
  // The optimum is a falling line, and so is the least change that takes such a line to the target.
  await stroke(page, 0.3, 0.7);
  await button(page, "Fix my aim").click();
  await expectDrawn(page);
  await button(page, "Check").click();
  await expect(card(page, "Try it")).toContainText("Now you have it");
  await button(page, "Explain").click();
  await expect(page.locator(".lesson-ending")).toContainText(
    "0 of 4 right at the first try, and 3 after another",
  );
  await expect(page.getByRole("link", { name: "Next lesson" })).toHaveCount(0);
  await expectAccessible(page);
  await follow(page, "Start again");
  await expect(page.getByRole("link", { name: /^Question \d$/ })).toHaveCount(4);
});

/** Draws a line across the first plot, between two shares of its height. */
async function stroke(page: Page, from: number, to: number): Promise<void> {
  const box = await page.locator(".teach-exhibit canvas").first().boundingBox();
  const { x = 0, y = 0, width = 0, height = 0 } = box ?? {};
  await page.mouse.move(x + 0.08 * width, y + from * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.99 * width, y + to * height, { steps: 8 });
  await page.mouse.up();
  await expectDrawn(page);
}

test("a wrong reply is not forgotten by leaving the question", async ({ page }) => {
  await page.goto(`${QUESTIONS}&step=2`);
  await expectDrawn(page);
  await typeAnswer(page, "60");
  await follow(page, "Question 1");
  await follow(page, "Question 2");
  await expectDrawn(page);
  await typeAnswer(page, "6");
  await expect(card(page, "Try it")).toContainText("Now you have it");
});

test("a small phone and one on its side keep the plot and the buttons in sight", async ({
  freshPage,
  site,
}) => {
  const phone = await freshPage({ ...PHONE, viewport: { width: 360, height: 640 } });
  await phone.goto(`${site.url}#lesson=first&step=4`);
  await expectDrawn(phone);
  await slider(phone, "thrust").fill("13");
  await button(phone, "Check").tap();
  await expect(hint(phone)).toContainText("too low");
  await expectDrawn(phone);
  await slider(phone, "thrust").fill("13.2");
  const foot = async (selector: string): Promise<number> =>
    phone
      .locator(selector)
      .first()
      .evaluate((element) => element.getBoundingClientRect().bottom);
  await expect.poll(async () => (await foot(".plot")) <= (await foot(".lesson-controls")) - 36).toBe(true);

  await phone.setViewportSize({ width: 844, height: 390 });
  await expectNoSidewaysScroll(phone);
});

test("a seed sets the numbers, goes along with the links, and has progress of its own", async ({ page }) => {
  await page.goto(`${QUESTIONS}&seed=17`);
  await follow(page, "Question 2");
  await expect(page).toHaveURL(/seed=17/);
  await expectDrawn(page);
  const distance = Number(/distance of (\S+)/.exec(await card(page, "Your turn").innerText())?.[1]);
  expect(distance).toBeLessThanOrEqual(0.9);
  await typeAnswer(page, String(6 * distance ** 2));
  await expect(card(page, "Try it")).toContainText("You were right");
  await expect(page).toHaveURL(/seed=17.*part=try|part=try.*seed=17/);

  await page.reload();
  await expect(card(page, "Try it")).toContainText("You were right");
  await expect(page.getByRole("link", { name: "Question 2, right at the first try" })).toBeVisible();
  await page.goto(`${QUESTIONS}&seed=18`);
  await expect(page.getByRole("link", { name: /^Question \d$/ })).toHaveCount(4);
  await page.goto("#lessons");
  await follow(page, "Continue: <b>Mine</b> (from a link)");
  await expect(page).toHaveURL(/seed=17/);
});

test("the list shows progress, continues and clears it, whatever storage held", async ({ page }) => {
  await page.addInitScript(() => {
    localStorage.setItem("lqsplit-progress", '{"marks":"none","last":{"id":7}}');
  });
  await page.goto("#lesson=costate");
  await choices(page).nth(1).click();
  await button(page, "Explain").click();
  await follow(page, "All lessons");
  const costate = page.getByRole("listitem").filter({ has: page.locator('a[href="#lesson=costate"]') });
  await expect(costate).toContainText(/1 of \d questions answered/);
  await expect(page.getByRole("link", { name: /^Continue/ })).toHaveAttribute(
    "href",
    "#lesson=costate&step=2",
  );
  await button(page, "Clear my progress").click();
  await expectAccessible(page);
  await button(page, "Clear it for every lesson").click();
  await expect(costate).not.toContainText("answered");
  expect(await page.evaluate(() => localStorage.getItem("lqsplit-progress"))).toBe("{}");
});

test("a lesson runs in a sandboxed frame, which has no storage", async ({ page, site, expectedErrors }) => {
  expectedErrors.push(/blocked by CORS policy/, /ERR_FAILED.*assets/);
  await page.goto(await sandboxed(site, `./${QUESTIONS}&step=2&embed`));
  const frame = page.frameLocator("iframe");
  await frame.getByLabel("Your answer").fill("6");
  await frame.getByRole("button", { name: "Check" }).click();
  await expect(frame.getByRole("link", { name: "Question 2, right at the first try" })).toBeVisible();
});

test("a step can be done with the keyboard alone, and its link restores it", async ({ page, freshPage }) => {
  await page.goto(QUESTIONS);
  await expectCost(page, 6);
  await choices(page).nth(2).press("Enter");
  await expect(card(page, "Try it")).toBeFocused();
  await page.keyboard.press("Tab");
  await page.keyboard.press("End");
  const longest = Number(await slider(page, "T").getAttribute("max"));
  await expectCost(page, 6 / longest ** 3);
  await expect(page).toHaveURL(new RegExp(`T=${String(longest)}`));

  const other = await freshPage();
  await other.goto(page.url());
  await expectCost(other, 6 / longest ** 3);
  await expect(card(other, "Try it")).toContainText("You said: Eighth");

  await button(page, "Do it for me").press("Enter");
  await expectCost(page, 6 / 8);
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Enter");
  await expect(card(page, "Why")).toBeFocused();
  // Past the slider and its field.
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(page).toHaveURL(/&step=2$/);
});

test("gains, runs and plots show only what a step asks for, on a phone in the dark", async ({
  freshPage,
  site,
}) => {
  const page = await freshPage({ ...PHONE, colorScheme: "dark" });
  const titles = page.locator(".teach-exhibit :is(.plot-title, h2)");
  await page.goto(site.url + EXHIBITS);
  await expect(titles).toHaveText([/^Poles/]);
  await choices(page).first().tap();
  await expect(titles).toHaveText(["Steady gain K", "P(t)"]);
  await slider(page, "a").fill("0.75");
  await expect(page.locator(".gains-matrix annotation")).toHaveText(/ 2 /);
  await expectAccessible(page);

  await follow(page, "Question 2");
  await expect(titles).toHaveText(["Open loop", "Clipped LQR", "position"]);
  await expect(page.getByRole("group", { name: "Kick" })).toHaveCount(0);
  await choices(page).first().tap();
  await expect(titles).toHaveText(["angle"]);
  await slider(page, "horizon").fill("1");
  await expect(page).toHaveURL(/horizon=1/);
  await expect(slider(page, "sample")).toHaveCount(0);
  await button(page, "Kick + (up)").tap();
  await expect(page.getByRole("region", { name: "Events" })).toContainText(/kick/i);
  await expect(page.getByRole("status")).not.toContainText("LQR");
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
  await button(page, "Take back my kicks").tap();
  await expect(page.getByRole("region", { name: "Events" })).toHaveCount(0);

  await follow(page, "Question 3");
  await expect(titles).toHaveText(["Controls", "Hamiltonian"]);
  await expect(panel(page, "Controls")).toContainText("without bounds");

  for (const fragment of ["douglas-rachford&step=3&part=try", "shooting&step=2&part=explain&choice=1"]) {
    await page.goto(`${site.url}#lesson=${fragment}`);
    await expectDrawn(page);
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
  await page.goto(`${QUESTIONS}&step=99&part=rest&reply=x`);
  await expect(page.getByRole("heading", { level: 2 })).toContainText("4.");
  await page.goto(`${QUESTIONS}&step=3&part=explain`);
  await expect(slider(page, "a")).toHaveValue("4.1");
});
