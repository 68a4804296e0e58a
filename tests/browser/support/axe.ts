import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

/** Fails on any violation of WCAG 2.1 AA that axe-core finds in the page as it is now. */
export async function expectAccessible(page: Page): Promise<void> {
  const rules = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"];
  // Preloading fetches the style sheets, which the single file's policy forbids.
  const { violations } = await new AxeBuilder({ page }).options({ preload: false }).withTags(rules).analyze();
  const findings = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id} at ${node.target.join(" ")}: ${node.failureSummary ?? ""}`),
  );
  expect(findings).toEqual([]);
}
