/** A page's view, which is a record of texts because it travels in the link. */

import { useSignal, useSignalEffect, type Signal } from "@preact/signals";
import type { PageContext, ViewState } from "../../navigation/route.ts";
import type { Session } from "../../workbench/session.ts";

export type View = Signal<ViewState>;

export interface NumberKey {
  min: number;
  max: number;
  usual: number;
}

/** The view of the route, written back to the address with the session's problem whenever either changes. */
export function useLinkedView(context: PageContext, session?: Session): View {
  const view = useSignal(context.route.view);
  useSignalEffect(() => {
    context.update({ view: view.value, ...(session && { problem: session.problem.value }) });
  });
  return view;
}

export function changeView(view: View, changes: Record<string, string | number>): void {
  const texts = Object.entries(changes).map(([key, value]) => [key, String(value)] as const);
  view.value = { ...view.peek(), ...Object.fromEntries(texts) };
}

/** Links are written by hand too, so anything that is not a number in range becomes one. */
export function numberFrom(text: string | undefined, { min, max, usual }: NumberKey): number {
  const value = text ? Number(text) : NaN;
  return Math.max(min, Math.min(max, Number.isNaN(value) ? usual : value));
}

/** A whole number from 1 to `max`. */
export function countFrom(text: string | undefined, max: number, usual = 1): number {
  return Math.round(numberFrom(text, { min: 1, max, usual }));
}

/** The route's page, with no more of its view than whether it is embedded. */
export function embedding({ route }: PageContext): ViewState {
  return "embed" in route.view ? { embed: "" } : {};
}

/** A switch, as a lesson's `show` or the main view's link spells it. */
export function isOn(text: string | undefined): boolean {
  return text === "on" || text === "1";
}

/** The items of a list, or nothing if there are none. */
export function listFrom(text: string | undefined): string[] | undefined {
  return text ? text.split(/[_,]/) : undefined;
}
