/** The plan as a picture: with its exits and people, or under a map of what happened on it. */

import { interpolateYlOrRd, max, mean, range, scaleLinear, sort } from "d3";
import { formatNumber } from "../../chart/format.ts";
import { paintAreas } from "../../maps/area-painter.ts";
import type { Area } from "../../maps/areas.ts";
import type { CellMap, Sheet } from "../../maps/cell-map.ts";
import { PLAIN_FRAME, type Point, toCells } from "../../maps/frame.ts";
import { mapImage } from "../../maps/map-image.ts";
import { paintScaleBar } from "../../maps/scale-bar.ts";
import { context2d, element } from "../../ui/dom.ts";
import { packColour } from "../../world/pixels.ts";
import type { Box } from "../parts.ts";
import type { Case } from "./case.ts";
import type { MeanMap, Start } from "./data.ts";

/** In CSS pixels: a printed page's width, and the most height for one drawing. */
const WIDTH = 680;
const HEIGHT = 520;
const MARGIN = 14;
const SCALE_ROOM = 30;
const SHARPNESS = 2.5;
const OPEN = "#0f7043";
const CLOSED = "#b3261e";
const WALLS = { edge: "#27323f", core: "#c9d1da" };

interface Canvas {
  context: CanvasRenderingContext2D;
  /** Pixels to a cell, and to a metre. */
  cell: number;
  metre: number;
}

interface Heat {
  map: MeanMap;
  top: number;
}

const heatColour = (share: number) => interpolateYlOrRd(0.08 + 0.92 * Math.min(1, share));

/** Landings, which are small storeys, come after the others. */
function sheetsOf({ storeys, stairs = [], width, height }: CellMap): Sheet[] {
  if (!storeys) return [{ name: "", box: [0, 0, width, height] }];
  const areaOf = ({ box }: Sheet) => box[2] * box[3];
  const largest = max(storeys, areaOf) ?? 0;
  return [...sort(storeys, (storey) => areaOf(storey) < largest / 5), ...stairs];
}

