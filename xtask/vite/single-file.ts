import { readFileSync } from "node:fs";

import type { Plugin } from "vite";

import { hash, replaceOnce, withPolicy } from "./policy.ts";

/** Folds the whole build into one HTML file. The configuration inlines the assets and the lazy chunks. */
export function singleFile(fileName: string): Plugin[] {
  // Vite never inlines an icon, nor any other use of its file.
  const inlineIcon: Plugin = {
    name: "inline-icon",
    transformIndexHtml: {
      order: "pre",
      handler: (html) =>
        html.replace(
          /(?<=rel="icon" href=")\/([^"]+\.svg)/,
          (_, path: string) => `data:image/svg+xml;base64,${readFileSync(path, "base64")}`,
        ),
    },
  };
  const fold: Plugin = {
    name: "fold-into-html",
    enforce: "post",
    generateBundle: {
      order: "post",
      handler(_options, bundle) {
        const take = (extension: string): string => {
          const file = Object.values(bundle).find((file) => file.fileName.endsWith(extension));
          if (!file) this.error(`The build has no ${extension} file.`);
          const text = file.type === "chunk" ? file.code : Buffer.from(file.source).toString();
          delete bundle[file.fileName];
          return text;
        };
        const source = inline(take(".html"), take(".js"), take(".css"));
        const others = Object.keys(bundle);
        if (others.length > 0) this.error(`${fileName} would lack ${others.join(", ")}.`);
        this.emitFile({ type: "asset", fileName, source });
      },
    },
  };
  return [inlineIcon, fold];
}

function inline(page: string, code: string, style: string): string {
  // Inside a script element, the HTML parser acts on these two sequences.
  const script = code.replace(/<(\/script|!--)/gi, "\\x3C$1");
  let html = withPolicy(page, {
    script: hash(script),
    style: hash(style),
    font: "data:",
    image: "data: blob:",
    connect: "data:",
  });
  html = replaceOnce(html, /<link rel="stylesheet"[^>]*>/, () => `<style>${style}</style>`);
  return replaceOnce(html, /<script [^>]*><\/script>/, () => `<script type="module">${script}</script>`);
}
