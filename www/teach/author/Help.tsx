import { listPresets } from "#wasm";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { readDocument } from "../../problem/reader.ts";

const TOPICS: [topic: string, words: string, example: string][] = [
  [
    "The file",
    "Each line gives a name a value. A line [[steps]] starts a question, and its three parts follow.",
    '[[steps]]\ntitle = "A question"\n[steps.predict]\n[steps.try]\n[steps.explain]',
  ],
  [
    "Texts",
    "Between three single quotes, a text may hold anything. A blank line starts a paragraph.",
    "text = '''The cart's cost is $\\int u^2 dt$, **not** [this](#preset=brake).'''",
  ],
  [
    "The problem",
    "Name a preset, write equations, or paste the link of a problem that you have set up under Explore.",
    "problem = '''\nminimise integral(u^2)\nt in [0, 1]\nx'' = u\nx(0) = 0, x'(0) = 0, x(1) = d\nd = 1 in [0, 3]\n'''",
  ],
  [
    "Sliders and plots",
    "A step names its sliders. Each part may set values and choose what is shown.",
    'sliders = ["a"]\nset = { a = 3 }\nshow = { panels = ["controls", "states", "costates", "phase"] }',
  ],
  [
    "The solver’s numbers",
    "Ask for one with number, or name one and write @ before its name in a text. Besides these there are tf, " +
      "lambda1(0), highest(x1), integral(abs(u1)), switch(u1, 1), reaches(x1) and K(1, 2).",
    'number = "x1(0.5)"\nnumbers = { J = "cost", top = "peak(u1)" }',
  ],
  [
    "A slider to set",
    "The answer is the least, or the most, at which a condition holds.",
    'slider = "v0"\nmost = "solved and peak(u1) <= 3"',
  ],
  [
    "Other numbers for each student",
    "Give a range in the step. Write @v0 for the value, in the texts and in set.",
    'vary = { v0 = [0.8, 1.2] }\nset = { v0 = "@v0 / 2" }',
  ],
];

export function Help(): JSX.Element {
  const presets = useMemo(
    () =>
      listPresets().map(
        ({ id, text }) => `${id}: ${Object.keys(readDocument(text).params ?? {}).join(", ")}`,
      ),
    [],
  );
  const topics = [...TOPICS, ["Presets", "Each with the names of its sliders.", presets.join("\n")]];
  return (
    <section class="author-help card" aria-label="How to write a lesson" tabIndex={0}>
      <p>
        Change the words between the quotes, and watch the preview. <strong>Answers are not secret:</strong>{" "}
        the link holds this whole text, so use lessons for practice and not for grades.
      </p>
      {topics.map(([topic, words, example]) => (
        <div key={topic}>
          <h2>{topic}</h2>
          <p class="muted">{words}</p>
          <pre>{example}</pre>
        </div>
      ))}
    </section>
  );
}
