/** The moving picture at one time, as a file with a slide's proportions. */

import type { PlotBoard } from "#wasm";
import { svg } from "../dom.ts";
import type { SceneHint } from "../types.ts";
import { drawScene } from "./index.ts";

/** A scene is drawn for a small panel, and so is laid out small and magnified. */
const [WIDTH, HEIGHT] = [640, 360];
const TITLE_HEIGHT = 44;
const LONGEST_TITLE = 60;

/** What scene.css sets. */
const PROPERTIES = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "opacity",
  "font-size",
];

export function sceneSvg(title: string, hint: SceneHint, board: PlotBoard, time: number | null): string {
  const height = HEIGHT - TITLE_HEIGHT;
  const picture = svg("svg", { class: "scene", y: TITLE_HEIGHT, width: WIDTH, height });
  drawScene(picture, hint, board, { width: WIDTH, height, scale: 1 })(time);
  freezeStyles(picture);
  const letters = Array.from(title);
  const heading = letters.length > LONGEST_TITLE ? `${letters.slice(0, LONGEST_TITLE).join("")}…` : title;
  const size = { width: WIDTH, height: HEIGHT };
  const slide = svg(
    "svg",
    { ...size, viewBox: [0, 0, WIDTH, HEIGHT].join(" "), "font-family": "Helvetica, Arial, sans-serif" },
    svg("title", {}, title),
    svg("rect", { ...size, fill: "#fff" }),
    svg("text", { x: 20, y: 32, "font-size": 16, "font-weight": "bold" }, heading),
    picture,
  );
  return new XMLSerializer().serializeToString(slide);
}

/** Writes the light theme's styles into attributes, since the file goes without the page's style sheets. */
function freezeStyles(picture: SVGElement): void {
  const root = document.documentElement;
  const theme = root.dataset["theme"];
  // All is put back before the browser paints.
  root.dataset["theme"] = "light";
  document.body.append(picture);
  const styles = [picture, ...picture.querySelectorAll("*")].flatMap((element) => {
    const style = getComputedStyle(element);
    return PROPERTIES.map((name) => ({ element, name, value: portable(style.getPropertyValue(name)) }));
  });
  picture.remove();
  root.dataset["theme"] = theme ?? "light";
  for (const { element, name, value } of styles) element.setAttribute(name, value);
}

/** A mixed colour comes as `color(srgb …)`, which office programs do not read. */
function portable(value: string): string {
  const channels = /^color\(srgb (\S+) (\S+) ([^\s)]+)/.exec(value)?.slice(1);
  return channels ? `rgb(${channels.map((share) => Math.round(255 * Number(share))).join(", ")})` : value;
}
