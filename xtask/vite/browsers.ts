// The oldest browsers that the page runs in. The linter holds the styles to the same list.

import manifest from "../../package.json" with { type: "json" };

const { browserslist } = manifest;

export const target = browserslist.map((browser) => browser.toLowerCase().replace(" ", ""));

/** The constants of www/globals.d.ts. */
export const define = { BROWSERS: JSON.stringify(`${browserslist.join(", ")} or anything later will do.`) };
