import { effect, signal, untracked } from "@preact/signals";
import { FIRST_PRESET, presetDocument } from "../problem/presets.ts";
import { writeRoute } from "../navigation/address.ts";
import type { Route } from "../navigation/route.ts";
import type { Router } from "../navigation/router.ts";
import { setTitle } from "../navigation/title.ts";
import { Workspace } from "../workspace/workspace.ts";

/** Ties the main view to the address. Its workspace outlives a visit to another page, undo steps and all. */
export class Explorer {
  readonly workspace = signal<Workspace | undefined>(undefined);
  /** The main view as the address last held it. */
  private readonly settled = signal<Route | undefined>(undefined);

  constructor(router: Router) {
    router.current.subscribe((route) => {
      if (route?.page === "explore") this.settled.value = route;
    });
    let stopWriting: (() => void) | undefined;
    router.arrival.subscribe(({ route }) => {
      stopWriting?.();
      if (route?.page !== "explore") return;
      const workspace = this.open(route);
      stopWriting = effect(() => {
        const edited = workspace.route.value;
        untracked(() => {
          router.replace(edited);
          setTitle(workspace.title.value);
        });
      });
    });
  }

  /** A link to a page, carrying the problem that is open in the main view. */
  href(page: "explore" | "algorithm"): string {
    const { problem, view = {} } = this.settled.value ?? {};
    try {
      return writeRoute({ page, problem, view: page === "explore" ? view : {} });
    } catch {
      // The problem is too large for a link.
      return writeRoute({ page, view: {} });
    }
  }

  private open({ problem = presetDocument(FIRST_PRESET), view }: Route): Workspace {
    const workspace = this.workspace.peek() ?? new Workspace(problem);
    workspace.open(problem, view);
    this.workspace.value = workspace;
    return workspace;
  }
}
