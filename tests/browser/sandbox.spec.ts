// The site in a frame with sandbox="allow-scripts", as course platforms embed it.

import { expect, test } from "./support/fixtures.ts";
import { ANY_ORIGIN, sandboxed } from "./support/frame.ts";
import { serveSite } from "./support/server.ts";
import { expectCost, slider } from "./support/workbench.ts";

const LINK = "./#preset=bryson-denham&l=0.2&embed";

test("from a host that shares its files, the site itself solves", async ({ page, expectedErrors }) => {
  const site = await serveSite(ANY_ORIGIN);
  expectedErrors.push(new RegExp(`left the site: ${site.url}`));
  try {
    await page.goto(await sandboxed(site, LINK));
    const frame = page.frameLocator("iframe");
    await expectCost(frame, 2.24);
    await slider(frame, "l").fill("0.08");
    await expectCost(frame, 4 / (9 * 0.08));
    await expect.poll(() => page.frames()[1]?.url()).toMatch(/lqsplit\/#.*l=0\.08/);
  } finally {
    await site.close();
  }
});

test("from any other host, the single file takes its place", async ({ page, site, expectedErrors }) => {
  expectedErrors.push(/blocked by CORS policy/, /ERR_FAILED.*assets/);
  await page.goto(await sandboxed(site, LINK));
  const frame = page.frameLocator("iframe");
  await expectCost(frame, 2.24);
  await slider(frame, "l").fill("0.08");
  await expectCost(frame, 4 / (9 * 0.08));
  await expect.poll(() => page.frames()[1]?.url()).toMatch(/lqsplit\.html#.*l=0\.08/);
});
