// Prints Markdown, a row at a time, so that a long run shows its progress, and keeps it for the manual.

import { readFileSync, writeFileSync } from "node:fs";

const MANUAL = "docs/performance.md";

let unsaved: string[] = [];

function print(line: string): void {
  console.log(line);
  unsaved.push(line);
}

/** Replaces the marked section of the manual with what has been printed since the last call. */
export function save(section: string): void {
  const text = readFileSync(MANUAL, "utf8");
  const marked = new RegExp(`(?<=<!-- ${section} -->)[^]*?(?=<!-- end -->)`);
  if (!marked.test(text)) throw new Error(`${MANUAL} has no section marked <!-- ${section} -->.`);
  writeFileSync(
    MANUAL,
    text.replace(marked, () => `\n${unsaved.join("\n")}\n\n`),
  );
  unsaved = [];
}

export function paragraph(text: string): void {
  print(`\n${text}`);
}

export function heading(title: string): void {
  paragraph(`### ${title}\n`);
}

/** Whether a target is met, and the figure that decides it. */
export function verdict(met: boolean, target: string, measured: string): void {
  paragraph(`Target: ${target}. **${met ? "Met" : "Missed"}**: ${measured}.`);
}

/** The first column is text and the others are figures. */
export function header(titles: string[]): void {
  row(titles);
  row(titles.map((_, column) => (column === 0 ? "---" : "--:")));
}

export function row(cells: string[]): void {
  print(`| ${cells.join(" | ")} |`);
}

/** Three significant digits. */
export function figure(value: number): string {
  return value.toLocaleString("en", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

export function count(value: number): string {
  return value.toLocaleString("en");
}

export function times(ratio: number): string {
  return Number.isFinite(ratio) ? `${ratio.toFixed(1)}×` : "";
}
