// Run by `cargo xtask bench`, which builds and installs what the chosen parts need. Prints Markdown.

import { cpus, loadavg, totalmem, type } from "node:os";

import { feedback } from "./feedback.ts";
import { Lab } from "./lab.ts";
import { drawing, latency } from "./latency.ts";
import { type Options, readOptions } from "./options.ts";
import { presets } from "./presets.ts";
import { paragraph, save } from "./report.ts";
import { million, scaling } from "./scaling.ts";
import { size } from "./size.ts";
import { accuracy, speed } from "./speed.ts";

const PARTS: Record<string, (lab: Lab, options: Options) => Promise<void>> = {
  accuracy,
  speed,
  scaling,
  million,
  presets,
  feedback,
  latency,
  drawing,
  size,
};

const options = readOptions();
const lab = await Lab.open();
try {
  const processor = `${cpus()[0]?.model ?? "Unknown processor"}, ${String(cpus().length)} cores`;
  const memory = `${(totalmem() / 2 ** 30).toFixed(0)} GiB`;
  const load = `load average ${(loadavg()[0] ?? 0).toFixed(1)} at the start`;
  paragraph(`${processor}, ${memory}, ${type()}, Chromium ${lab.browser.version()}; ${load}.`);
  if (options.write) save("machine");
  for (const part of options.parts) {
    await PARTS[part]?.(lab, options);
    if (options.write) save(part);
  }
} finally {
  await lab.close();
}
