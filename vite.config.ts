// Three builds, chosen with --mode: the site (the default), "single-file" and "package".

import { defineConfig, type UserConfig } from "vite";

import { define, target } from "./xtask/vite/browsers.ts";
import { onlyWoff2 } from "./xtask/vite/fonts.ts";
import { packageFiles } from "./xtask/vite/package.ts";
import { singleFile } from "./xtask/vite/single-file.ts";
import { siteHead } from "./xtask/vite/site.ts";

const site: UserConfig = {
  base: "./",
  publicDir: false,
  appType: "mpa",
  define,
  plugins: [onlyWoff2(), siteHead()],
  build: {
    target,
    // The content security policy allows no font from a data: address.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    license: { fileName: "THIRD-PARTY-LICENSES.md" },
  },
};

const single: UserConfig = {
  ...site,
  plugins: [onlyWoff2(), singleFile("lqsplit.html")],
  build: {
    target,
    emptyOutDir: false,
    assetsInlineLimit: () => true,
    cssCodeSplit: false,
    modulePreload: false,
    chunkSizeWarningLimit: Infinity,
    rolldownOptions: { output: { codeSplitting: false } },
  },
};

const library: UserConfig = {
  publicDir: false,
  plugins: [packageFiles("www/api/lqsplit.ts")],
  build: {
    target,
    outDir: "dist/pkg",
    minify: false,
    lib: { entry: "www/api/lqsplit.ts", formats: ["es"], fileName: "lqsplit" },
  },
};

export default defineConfig(({ mode }) => ({ "single-file": single, package: library })[mode] ?? site);
