import { createHash } from "node:crypto";

import { GUARD } from "./guard.ts";

/** Where scripts, styles and the rest may come from. */
export interface Sources {
  script: string;
  style: string;
  font: string;
  image: string;
  connect: string;
}

/** Adds a content security policy that forbids all else, and the guard. Each governs only what follows it. */
export function withPolicy(html: string, sources: Sources): string {
  const policy = [
    "default-src 'none'",
    `script-src ${sources.script} ${hash(GUARD)} 'wasm-unsafe-eval'`,
    `style-src ${sources.style}`,
    `font-src ${sources.font}`,
    `img-src ${sources.image}`,
    "worker-src blob:",
    `connect-src ${sources.connect}`,
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  const tag = `<meta http-equiv="Content-Security-Policy" content="${policy}" />`;
  return replaceOnce(
    html,
    /<meta charset[^>]*>/i,
    (charset) => `${charset}\n    ${tag}\n    <script>${GUARD}</script>`,
  );
}

export function hash(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

export function replaceOnce(html: string, pattern: RegExp, replacement: (found: string) => string): string {
  if (!pattern.test(html)) throw new Error(`index.html has nothing that matches ${String(pattern)}`);
  return html.replace(pattern, replacement);
}
