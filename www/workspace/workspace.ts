import { decodeLink, encodeLink } from "#wasm";
import { batch, computed, signal, type ReadonlySignal, type Signal } from "@preact/signals";
import { BOUNDS } from "../keys.ts";
import { decodeView, encodeView } from "../plots/index.ts";
import type { Overlay, PanelId, Plots, PlotView } from "../plots/types.ts";
import { withKey, type Constraint, type ProblemDocument } from "../problem/document.ts";
import type { Route, ViewState } from "../navigation/route.ts";
import { doubtInCost, type FlatSolution } from "../solution.ts";
import { formatCost, messageOf } from "../ui/format.ts";
import { Session } from "../workbench/session.ts";
import { optimumBehindPaper, solveBeside } from "./companion.ts";

const EDITOR_TABS = ["equations", "form", "json"] as const;

export type EditorTab = (typeof EDITOR_TABS)[number];

/** Where the editor opens. Matrices with a mistake cannot be shown as equations. */
export function tabFor({ mistakes }: Session): EditorTab {
  return mistakes.peek().every(({ field }) => field === "equations") ? "equations" : "form";
}

export interface Alert {
  message: string;
  /** The text of a file that could not be read, to mend in the JSON view. */
  source?: string | undefined;
}

/** What there is to say about the last script, until another problem opens. */
export type ScriptReport =
  | { kind: "read"; origin: ProblemDocument; notes: string[]; needsStart: boolean; isDismissed?: boolean }
  /** It is kept to be mended. The problem is still the one that it was put `over`. */
  | { kind: "refused"; text: string; over: ProblemDocument };

/** The state of the main view: a session, and how it is being looked at. */
export class Workspace {
  readonly session: Session;
  /** The problem as its link or file gave it. */
  readonly original: Signal<ProblemDocument>;
  readonly plots = signal<Plots | undefined>(undefined);
  readonly plotView = signal<PlotView>({});
  readonly editor = signal<EditorTab | undefined>(undefined);
  readonly showsUnconstrained = signal(false);
  /** The text of the problem whose solution is kept for comparison. */
  readonly pinned = signal<string | undefined>(undefined);
  readonly overlays: ReadonlySignal<Overlay[]>;
  readonly alert = signal<Alert | undefined>(undefined);
  readonly script = signal<ScriptReport | undefined>(undefined);
  /** The problem with which a newcomer was greeted. */
  private readonly greeting = signal<ProblemDocument | undefined>(undefined);
  /** Whether the page is plain, and says what to try. */
  readonly isWelcoming = computed(() => this.greeting.value === this.session.origin.value);
  private readonly embedded = signal(false);
  /** Until the reader chooses, the gains are shown for an infinite horizon. */
  private readonly wantsGains = signal<boolean | undefined>(undefined);
  private readonly isInfinite = computed(() => this.session.description.value?.infinite ?? false);
  readonly hasGains = computed(() => this.session.description.value?.isRDefinite ?? false);
  readonly showsGains = computed(
    () => this.hasGains.value && (this.wantsGains.value ?? this.isInfinite.value),
  );

  readonly title = computed(() => {
    const { title } = this.session.problem.value;
    return typeof title === "string" && title.trim() !== "" ? title : "Untitled problem";
  });

  private readonly view = computed((): ViewState => {
    const [pinned, gains] = [this.pinned.value, this.wantsGains.value];
    return {
      ...(this.embedded.value && { embed: "" }),
      ...encodeView(this.plotView.value),
      ...(this.showsUnconstrained.value && { unconstrained: "1" }),
      ...(gains !== undefined && { gains: gains ? "1" : "0" }),
      ...(pinned !== undefined && { pin: encodeLink(pinned, {}).slice(1) }),
      ...(this.editor.value && { edit: this.editor.value }),
    };
  });

  readonly route = computed((): Route => ({
    page: "explore",
    problem: this.session.problem.value,
    view: this.view.value,
  }));

