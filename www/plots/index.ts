/** The plots of a problem and its solution: a toolbar and a grid of panels that share a time cursor. */

import "./plots.css";
import "./toolbar.css";

import type { PlotBoard } from "#wasm";
import { isHolding } from "../ui/hand.ts";
import { arrange, type Arrangement, oneColumn } from "./arrangement.ts";
import { Board } from "./board.ts";
import { html, setText } from "./dom.ts";
import { clamp, isWithin, type Span } from "./drawn.ts";
import { FigurePanel } from "./figure-panel.ts";
import { Grid } from "./grid.ts";
import type { PanelHost } from "./panel.ts";
import { Playback, reducedMotion } from "./playback.ts";
import { pngOfSvg } from "./png.ts";
import { spokenValues } from "./spoken.ts";
import { ScenePanel } from "./scene-panel.ts";
import { Toolbar, type ToolbarActions } from "./toolbar.ts";
import { Trials } from "./trials.ts";
import type { PanelId, PlotData, Plots, PlotsOptions, PlotView, SceneHint } from "./types.ts";
import { FIRST_OFFER, type Offer, readView } from "./view.ts";
import { scaled, shifted, windowOf, zoomTo } from "./zoom.ts";

export type * from "./types.ts";
export { decodeView, encodeView } from "./view.ts";

/** How long after the last solution a rough drawing of it is made exact, in milliseconds. */
const SETTLING = 150;

export function createPlots(container: HTMLElement, options: PlotsOptions = {}): Plots {
  return new PlotSet(container, options);
}

class PlotSet implements Plots, PanelHost, ToolbarActions {
  readonly tools = html("div", { class: "plots-tools" });
  readonly edit: PlotsOptions["onEdit"];
  private readonly onViewChange: PlotsOptions["onViewChange"];
  private readonly element = html("div", { class: "plots" });
  private readonly badge = html("p", { class: "plots-badge", hidden: "" }, "Out of date");
  private readonly absences = html("p", { class: "plots-absences" });
  private readonly listening = new AbortController();
  private readonly store = new Board();
  private readonly toolbar: Toolbar | undefined;
  private readonly grid = new Grid(
    (id) => (id === "scene" ? new ScenePanel(this, () => this.scene) : new FigurePanel(id, this)),
    (id) => {
      this.changeView({ enlarged: this.arrangement().isEnlarged ? undefined : id });
    },
  );
  private readonly playback = new Playback(
    () => this.window(),
    (time) => {
      this.setCursor(time);
    },
  );
  private readonly trials = new Trials((trials) => {
    this.board()?.setTrials(trials);
    this.grid.draw("final-time");
  });
  private chosen: PlotView = {};
  private problem: string | undefined;
  private offer = FIRST_OFFER;
  private scene: SceneHint | undefined;
  private horizon: Span = { low: 0, high: 1 };
  private time: number | null = null;
  /** Where the slider or the player left the cursor, to which it returns when the pointer leaves. */
  private parked: number | null = null;
  private isDragging = false;
  private settling: number | undefined;

  constructor(container: HTMLElement, options: PlotsOptions) {
    this.edit = options.onEdit;
    this.onViewChange = options.onViewChange;
    if (options.toolbar !== false) {
      this.toolbar = new Toolbar(this, this.tools);
      this.element.append(this.toolbar.element);
    }
    this.element.append(html("div", { class: "plots-body" }, this.grid.element, this.badge, this.absences));
    container.append(this.element);
    this.chosen = readView(options.view);
    this.store.setView(this.chosen);
    const { signal } = this.listening;
    const draw = (): void => {
      this.draw();
    };
    oneColumn.addEventListener("change", draw, { signal });
    signal.addEventListener(
      "abort",
      isHolding.subscribe((holding) => {
        // What it says may cease to be true under the hand.
        this.absences.classList.toggle("idle", holding);
        if (!holding) draw();
      }),
    );
  }

  show(data: PlotData): void {
    this.store.show(data);
    this.problem = data.problem;
    this.scene = data.scene;
    const [low = 0, high = 1] = this.board()?.horizon() ?? [];
    this.horizon = { low, high };
    if (this.time !== null && !isWithin(this.time, this.horizon)) this.setCursor(null);
    this.setStale(false);
    this.draw();
    clearTimeout(this.settling);
    this.settling = window.setTimeout(() => {
      if (this.store.refine()) this.draw();
    }, SETTLING);
  }

  setStale(stale: boolean): void {
    this.element.classList.toggle("stale", stale);
    this.badge.toggleAttribute("hidden", !stale);
  }

  view(): PlotView {
    return this.chosen;
  }

  setView(view: unknown): void {
    const valid = readView(view);
    if (JSON.stringify(valid) === JSON.stringify(this.chosen)) return;
    this.chosen = valid;
    this.store.setView(valid);
    this.draw();
  }

  setCursor(time: number | null): void {
    this.parked = time;
    this.moveCursor(time);
  }

  loop(): void {
    if (!reducedMotion.matches) this.playback.play(null, true);
  }

  stop(): void {
    this.scrub(null);
  }

  async toSvg(title: string): Promise<string> {
    return (await this.sceneSvg(title)) ?? this.store.toSvg(title, this.figures());
  }

