// The JavaScript package, dist/pkg/, as its users load it.

import { writeFile } from "node:fs/promises";
import { join } from "node:path";

import type { JSHandle, Page } from "@playwright/test";

import type * as Api from "../../../www/api/lqsplit.ts";
import type { Site } from "./server.ts";

/** Imports the package into an otherwise empty page. It is not yet initialised. */
export async function importPackage(page: Page, site: Site): Promise<JSHandle<typeof Api>> {
  await writeFile(join(site.folder, "blank.html"), "<!doctype html>");
  await page.goto(`${site.url}blank.html`);
  return page.evaluateHandle<typeof Api>(`import("${site.url}pkg/lqsplit.js")`);
}
