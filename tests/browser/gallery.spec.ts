import { expect, test } from "./support/fixtures.ts";
import { button, openSolved, settledStatus } from "./support/workbench.ts";

test("the examples are grouped by topic, and a thumbnail draws a jump upright", async ({ page }) => {
  await openSolved(page, "");
  await button(page, "Examples").click();
  const group = page.locator("section", { has: page.getByRole("heading", { name: "Least time" }) });
  const control = group
    .getByRole("link", { name: /^Least-time parking/ })
    .locator("polyline")
    .first();
  await expect(control).toHaveAttribute("points", /120\.0,0\.0 120\.0,64\.0/);
});

test("every example opens solved and typeset, with its sentence and its sliders", async ({ page }) => {
  await openSolved(page, "");
  const cards = page.getByRole("dialog", { name: "Examples" }).getByRole("link");
  await button(page, "Examples").click();
  await expect(cards.first().locator("polyline").last()).toHaveAttribute("points", /\d/);
  const titles = await cards.locator("strong").allInnerTexts();
  expect(titles.length).toBeGreaterThanOrEqual(12);
  await page.keyboard.press("Escape");

  for (const [index, title] of titles.entries()) {
    await button(page, "Examples").click();
    const sentence = await cards.nth(index).locator(".muted").innerText();
    await cards.nth(index).click();
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(title);
    await expect(page.getByText(sentence)).toBeVisible();
    await expect(settledStatus(page)).toContainText("Solved");
    await expect(page.getByRole("group", { name: "Parameters" }).getByRole("slider").first()).toBeVisible();
    await expect(page.getByRole("group", { name: "The problem as mathematics" })).toContainText("minimise");
    await expect(page.locator(".katex-error")).toHaveCount(0);
  }
});