function paintHeat({ context, metre }: Canvas, { map, top }: Heat): void {
  const { columns, rows, cell, hundredths } = map;
  const ramp = range(256).map((step) => packColour(heatColour(step / 255), 255));
  const pixels = Uint32Array.from(hundredths, (value) =>
    value > 0 ? (ramp[Math.min(255, Math.round((2.55 * value) / top))] ?? 0) : 0,
  );
  const canvas = element("canvas", { width: columns, height: rows });
  const picture = new ImageData(new Uint8ClampedArray(pixels.buffer), columns, rows);
  context2d(canvas).putImageData(picture, 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(canvas, 0, 0, columns * cell * metre, rows * cell * metre);
}

function paintWalls({ context, cell }: Canvas, map: CellMap, [x, y, width, height]: Sheet["box"]) {
  const stride = Math.ceil(1 / (cell * SHARPNESS));
  const exits = new Map([["E".charCodeAt(0), "#2fbf6b"]]);
  const image = mapImage(map, [x, y, x + width, y + height], stride, exits, WALLS);
  const side = stride * cell;
  context.imageSmoothingEnabled = false;
  context.drawImage(image, x * cell, y * cell, image.width * side, image.height * side);
  context.strokeStyle = WALLS.core;
  context.strokeRect(x * cell, y * cell, width * cell, height * cell);
}

function disc({ context, metre }: Canvas, [x, y]: Point, radius: number, colour: string): void {
  context.beginPath();
  context.arc(x * metre, y * metre, radius, 0, 2 * Math.PI);
  context.fillStyle = colour;
  context.fill();
}

/** The model labels its exits only if there are several. */
function exitLabels({ labels, map, cell }: Start, exitCount: number): Start["labels"] {
  const cells = map.marks.E ?? [];
  const middle = (of: (index: number) => number) => ((mean(cells, of) ?? 0) + 0.5) * cell;
  const at: Point = [middle((i) => i % map.width), middle((i) => Math.floor(i / map.width))];
  if (exitCount === 1 && cells.length > 0) return [{ text: "1", at }];
  return labels.flatMap(({ text, at }) => (/^exit /.test(text) ? { text: text.slice(5), at } : []));
}

function paintExits(canvas: Canvas, start: Start, exits: string[], { box }: Sheet): void {
  const { context, metre } = canvas;
  const [left, top, width, height] = box.map((cells) => cells * start.cell) as Sheet["box"];
  Object.assign(context, { font: "700 11px sans-serif", textAlign: "center" });
  for (const { text, at } of exitLabels(start, exits.length)) {
    const [x, y] = at;
    if (x < left || x > left + width || y < top || y > top + height) continue;
    const isClosed = start.places[exits[Number(text) - 1] ?? ""]?.open === 0;
    disc(canvas, at, 10, "#fff");
    disc(canvas, at, 9, isClosed ? CLOSED : OPEN);
    context.fillStyle = "#fff";
    // A cross tells it in a print without colour too.
    context.fillText(isClosed ? `${text}×` : text, x * metre, y * metre + 4);
  }
}

/** Where each flight meets this storey, as a line with its name. */
function stairEnds({ storeys, stairs = [] }: CellMap, { name: here }: Sheet): Area[] {
  const [dx = 0, dy = 0] = storeys?.find(({ name }) => name === here)?.shift ?? [];
  return stairs
    .filter(({ lower, upper }) => lower === here || upper === here)
    .map(({ name, lower, foot, head }) => ({
      properties: { role: "line", name },
      rings: [
        { form: "line", points: (lower === here ? foot : head).map(([x, y]) => [x + dx, y + dy]) },
      ],
    }));
}

function paintSheet(canvas: Canvas, each: Case, sheet: Sheet, heat: Heat | undefined): void {
  const { map, start, sorted, colour } = each;
  const { context, cell, metre } = canvas;
  if (!map || !start) return;
  // The map holds other sheets close by.
  context.save();
  context.beginPath();
  context.rect(...(sheet.box.map((cells) => cells * cell) as Sheet["box"]));
  if (map.storeys) context.clip();
  if (heat) paintHeat(canvas, heat);
  paintWalls(canvas, map, sheet.box);
  if (!heat) {
    for (const at of start.people) disc(canvas, at, Math.max(1, 0.2 * metre), colour);
    const toScreen = (point: Point) =>
      toCells(map.frame ?? PLAIN_FRAME, point).map((at) => at * cell) as Point;
    paintAreas(context, [...(map.areas ?? []), ...stairEnds(map, sheet)], toScreen);
  }
  context.restore();
  paintExits(canvas, start, sorted.exits, sheet);
}

/** All sheets have one scale. `across` is how many such drawings stand side by side. */
export function drawPlan(holder: HTMLElement, each: Case, across: number, heat?: Heat): void {
  const { map, start } = each;
  if (!map || !start) return;
  const sheets = sheetsOf(map);
  const widest = max(sheets, ({ box }) => box[2]) ?? 1;
  const tallest = max(sheets, ({ box }) => box[3]) ?? 1;
  const inPairs = across === 1 && sheets.length > 1 && widest < 2 * tallest;
  const room = WIDTH / across / (inPairs ? 2 : 1) - 2 * MARGIN - 12;
  const cell = Math.min(room / widest, HEIGHT / tallest);
  holder.className = "sheets";
  for (const sheet of sheets) {
    const [x, y, columns, rows] = sheet.box;
    const hasScale = sheet === sheets[0];
    const width = Math.max(columns * cell + 2 * MARGIN, hasScale ? 150 : 0);
    const height = rows * cell + 2 * MARGIN;
    const picture = element("canvas", {
      width: Math.ceil(SHARPNESS * width),
      height: Math.ceil(SHARPNESS * (height + (hasScale ? SCALE_ROOM : 0))),
      role: "img",
      "aria-label": `${heat ? "Map" : "Plan"} ${sheet.name}`,
    });
    picture.style.width = `${width}px`;
    const context = context2d(picture);
    const canvas = { context, cell, metre: cell / start.cell };
    context.scale(SHARPNESS, SHARPNESS);
    if (hasScale) paintScaleBar(context, [MARGIN, height + SCALE_ROOM - 8], canvas.metre, "m");
    context.translate(MARGIN - x * cell, MARGIN - y * cell);
    paintSheet(canvas, each, sheet, heat);
    holder.append(element("div", {}, sheet.name && element("p", {}, sheet.name), picture));
  }
}

/** Returns the value at the top of the ramp, which the variants share. */
export function addRamp(section: Box, maps: MeanMap[], unit: string): number {
  const highest = (max(maps, ({ hundredths }) => max(hundredths)) ?? 0) / 100;
  const [, top = 1] = scaleLinear([0, highest || 1], [0, 1])
    .nice(5)
    .domain();
  const ramp = element("i");
  ramp.style.background = `linear-gradient(to right, ${range(9).map((i) => heatColour(i / 8))})`;
  const key = element("p", { class: "ramp" }, "0", ramp, `${formatNumber(top)} ${unit}`);
  section.append(() => key);
  return top;
}
