import { signal } from "@preact/signals";
import { render } from "preact";
import type { Overlay, PlotView } from "../plots/types.ts";
import type { ProblemDocument, SettingName } from "../problem/document.ts";
import type { FlatSolution } from "../solution.ts";
import { Session } from "./session.ts";
import { Workbench } from "./Workbench.tsx";

export interface WorkbenchOptions {
  problem: ProblemDocument;
  /** The parameters that get a slider. All of them when left out. */
  sliders?: string[] | undefined;
  /** The solver's settings that get a control. None when left out. */
  settings?: SettingName[] | undefined;
  view?: PlotView | undefined;
  /** Whether the plots have their toolbar. True when left out. */
  toolbar?: boolean;
  /** The reader changed the problem. Not called for `setProblem`. */
  onChange?: (problem: ProblemDocument) => void;
  /** A solve ended, whatever its status. */
  onSolved?: (problem: ProblemDocument, solution: FlatSolution) => void;
}

export interface WorkbenchHandle {
  setProblem(problem: ProblemDocument): void;
  /** Changes the keys given and keeps the others. */
  setView(view: PlotView): void;
  /** Draws another solution faintly behind, to compare with. */
  setPinned(pinned: { label: string; solution: FlatSolution } | undefined): void;
  destroy(): void;
}

/** Mounts a live problem with a worker of its own. It renders the page's one `role="status"`. */
export function createWorkbench(container: HTMLElement, options: WorkbenchOptions): WorkbenchHandle {
  const session = new Session(options.problem);
  const view = signal(options.view ?? {});
  const overlays = signal<Overlay[]>([]);
  const { sliders, settings, toolbar = true } = options;
  let given = options.problem;
  render(<Workbench {...{ session, view, overlays, sliders, settings, toolbar }} />, container);

  const stops = [
    session.problem.subscribe((problem) => {
      if (problem !== given) options.onChange?.(problem);
    }),
    session.result.subscribe((result) => {
      if (result) options.onSolved?.(result.problem, result.solution);
    }),
  ];
  return {
    setProblem(problem) {
      session.edit((given = problem));
    },
    setView(changes) {
      view.value = { ...view.peek(), ...changes };
    },
    setPinned(pinned) {
      overlays.value = pinned ? [{ kind: "pinned", ...pinned }] : [];
    },
    destroy() {
      for (const stop of stops) stop();
      render(null, container);
      session.dispose();
    },
  };
}
