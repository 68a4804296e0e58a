// The content security policy, tried from inside the page. The only other origin is a second server of the test's.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { expect, test } from "./support/fixtures.ts";
import { DIST, serveSite, SINGLE_FILE } from "./support/server.ts";

for (const [form, address] of [
  ["the site", ""],
  ["the single file", SINGLE_FILE],
]) {
  test.describe(form, () => {
    test.beforeEach(async ({ page }) => {
      await page.goto(`${address}#preset=oscillator-1`);
      await expect(page.getByRole("status")).toContainText("Solved");
    });

    test("allows no host and nothing unsafe, apart from compiling WebAssembly", async ({ page }) => {
      const policy = await page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
      const sources = policy.split("; ").flatMap((directive) => directive.split(" ").slice(1));
      expect(policy).toContain("default-src 'none'");
      const allowed = /^('none'|'self'|'wasm-unsafe-eval'|'sha256-.*'|data:|blob:)$/;
      expect(sources.filter((source) => !allowed.test(source))).toEqual([]);
    });

    test("blocks inline scripts, code in strings and other origins", async ({ page, expectedErrors }) => {
      const elsewhere = await serveSite();
      expectedErrors.push(/Content Security Policy/, new RegExp(`left the site: ${elsewhere.url}`));
      const blocked = await page.evaluateHandle((url) => {
        const blocked: string[] = [];
        addEventListener("securitypolicyviolation", (event) => {
          blocked.push(`${event.effectiveDirective} ${event.blockedURI.replace(/^http.*/, "elsewhere")}`);
        });
        document.body.append(
          Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }),
        );
        // The driver's own code may evaluate strings, so this waits until it has returned.
        setTimeout(setTimeout, 0, "document.title = 'ran'");
        new Image().src = url;
        fetch(url).catch(() => undefined);
        return blocked;
      }, elsewhere.url);
      try {
        await expect
          .poll(async () => (await blocked.jsonValue()).sort())
          .toEqual([
            "connect-src elsewhere",
            "img-src elsewhere",
            "script-src eval",
            "script-src-elem inline",
          ]);
        expect(await page.title()).not.toBe("ran");
      } finally {
        await elsewhere.close();
      }
    });
  });
}

// A page's policy does not reach its workers, so the code is read as well.
test("no script evaluates a string", () => {
  const scripts = readdirSync(DIST, { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.(js|html)$/.test(name),
  );
  expect(scripts.join()).toContain("index-");
  // After a backquote, it is the text that describes a function in an error message.
  const evaluates = (name: string) =>
    /(?<![\w$.`-])(eval|Function)\(/.test(readFileSync(join(DIST, name), "utf8"));
  expect(scripts.filter(evaluates)).toEqual([]);
});
