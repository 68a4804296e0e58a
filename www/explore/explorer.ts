import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { ProblemDocument } from "../problem/document.ts";
import { FIRST_FEEDBACK_PRESET, FIRST_PRESET, presetDocument, WELCOME_PRESET } from "../problem/presets.ts";
import { writeRoute } from "../navigation/address.ts";
import { WORKING_PAGES, type Page, type Route, type ViewState } from "../navigation/route.ts";
import type { Router } from "../navigation/router.ts";
import { setTitle } from "../navigation/title.ts";
import { Workspace } from "../workspace/workspace.ts";

const isWorking = (route: Route | undefined): route is Route =>
  WORKING_PAGES.some((page) => page === route?.page);

/** Ties the main view and the Feedback view to the address. Their workspace outlives a visit to another page. */
export class Explorer {
  readonly workspace = signal<Workspace | undefined>(undefined);
  /** The Feedback view's part of the address. */
  readonly scenario = signal<ViewState>({});
  readonly links = {
    explore: computed(() => this.href("explore")),
    feedback: computed(() => this.href("feedback")),
  };
  /** The problem, and each page's view of it, as the address last held them. */
  private readonly problem = signal<ProblemDocument | undefined>(undefined);
  private readonly views = signal<Partial<Record<Page, ViewState>>>({});

  constructor(router: Router) {
    router.current.subscribe((route) => {
      if (!isWorking(route)) return;
      this.problem.value = route.problem;
      this.views.value = { ...this.views.peek(), [route.page]: route.view };
    });
    let stopWriting: (() => void) | undefined;
    router.arrival.subscribe(({ route }) => {
      stopWriting?.();
      if (!isWorking(route)) return;
      const workspace = batch(() => this.open(route));
      stopWriting = effect(() => {
        const edited = { ...workspace.route.value, page: route.page };
        if (route.page === "feedback") edited.view = this.scenario.value;
        untracked(() => {
          router.replace(edited);
          setTitle(route.page === "feedback" ? `Feedback: ${workspace.title.value}` : workspace.title.value);
        });
      });
    });
  }

  /** A link to a page, carrying the problem that is open. */
  href(page: "explore" | "feedback" | "algorithm"): string {
    try {
      return writeRoute({ page, problem: this.problem.value, view: this.views.value[page] ?? {} });
    } catch {
      // The problem is too large for a link.
      return writeRoute({ page, view: {} });
    }
  }

  private open({ page, problem: linked, view }: Route): Workspace {
    const isFeedback = page === "feedback";
    const isNewcomer = location.hash === "";
    const usual = isFeedback ? FIRST_FEEDBACK_PRESET : FIRST_PRESET;
    const problem = linked ?? presetDocument(isNewcomer ? WELCOME_PRESET : usual);
    const workspace = this.workspace.peek() ?? new Workspace(problem);
    // Kicks and zooms mean nothing for another problem.
    if (JSON.stringify(problem) !== workspace.session.text.peek()) this.views.value = { [page]: view };
    workspace.open(problem, isFeedback ? {} : view);
    if (isNewcomer) workspace.welcome();
    if (isFeedback) this.scenario.value = view;
    this.workspace.value = workspace;
    return workspace;
  }
}
