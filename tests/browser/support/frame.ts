// A course platform's page, with the site in a frame that may only run scripts.

import { writeFile } from "node:fs/promises";
import { join } from "node:path";

import type { Site } from "./server.ts";

/** Gives the address of the page around the frame. */
export async function sandboxed(site: Site, address: string): Promise<string> {
  const frame = `<iframe sandbox="allow-scripts" src="${address}" width="900" height="640"></iframe>`;
  await writeFile(join(site.folder, "course.html"), `<!doctype html>${frame}`);
  return `${site.url}course.html`;
}

/** What GitHub Pages sends, and most other hosts do not. */
export const ANY_ORIGIN = { "Access-Control-Allow-Origin": "*" };
