// What the first solved plot costs to download.

import { BUDGET_BYTES, visitFirstTime } from "../tests/browser/support/download.ts";
import type { Lab } from "./lab.ts";
import { count, figure, header, heading, row, verdict } from "./report.ts";

export async function size(lab: Lab): Promise<void> {
  const page = await lab.newPage();
  const { bytes, total, milliseconds } = await visitFirstTime(page, lab.site);
  await page.close();

  heading("Download before the first solved plot");
  header(["file", "kB gzipped"]);
  for (const [file, size] of [...bytes].sort(([, a], [, b]) => b - a)) {
    row([file.replace(/^assets\/(.*)-[\w-]{8}\./, "$1."), figure(size / 1000)]);
  }
  verdict(
    total <= BUDGET_BYTES,
    `at most ${count(BUDGET_BYTES / 1000)} kB`,
    `${figure(total / 1000)} kB. Over loopback, the plot is drawn ${figure(milliseconds)} ms after the navigation starts`,
  );
}
