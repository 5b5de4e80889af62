/** The numbered openings in a building's outline: which are exits, on the sheet and in a list. */

import { least, type ZoomTransform } from "d3";
import type { Point } from "../maps/frame.ts";
import { button, byId, element, fill } from "../ui/dom.ts";

export interface Opening {
  number: number;
  /** Its middle. */
  x: number;
  y: number;
  /** Its width, in a picture. */
  pixels?: number;
  /** In metres, if there is a scale. */
  width: number | null;
}

/** They lie on paper in either theme. */
export const ASKED = "#b45f06";
export const CHOSEN = "#1a7f3c";

/** In pixels of the screen. */
const BADGE = 10;
/** In metres: how far from a click the opening that it made may lie. */
const DOOR_REACH = 1.5;

const distance = ([x, y]: Point, opening: Opening) => Math.hypot(opening.x - x, opening.y - y);
const spanOf = ({ pixels, width }: Opening) => pixels ?? width ?? 0;
const widthOf = ({ pixels, width }: Opening) => (width ? `${width.toFixed(1)} m` : `${pixels} px`);

/** The nearest, if the point is on it or on its badge. A screen's pixel is `pixel` long. */
export function openingAt(at: Point, openings: Opening[], pixel = 0): Opening | undefined {
  const isNear = (opening: Opening) =>
    distance(at, opening) <= Math.max(0.6 * spanOf(opening), 1.5 * BADGE * pixel);
  return least(openings.filter(isNear), (opening) => distance(at, opening));
}

export function chosenNumbers(openings: Opening[], exits: Point[]): number[] {
  const chosen = new Set(exits.map((at) => openingAt(at, openings)));
  return openings.filter((opening) => chosen.has(opening)).map(({ number }) => number);
}

/** Where the nearest lies that is not one of `before`, if near. 1 on the sheet is `unit` metres. */
export function newOpeningNear(
  at: Point,
  openings: Opening[],
  before: Opening[],
  unit: number,
): Point | undefined {
  const isNew = (opening: Opening) => !openingAt([opening.x, opening.y], before);
  const made = least(openings.filter(isNew), (opening) => distance(at, opening));
  return made && distance(at, made) * unit <= DOOR_REACH ? [made.x, made.y] : undefined;
}

export function paintOpenings(
  context: CanvasRenderingContext2D,
  openings: Opening[],
  chosen: number[],
  view: ZoomTransform,
): void {
  context.save();
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  context.font = "600 11px system-ui, sans-serif";
  context.strokeStyle = "white";
  context.lineWidth = 3;
  for (const opening of openings) {
    const [x, y] = view.apply([opening.x, opening.y]);
    const isExit = chosen.includes(opening.number);
    const label = isExit ? `Exit, ${widthOf(opening)}` : widthOf(opening);
    context.fillStyle = isExit ? CHOSEN : ASKED;
    // Widths would hide a plan that has many small windows.
    if (isExit || openings.length <= 12 || spanOf(opening) * view.k > 3 * BADGE) {
      context.strokeText(label, x, y + 2 * BADGE);
      context.fillText(label, x, y + 2 * BADGE);
    }
    context.beginPath();
    context.arc(x, y, BADGE, 0, 2 * Math.PI);
    context.stroke();
    context.fill();
    context.fillStyle = "white";
    context.fillText(`${opening.number}`, x, y + 0.5);
  }
  context.restore();
}

/** The same choice as buttons. `press` gets no opening for all of them. */
export function showOpenings(
  openings: Opening[],
  chosen: number[],
  press: (opening?: Opening) => void,
): void {
  const list = byId("import-openings");
  const buttons = openings.map((opening) =>
    button(
      {
        "aria-pressed": `${chosen.includes(opening.number)}`,
        "aria-label": `Opening ${opening.number}, ${widthOf(opening)}`,
      },
      () => press(opening),
      element("b", {}, `${opening.number}`),
      widthOf(opening),
    ),
  );
  const shown = [...list.children];
  // Replacing a button between its press and its release would lose the click.
  const isSame = (old: Element, i: number) => old.outerHTML === buttons[i]?.outerHTML;
  buttons.push(button({}, () => press(), "All of them"));
  byId("import-exits").hidden = openings.length === 0;
  const focus = shown.indexOf(document.activeElement as Element);
  fill(list, ...buttons.map((made, i) => (shown[i] && isSame(shown[i], i) ? shown[i] : made)));
  (list.children[focus] as HTMLElement | undefined)?.focus();
}
