import type { Plugin } from "vite";

/** Drops the older formats of KaTeX's fonts. Every browser that runs the solver reads WOFF2. */
export function onlyWoff2(): Plugin {
  return {
    name: "only-woff2",
    enforce: "pre",
    transform: {
      filter: { id: /katex.*\.css/ },
      handler: (css) => css.replace(/,\s*url\([^)]+\.(?:woff|ttf)\)\s*format\([^)]+\)/g, ""),
    },
  };
}
