// Prints Markdown, a row at a time, so that a long run shows its progress.

export function heading(title: string): void {
  console.log(`\n### ${title}\n`);
}

/** The first column is text and the others are figures. */
export function header(titles: string[]): void {
  row(titles);
  row(titles.map((_, column) => (column === 0 ? "---" : "--:")));
}

export function row(cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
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
