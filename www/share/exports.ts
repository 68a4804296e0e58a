import { problemLatexDocument, problemMatlab, problemPython } from "#wasm";
import type { Plots } from "../plots/types.ts";
import { writeDocument } from "../problem/reader.ts";
import { JobRunner } from "../solver/runner.ts";
import type { Result, Session } from "../workbench/session.ts";

/** Long enough for any browser to have begun the download. */
const URL_LIFETIME_MS = 60_000;

/** Excel reads a file without this mark in the system's code page. */
const BYTE_ORDER_MARK = "\uFEFF";

export type Content = string | Blob;

export interface ExportSource {
  session: Session;
  /** Absent while the plots are out of date, so that no file pairs a problem with another's answer. */
  result: Result | undefined;
  plots: Plots | undefined;
}

export interface Export {
  label: string;
  note: string;
  /** The note while one panel is enlarged. */
  enlargedNote?: string;
  suffix: string;
  type: string;
  /** How to make the file, or `undefined` if there is nothing to make it from. */
  writer: (source: ExportSource) => (() => Content | Promise<Content>) | undefined;
}

export const EXPORTS: Export[] = [
  {
    label: "Plots as PNG",
    note: "for slides",
    enlargedNote: "this one, 16:9",
    suffix: ".png",
    type: "image/png",
    writer: ({ result, plots }) => result && plots && (() => plots.toPng(result.description.title)),
  },
  {
    label: "Plots as SVG",
    note: "for print",
    enlargedNote: "this one, 16:9",
    suffix: ".svg",
    type: "image/svg+xml",
    writer: ({ result, plots }) => result && plots && (() => plots.toSvg(result.description.title)),
  },
  {
    label: "Table as CSV",
    note: "every curve",
    suffix: ".csv",
    type: "text/csv",
    writer: ({ result }) =>
      result &&
      (async () => new Blob([BYTE_ORDER_MARK, await inWorker((runner) => runner.run("csv", result))])),
  },
  {
    label: "Result as JSON",
    note: "with the check",
    suffix: "-result.json",
    type: "application/json",
    writer: ({ result }) => result && (() => inWorker((runner) => runner.run("json", result.solution))),
  },
  {
    label: "Problem as JSON",
    note: "to open again",
    suffix: ".json",
    type: "application/json",
    writer:
      ({ session }) =>
      () =>
        session.source.value ?? writeDocument(session.problem.value),
  },
  {
    label: "Problem as LaTeX",
    note: "for notes",
    suffix: ".tex",
    type: "application/x-tex",
    writer: ofSoundProblem(problemLatexDocument),
  },
  {
    label: "Problem as Python",
    note: "solves it with CasADi",
    suffix: ".py",
    type: "text/x-python",
    writer: ofSoundProblem(problemPython),
  },
  {
    label: "Problem as MATLAB",
    note: "its matrices",
    suffix: ".m",
    type: "text/x-matlab",
    writer: ofSoundProblem(problemMatlab),
  },
];

function ofSoundProblem(write: (text: string) => string): Export["writer"] {
  return ({ session }) => (session.needsMending.value ? undefined : () => write(session.text.value));
}

async function inWorker(write: (runner: JobRunner) => Promise<Blob>): Promise<Blob> {
  const runner = new JobRunner();
  try {
    return await write(runner);
  } finally {
    runner.cancel();
  }
}

export function download(
  content: Content,
  title: string,
  { suffix, type }: Pick<Export, "suffix" | "type">,
): void {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["problem"];
  const link = document.createElement("a");
  link.download = (suffix === ".m" ? matlabName(words) : words.join("-")).slice(0, 60) + suffix;
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, URL_LIFETIME_MS);
}

/** MATLAB runs a script only if its file is named like a variable. */
function matlabName(words: string[]): string {
  return words
    .join("_")
    .replace(/\W/g, "")
    .replace(/^(?![a-z])/, "problem_");
}
