/** What the grid asks of a panel, and what a panel may ask of the grid. */

import type { PlotBoard } from "#wasm";
import type { Span } from "./drawn.ts";
import type { Header } from "./legend.ts";
import type { PanelId, PlotEdit, PlotView } from "./types.ts";

export interface Panel {
  readonly element: HTMLElement;
  readonly header: Header;
  draw(): void;
  /** Whether its legend has an entry with this label. */
  explains?(label: string): boolean;
  showCursor(time: number | null): void;
  destroy(): void;
}

export interface PanelHost {
  /** Nothing until there is a solution. */
  board(): PlotBoard | undefined;
  view(): PlotView;
  /** Whether the legend of a panel before this one has an entry with this label. */
  isExplained(label: string, before: PanelId): boolean;
  changeView(change: { [Key in keyof PlotView]: PlotView[Key] | undefined }): void;
  /** A pointer is at this time, or has left. */
  point(time: number | null): void;
  zoom(window: Span | undefined): void;
  readonly playing: boolean;
  togglePlay(): void;
  /** Whether a handle is being dragged, in any panel. */
  dragging: boolean;
  edit: ((edit: PlotEdit, done: boolean) => void) | undefined;
}
