import { readFileSync } from "node:fs";

import { transformWithOxc } from "vite";

import { define } from "./browsers.ts";

const SOURCE = "www/shell/guard.ts";

const { code } = await transformWithOxc(readFileSync(SOURCE, "utf8"), SOURCE, { target: "es2015", define });

/** The text of the script that runs before all others. */
export const GUARD = `(function () {\n${code}})();`;
