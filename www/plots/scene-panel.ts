/** The panel of the moving picture. What draws in it is loaded when it first appears. */

import type { drawScene } from "./scene/index.ts";
import { PlayButton } from "./buttons.ts";
import { html, svg } from "./dom.ts";
import { clamp } from "./drawn.ts";
import { Header } from "./legend.ts";
import type { Panel, PanelHost } from "./panel.ts";
import { Box, type Size } from "./surface.ts";
import type { SceneHint } from "./types.ts";
import { PANEL_NAMES } from "./view.ts";

/** A picture is drawn for about this many pixels, and grows a little where it has more. */
const [WIDTH, HEIGHT, MOST_GROWTH] = [380, 210, 1.3];

function filling(size: Size): Size {
  const room = Math.min(size.width / WIDTH, size.height / HEIGHT);
  return { ...size, scale: clamp(room, { low: size.scale, high: MOST_GROWTH * size.scale }) };
}

export class ScenePanel implements Panel {
  readonly element: HTMLElement;
  readonly header = new Header();
  private readonly box = new Box(() => {
    this.draw();
  });
  private readonly picture = svg("svg", { class: "scene", role: "img", "aria-label": PANEL_NAMES.scene });
  private readonly play = new PlayButton(() => {
    this.host.togglePlay();
  }, "the picture");
  private readonly host: PanelHost;
  private readonly hint: () => SceneHint | undefined;
  private drawScene: typeof drawScene | undefined;
  private atTime: ((time: number | null) => void) | undefined;
  private drawnHint: SceneHint | undefined;
  private time: number | null = null;

  constructor(host: PanelHost, hint: () => SceneHint | undefined) {
    [this.host, this.hint] = [host, hint];
    const { header } = this;
    header.setTitle(PANEL_NAMES.scene);
    header.element.append(this.play.element);
    this.box.element.append(this.picture);
    this.element = html("figure", { class: "plot", "data-panel": "scene" }, header.element, this.box.element);
    import("./scene/index.ts").then(
      (scene) => {
        this.drawScene = scene.drawScene;
        this.draw();
      },
      () => {
        this.picture.replaceWith(html("p", { class: "muted" }, "The moving picture could not be loaded."));
      },
    );
  }

  draw(): void {
    const [board, hint, size] = [this.host.board(), this.hint(), this.box.size()];
    this.drawnHint = hint;
    this.atTime = board && hint && size && this.drawScene?.(this.picture, hint, board, filling(size));
    this.atTime?.(this.time);
  }

  showCursor(time: number | null): void {
    this.time = time;
    this.play.show(this.host.playing);
    // Off the screen it may still be set for another problem, whose bodies the board no longer has.
    if (this.hint() === this.drawnHint) this.atTime?.(time);
    else this.draw();
  }

  destroy(): void {
    this.box.destroy();
    this.element.remove();
  }
}