  constructor(problem: ProblemDocument) {
    const awaitsScript = computed((): boolean => {
      const script = this.script.value;
      if (script?.kind !== "refused") return false;
      // Whoever changes the earlier problem in another view has gone back to it.
      return this.editor.value === "equations" || script.over === this.session.problem.value;
    });
    this.session = new Session(problem, awaitsScript);
    this.original = signal(problem);
    this.session.origin.subscribe((origin) => {
      if ((this.greeting.peek() ?? origin) !== origin) this.endWelcome();
    });
    const relaxed = computed(() => {
      const result = this.session.result.value;
      return this.showsUnconstrained.value && result
        ? JSON.stringify(withoutBounds(result.problem))
        : undefined;
    });
    const unconstrained = solveBeside(this.session, relaxed, isOptimum, (reason) => {
      this.alert.value = { message: `The optimum without bounds could not be found. ${reason}` };
    });
    const pinned = solveBeside(this.session, this.pinned, isTrajectory, (reason) => {
      this.alert.value = { message: `The pinned solution could not be found. ${reason}` };
    });
    const optimum = optimumBehindPaper(this.session);
    this.overlays = computed(() => {
      const overlays: Overlay[] = [];
      if (optimum.value)
        overlays.push({
          kind: "pinned",
          label: labelOf("true optimum", optimum.value.solution),
          ...optimum.value,
        });
      if (unconstrained.value) {
        overlays.push({
          kind: "unconstrained",
          label: labelOf("without bounds", unconstrained.value.solution),
          ...unconstrained.value,
        });
      }
      if (pinned.value)
        overlays.push({ kind: "pinned", label: labelOf("pinned", pinned.value.solution), ...pinned.value });
      return overlays;
    });
  }

  open(problem: ProblemDocument, view: ViewState): void {
    batch(() => {
      this.alert.value = this.script.value = this.greeting.value = undefined;
      // Coming back from another page is no new start.
      if (JSON.stringify(problem) !== this.session.text.peek()) this.original.value = problem;
      this.session.open(problem);
      this.plotView.value = decodeView(view);
      this.embedded.value = "embed" in view;
      this.showsUnconstrained.value = view["unconstrained"] === "1";
      this.wantsGains.value = "gains" in view ? view["gains"] !== "0" : undefined;
      this.editor.value = EDITOR_TABS.find((tab) => tab === view["edit"]);
      this.pinned.value = this.readPin(view["pin"]);
    });
    if ("embed" in view) this.plotView.value = { panels: this.framePanels(), ...this.plotView.value };
  }

  welcome(): void {
    this.greeting.value = this.session.origin.peek();
    this.plotView.value = { panels: ["scene", "controls", "states"] };
  }

  endWelcome(): void {
    this.greeting.value = undefined;
    this.plotView.value = {};
  }

  togglePin(): void {
    this.pinned.value = this.pinned.value === undefined ? this.session.result.value?.text : undefined;
  }

  toggleGains(): void {
    const wanted = !this.showsGains.peek();
    this.wantsGains.value = wanted === this.isInfinite.peek() ? undefined : wanted;
  }

  /** A frame has room for four panels. */
  private framePanels(): PanelId[] {
    const description = this.session.description.peek();
    const { x_min = [], x_max = [] } = description?.bounds ?? {};
    const boundsStates = [...x_min, ...x_max].some((bound) => bound !== null);
    const switches = description && (!description.isRDefinite || description.costTerms.includes("fuel_cost"));
    const isConstrained = description?.constraints.some(({ at }) => at === null);
    const last = isConstrained ? "constraints" : boundsStates ? "multipliers" : "phase";
    return ["controls", "states", switches ? "switching" : "costates", last];
  }

  private readPin(link: string | undefined): string | undefined {
    try {
      return link === undefined ? undefined : (decodeLink(`#${link}`).text ?? undefined);
    } catch (error) {
      this.alert.value = {
        message: `The pinned solution in this link could not be read. ${messageOf(error)}`,
      };
      return undefined;
    }
  }
}

function isOptimum({ status }: FlatSolution): boolean {
  return status === "solved";
}

/** An unbounded result holds only a direction. */
function isTrajectory({ status, t }: FlatSolution): boolean {
  return t.length > 0 && status !== "unbounded";
}

/** The solver's settings go too: the overlay is the optimum, whichever method is being tried in front of it. */
export function withoutBounds(problem: ProblemDocument): ProblemDocument {
  const dropped = [...BOUNDS, "solver"] as const;
  const relaxed = withKey(problem, "constraints", problem.constraints?.map(withoutLimits));
  return dropped.reduce((rest, key) => withKey(rest, key, undefined), relaxed);
}

/** Waypoints, targets and equalities are no bounds. The rest keep their places, so that their values can be compared. */
function withoutLimits(constraint: Constraint): Constraint {
  const isBound = (constraint.at ?? null) === null && constraint.min !== constraint.max;
  return isBound ? { ...constraint, min: null, max: null } : constraint;
}

function labelOf(name: string, solution: FlatSolution): string {
  const { cost } = solution;
  return cost === null ? `${name} (infeasible)` : `${name}, cost ${formatCost(cost, doubtInCost(solution))}`;
}
