/** Line icons on a 20 x 20 grid. In index.html, `data-icon="name"` asks for one. */

import { element } from "./dom.ts";
import { themed } from "./theme.ts";

const PATHS = {
  play: "M6 4l10 6-10 6z",
  pause: "M5.5 4.5h2v11h-2zM12.5 4.5h2v11h-2z",
  step: "M5 5l7 5-7 5zM15 5v10",
  reset: "M4.2 8.5A6 6 0 1 1 4.6 12.6M3.5 4v4.5h4.5",
  plus: "M10 4v12M4 10h12",
  minus: "M4 10h12",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  close: "M5 5l10 10M15 5L5 15",
  down: "M6 8l4 4 4-4",
  gallery: "M3 3h5.5v5.5H3zM11.5 3H17v5.5h-5.5zM3 11.5h5.5V17H3zM11.5 11.5H17V17h-5.5z",
  tiles: "M3 3h14v14H3zM3 7.7h14M3 12.3h14M7.7 3v14M12.3 3v14",
  fold: "M3 4h14v12H3zM7 4v12M13 4v12",
  pointer: "M5 3l11 7-5 1.5L8 17z",
  sliders: "M3 6h14M3 14h14M8 3.5v5M13 11.5v5",
  layers: "M10 3l7 4-7 4-7-4zM3 12l7 4 7-4",
  chart: "M3 3v14h14M6 13l3.5-5 3 2.5L17 5",
  eye: "M2 10q8-10 16 0-8 10-16 0zM10 8.5a1.5 1.5 0 1 0 .01 0",
  follow: "M10 5a5 5 0 1 0 .01 0M10 2v5M10 13v5M2 10h5M13 10h5",
  download: "M10 3v10M6 9l4 4 4-4M4 17h12",
  upload: "M10 13V3M6 7l4-4 4 4M4 17h12",
  dice: "M4 4h12v12H4zM7.5 7.5h.01M12.5 12.5h.01M12.5 7.5h.01M7.5 12.5h.01",
  help: "M7 7a3 3 0 1 1 4.5 2.6Q10 10.5 10 12M10 15.5v.01",
  link: "M8 12l4-4M9 6l1.5-1.5a3.5 3.5 0 0 1 5 5L14 11M11 14l-1.5 1.5a3.5 3.5 0 0 1-5-5L6 9",
  brush: "M4 16l1-4 8-8 3 3-8 8zM11 6l3 3",
  line: "M4 16L16 4",
  rectangle: "M3.5 5h13v10h-13z",
  erase: "M8 16l-4.5-4.5 8-8 5.5 5.5-7 7zM7 8l5.5 5.5M8 16h9",
  undo: "M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
  redo: "M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3",
  flask: "M7.5 3h5M8.5 3v5L4 16q-.4 1 .8 1h10.4q1.2 0 .8-1l-4.5-8V3M6 12.5h8",
  share: "M10 12V3M6.5 6L10 2.5 13.5 6M6 9H4v8h12V9h-2",
  info: "M10 2.5a7.5 7.5 0 1 0 .01 0M10 9.5v4M10 6.5v.01",
  table: "M3 4h14v12H3zM3 8h14M3 12h14M8 4v12",
  folder: "M3 16V4.5h5l1.5 2H17V16z",
  copy: "M7 7h10v10H7zM13 7V3H3v10h4",
  picture: "M3 4h14v12H3zM3 14l4-4.5 4 4.5 2-2 4 4M13 7.5h.01",
  video: "M2.5 5.5h10v9h-10zM12.5 9l5-3v8l-5-3",
  stop: "M5 5h10v10H5z",
  warning: "M10 3l8 14H2zM10 8.5v3.5M10 14.5v.01",
  stairs: "M3 17h4v-4h4V9h4V5h2",
  door: "M5 17V3h10v14M3 17h14M12 10.5v.01",
  ruler: "M2.5 13.5l11-11 4 4-11 11zM6 10l1.5 1.5M9 7l1.5 1.5",
} as const;

export type IconName = keyof typeof PATHS;

const SVG = "http://www.w3.org/2000/svg";

/** An empty, decorative drawing. */
export function drawing(className: string, viewBox: string): SVGSVGElement {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("class", className);
  svg.setAttribute("viewBox", viewBox);
  svg.setAttribute("aria-hidden", "true");
  return svg;
}

export function addPath(svg: SVGElement, outline: string): SVGPathElement {
  const path = svg.appendChild(document.createElementNS(SVG, "path"));
  path.setAttribute("d", outline);
  return path;
}

export function icon(name: IconName): SVGSVGElement {
  const svg = drawing(`icon icon-${name}`, "0 0 20 20");
  addPath(svg, PATHS[name]);
  return svg;
}

export function placeIcons(): void {
  for (const target of document.querySelectorAll<HTMLElement>("[data-icon]")) {
    target.prepend(icon(target.dataset.icon as IconName));
  }
}

/** A dot of colour and what it stands for. */
export function colourKey(name: string, colour: string): HTMLElement {
  const dot = element("i");
  dot.style.background = themed(colour);
  return element("span", { class: "key" }, dot, name);
}

/** A patch of colour, in place of a button's icon. */
export function swatch(colour: string): HTMLElement {
  const made = element("i", { class: "swatch" });
  made.style.background = themed(colour);
  return made;
}
