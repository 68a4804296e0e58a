/** Where scripts, styles and the rest may come from. */
export interface Sources {
  script: string;
  style: string;
  font: string;
  image: string;
  worker: string;
  connect: string;
}

/** Adds a content security policy that forbids all else. It governs only what follows it, so it comes first. */
export function withPolicy(html: string, sources: Sources): string {
  const policy = [
    "default-src 'none'",
    `script-src ${sources.script} 'wasm-unsafe-eval'`,
    `style-src ${sources.style}`,
    `font-src ${sources.font}`,
    `img-src ${sources.image}`,
    `worker-src ${sources.worker}`,
    `connect-src ${sources.connect}`,
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  const tag = `<meta http-equiv="Content-Security-Policy" content="${policy}" />`;
  return replaceOnce(html, /<meta charset[^>]*>/i, (charset) => `${charset}\n    ${tag}`);
}

export function replaceOnce(html: string, pattern: RegExp, replacement: (found: string) => string): string {
  if (!pattern.test(html)) throw new Error(`index.html has nothing that matches ${String(pattern)}`);
  return html.replace(pattern, replacement);
}
