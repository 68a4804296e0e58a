import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

import type { Locator, Page } from "@playwright/test";

import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { expectNoSidewaysScroll, PHONE } from "./support/phone.ts";
import { button, field } from "./support/workbench.ts";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

const SAMPLE = "tests/fixtures/lessons/every-key.toml";

const source = (page: Page): Locator => field(page, "The lesson’s text");
const preview = (page: Page): Locator => page.getByRole("region", { name: "Preview" });
const copied = (page: Page): Promise<string> => page.evaluate(() => navigator.clipboard.readText());
const linkOf = (text: string): string => `#lesson=1.${deflateSync(text).toString("base64url")}`;

async function replace(page: Page, from: string, to: string): Promise<void> {
  await source(page).fill((await source(page).inputValue()).replace(from, to));
}

async function speedIn(page: Page): Promise<number> {
  const formula = page.locator(".lesson-setup annotation").first();
  return Number((await formula.textContent())?.replace("v_0 = ", ""));
}

test("a lesson written in the page opens from its link in a fresh browser", async ({ page, freshPage }) => {
  await page.goto("#lessons");
  await page.getByRole("link", { name: "Write a lesson" }).click();
  await replace(page, "My lesson", "Bremsen für <b>alle</b>");
  await expect(preview(page).getByRole("heading", { level: 1 })).toHaveText("Bremsen für <b>alle</b>");
  for (const [kind, title] of [
    ["Number", "2. The first push"],
    ["Slider", "3. The weakest engine"],
    ["Drawing", "4. Your turn"],
  ] as const) {
    await button(page, kind).click();
    await expect(preview(page)).toContainText(title);
  }
  await expect(page.getByText("No mistakes found.")).toBeVisible();
  await preview(page).getByRole("link", { name: "Question 2" }).click();
  await expect(preview(page)).toContainText("the least cost is 2.");
  await expectAccessible(page);

  // A mistake is named by its line, holds back the link, and is not lost on reload.
  await replace(page, "answer = 2", "answer = 3");
  await page.reload();
  await page.getByRole("button", { name: /^Line 18: answer: write the number of the right choice/ }).click();
  await expect(button(page, "Hand out")).toBeDisabled();
  await page.keyboard.type("2");
  await expect(preview(page)).toContainText("1. Half the speed");
  await button(page, "Hand out").click();
  await expect(page.getByRole("img", { name: "QR code of the link" })).toBeVisible();
  await button(page, "Close").click();
  await button(page, "Copy the students’ link").click();
  const link = await copied(page);
  expect(link).toMatch(/#lesson=1\.[\w-]+&seed=random$/);

  const student = await freshPage({ ...PHONE, permissions: ["clipboard-read", "clipboard-write"] });
  await student.goto(link);
  await expect(student.getByRole("heading", { level: 1 })).toHaveText("Bremsen für <b>alle</b>");
  await expect(student.getByText("From a link.")).toBeVisible();
  await student.getByRole("link", { name: "Question 2" }).click();
  await expect(student).toHaveURL(/seed=\d+/);
  const speed = await speedIn(student);
  expect(Math.abs(speed - 0.85)).toBeLessThan(0.2501);
  // Without limits, the best force starts at −4v₀.
  await field(student, "Your answer").fill(String(-4 * speed));
  await expect(button(student, "Check")).toBeEnabled();
  await button(student, "Check").click();
  await expect(student).toHaveURL(/part=try/);

  // The student's own link has the step and the numbers, and the class's link gives those numbers again.
  await button(student, "Copy link").click();
  await page.goto(await copied(student));
  expect(await speedIn(page)).toBe(speed);
  await button(page, "Share").click();
  await page.getByLabel("Give each student other numbers").check();
  await expect(field(page, "Link")).toHaveValue(link.replace("&seed", "&step=2&seed"));
  await student.goto("about:blank");
  await student.goto(`${link}&step=2`);
  expect(await speedIn(student)).toBe(speed);

  await student.getByRole("link", { name: "Edit a copy" }).click();
  await expect(source(student)).toHaveValue(/Bremsen.*Your turn/s);
  await expectNoSidewaysScroll(student);
});

test("a draft outlasts a file and a copy, and the solver's mistakes are named too", async ({ page }) => {
  await page.goto("#lessons&write");
  await replace(page, "My lesson", "Half done");
  const sample = readFileSync(SAMPLE, "utf8");
  const buffer = Buffer.from(`\uFEFF${sample.replaceAll("\n", "\r\n")}`, "utf16le");
  await page.locator("input[type=file]").setInputFiles({ name: "a.toml", mimeType: "text/plain", buffer });
  await expect(source(page)).toHaveValue(sample);
  const saving = page.waitForEvent("download");
  await button(page, "Download").click();
  expect(readFileSync(await (await saving).path(), "utf8")).toBe(sample);

  await replace(page, '"Try it."', "'Try $\\tfarc12$.'");
  await expect(page.getByRole("button", { name: /^Line \d\d: .*cannot be typeset.*tfarc/ })).toBeVisible();
  await replace(page, "a = 20", "a = 2");
  await expect(page.getByRole("button", { name: /^Line 25: number: .*infeasible/ })).toBeVisible();
  const noise = deflateSync(readFileSync("docs/format.md")).toString("base64");
  await source(page).fill(`${sample}# ${noise}`);
  await button(page, "Hand out").click();
  await expect(page.getByRole("dialog")).toContainText("too long for a QR code");
  await button(page, "Close").click();

  await page.getByLabel("Start from").selectOption({ label: "Half done" });
  await expect(source(page)).toHaveValue(/Half done.*Half the speed/s);

  // The help's own equations are a problem.
  await button(page, "How to write").click();
  const problem = await page.locator(".author-help pre", { hasText: "problem =" }).textContent();
  await source(page).fill(
    sample
      .replace(/problem = '''.*?'''/s, () => problem ?? "")
      .replace(/\[\[steps\]\]\ntitle = "The weakest.*/s, ""),
  );
  await expect(page.getByText("No mistakes found.")).toBeVisible();
});

test("a stranger's lesson runs nothing, loads nothing and hides nothing", async ({ page }) => {
  const text = String.raw`
$\smash{\rlap{\rule{20em}{20em}}}$

<img src="https://example.org/a.png" onerror="document.title = 'ran'"><script>document.title = 'ran'</script>
![picture](https://example.org/b.png) [run](javascript:document.title='ran') [plain](http://example.org)
[https://university.example${"\u202e"}](https://university.example@xn--80ak6aa92e.example/login) [аpple](https://аpple.example)
$\href{https://example.org}{a} \url{https://example.org} \includegraphics{https://example.org/c.png} \htmlStyle{position:fixed}{b}$
$\def\a#1{\b{#1#1#1#1#1#1#1#1#1}}\def\b#1{\c{#1#1#1#1#1#1#1#1#1}}\a\a$ $\rule{9999em}{9999em}$`;
  const lesson = readFileSync(SAMPLE, "utf8").replace("'The cost is $J = @J$.'", () => `'''${text}'''`);
  await page.goto(`${linkOf(lesson)}&embed&seed=17`);
  await expect(page.getByRole("heading", { level: 2 })).toHaveText("1. A distance of 0.79");
  const setup = page.locator(".lesson-setup");
  await expect(setup.locator(".katex")).toHaveCount(3);
  await expect(setup).toContainText("<script>");
  await expect(setup).toContainText(String.raw`\def\a#1`);
  await expect(setup.locator("img, script, [style*=fixed]")).toHaveCount(0);
  await expect(setup.locator("a")).toHaveText([
    "picture (example.org)",
    / \(xn--80ak6aa92e\.example\)$/,
    / \(xn--pple-43d\.example\)$/,
  ]);
  expect((await setup.boundingBox())?.height).toBeLessThan(1000);
  await expect(page).toHaveTitle(/^Every key/);

  // The first rule reaches over the notice, but leaves no ink there.
  const origin = page.getByText("From a link.");
  const before = await origin.screenshot();
  await setup.evaluate((element) => (element.style.visibility = "hidden"));
  expect((await origin.screenshot()).equals(before)).toBe(true);

  await page.goto(linkOf(lesson).slice(0, -9));
  await expect(page.getByRole("alert")).toContainText("The link is damaged");
});