  async toPng(title: string): Promise<Blob> {
    const scene = await this.sceneSvg(title);
    return scene === undefined ? this.store.toPng(title, this.figures()) : pngOfSvg(scene);
  }

  destroy(): void {
    clearTimeout(this.settling);
    this.listening.abort();
    this.playback.pause();
    this.trials.destroy();
    this.store.destroy();
    this.grid.destroy();
    this.element.remove();
  }

  board(): PlotBoard | undefined {
    return this.store.current;
  }

  isExplained(label: string, before: PanelId): boolean {
    return this.grid.isExplained(label, before);
  }

  get dragging(): boolean {
    return this.isDragging;
  }

  set dragging(dragging: boolean) {
    this.isDragging = dragging;
    if (dragging) return;
    // The axes and legends that held still may now follow.
    this.grid.draw();
  }

  changeView(change: Parameters<PanelHost["changeView"]>[0]): void {
    const before = this.chosen;
    this.setView({ ...before, ...change });
    if (this.chosen !== before) this.onViewChange?.(this.chosen);
  }

  point(time: number | null): void {
    if (!this.playing) this.moveCursor(time === null ? this.parked : clamp(time, this.window()));
  }

  zoom(window: Span | undefined): void {
    this.changeView({ zoom: window && zoomTo(window, this.horizon) });
  }

  zoomBy(factor: number): void {
    const window = this.window();
    const pivot =
      this.time !== null && isWithin(this.time, window) ? this.time : (window.low + window.high) / 2;
    this.zoom(Number.isFinite(factor) ? scaled(window, pivot, factor) : undefined);
  }

  /** A zoomed window follows the cursor, which is how the keyboard pans. */
  scrub(time: number | null): void {
    this.playback.pause();
    const window = this.window();
    if (time !== null && !isWithin(time, window)) {
      const overshoot = time - clamp(time, window);
      this.zoom(shifted(window, overshoot + Math.sign(overshoot) * 0.02 * (window.high - window.low)));
    }
    this.setCursor(time);
  }

  get playing(): boolean {
    return this.playback.playing;
  }

  togglePlay(): void {
    if (this.playing) this.playback.pause();
    else this.playback.play(this.parked);
    this.moveCursor(this.time);
  }

  playInSight(): void {
    const stage = this.scene === undefined ? "phase" : "scene";
    const { listed, isEnlarged } = this.arrangement();
    if (!this.playing && !isEnlarged && !this.grid.isInSight(stage)) {
      this.changeView({ panels: [stage, ...listed.filter((id) => id !== stage)] });
    }
    this.togglePlay();
  }

  showPanel(id: PanelId, shown: boolean): void {
    const others = this.arrangement().listed.filter((other) => other !== id);
    const panels = !shown
      ? others
      : id === "scene" || id === "final-time"
        ? [id, ...others]
        : [...others, id];
    this.changeView({ panels, enlarged: undefined });
  }

  showLaw(law: boolean): void {
    this.changeView({ law });
  }

  showGuides(guides: boolean): void {
    this.changeView({ guides });
  }

  readOut(time: number): string {
    const board = this.board();
    return board ? spokenValues(board, time, this.horizon) : "";
  }

  private window(): Span {
    return windowOf(this.chosen.zoom, this.horizon);
  }

  private arrangement(): Arrangement {
    return arrange(this.chosen, this.offer, this.scene !== undefined);
  }

  private hasGuides(): boolean {
    return this.offer.hasGuides && (this.chosen.guides ?? this.offer.startsWithGuides);
  }

  /** The moving picture is exported only when it is all that is shown. */
  private async sceneSvg(title: string): Promise<string | undefined> {
    if (this.arrangement().shown.some((id) => id !== "scene")) return undefined;
    const { sceneSvg } = await import("./scene/image.ts");
    this.store.refine();
    const board = this.board();
    return board && this.scene && sceneSvg(title, this.scene, board, this.parked);
  }

  /** The panels that are worth exporting. */
  private figures(): PanelId[] {
    const figures = this.arrangement().shown.filter((id) => id !== "scene");
    return figures.length > 0 ? figures : ["controls", "states"];
  }

  private moveCursor(time: number | null): void {
    this.time = time;
    this.element.classList.toggle("playing", this.playing);
    this.board()?.setCursor(time);
    if (this.hasGuides()) this.grid.draw("phase");
    this.grid.showCursor(time);
    this.toolbar?.transport.showTime(time, this.horizon, this.playing);
  }

  private draw(): void {
    // No panel comes or goes under the hand.
    if (!isHolding.peek()) this.offer = (this.board()?.offer() as Offer | undefined) ?? FIRST_OFFER;
    const arrangement = this.arrangement();
    const { listed, shown, absences } = arrangement;
    this.element.classList.toggle("guided", this.hasGuides());
    this.grid.arrange(arrangement);
    setText(this.absences, absences);
    this.trials.follow(
      shown.includes("final-time") ? this.problem : undefined,
      () => this.board()?.finalTimesToTry() ?? [],
    );
    this.grid.draw();
    const [zoomed, law] = [this.chosen.zoom !== undefined, this.chosen.law === true];
    this.toolbar?.showView(listed, this.offer, {
      zoomed,
      law,
      guides: this.hasGuides(),
      hasScene: this.scene !== undefined,
    });
    this.toolbar?.transport.showTime(this.time, this.horizon, this.playing);
  }
}
