// What the first solved plot costs to download.

import { visitFirstTime } from "../tests/browser/support/download.ts";
import type { Lab } from "./lab.ts";
import { figure, header, heading, row } from "./report.ts";

export async function size(lab: Lab): Promise<void> {
  const page = await lab.newPage();
  const { bytes, total, milliseconds } = await visitFirstTime(page, lab.site);
  await page.close();

  heading("Download before the first solved plot");
  header(["file", "kB gzipped"]);
  for (const [file, size] of [...bytes].sort(([, a], [, b]) => b - a)) {
    row([file.replace(/^assets\/(.*)-[\w-]{8}\./, "$1."), figure(size / 1000)]);
  }
  row(["in all", figure(total / 1000)]);
  console.log(`\nOver loopback, that plot is drawn ${figure(milliseconds)} ms after the navigation starts.`);
}
