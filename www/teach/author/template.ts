import whole from "./template.toml?raw";

const [head = "", ...steps] = whole.split(/^(?=\[\[steps\]\])/m).map((piece) => `${piece.trim()}\n`);

/** A step of each kind. Each names its own problem, so that it fits any lesson. */
export const SNIPPETS = ["Choice", "Number", "Slider", "Drawing"].map((kind, index) => ({
  kind,
  text: steps[index] ?? "",
}));

export const TEMPLATE = `${head}\n${steps[0] ?? ""}`;
