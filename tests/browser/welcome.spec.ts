import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { panel, picture } from "./support/plots.ts";
import { button, openSolved, settledStatus, slider } from "./support/workbench.ts";

test("a newcomer sees a picture that moves until they act, a line on what to try, and help", async ({
  page,
}) => {
  await openSolved(page, "");
  await expect(page).toHaveURL(/#preset=landing/);
  await expect(page.getByText("Try it:")).toBeInViewport();
  await expect(page.getByRole("figure")).toHaveCount(3);
  await expect(picture(page, "scene")).toHaveAccessibleName(/at t = [1-5]\./);
  await expect(button(page, "Pause")).toBeVisible();

  // At 18 m/s and 40 m up, stopping takes a thrust of 9.81 + 18²/80 = 13.86.
  await slider(page, "thrust").press("Home");
  await expect(button(page, "Play")).toBeVisible();
  await expect(settledStatus(page)).toContainText("Infeasible");

  await button(page, "Help").click();
  const lesson = page.getByRole("dialog", { name: "Help" }).getByRole("link", { name: /first lesson/ });
  await expect(lesson).toHaveAttribute("href", "#lesson=first");
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  await button(page, "Show everything").click();
  await expect(page.getByRole("group", { name: "The problem as mathematics" })).toContainText("minimise");
  await expect(panel(page, "phase")).toBeVisible();

  await openSolved(page, "#");
  await button(page, "Pause").click();
  await expect(button(page, "Play")).toBeVisible();
});

test("nothing moves when motion is reduced, and a link with only a view opens the oscillator", async ({
  page,
}) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await openSolved(page, "");
  await expect(picture(page, "scene")).toHaveAccessibleName(/at t = 0\.00/);
  await expect(button(page, "Step")).toBeVisible();
  for (const keys of ["view.panels=states", "projector", "embed"]) {
    await page.goto(`#${keys}`);
    await expect(page).toHaveURL(/#preset=oscillator-2&/);
    await expect(page.getByText("Try it:")).toHaveCount(0);
  }
});
