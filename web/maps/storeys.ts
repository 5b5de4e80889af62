/** A world with storeys, whose sheets lie side by side: their names, and a choice of one or all. */

import type { Rect } from "../protocol.ts";
import type { Store } from "../state.ts";
import { byId, element, fill } from "../ui/dom.ts";
import { token } from "../ui/theme.ts";
import type { Camera } from "../world/camera.ts";
import type { Labels } from "../world/labels.ts";
import { labelWidth, type Scene } from "../world/scene.ts";
import type { World } from "../world/world.ts";
import type { Sheet } from "./cell-map.ts";
import { PLAIN_FRAME, type Point, toCells } from "./frame.ts";

/** In pixels. A name with less room beside it waits for a closer view, or it would hide a stair. */
const NAME_MARGINS = 16;

const choice = element("select", { id: "storey-choice", "aria-label": "Storey" });
/** It hides the sheets around the one that was chosen. */
const mask = element("div", { id: "storey-mask", hidden: true });

function boxOf({ box: [column, row, width, height] }: Sheet, { layout }: World): Rect {
  const { cell } = layout;
  return [column * cell, row * cell, (column + width) * cell, (row + height) * cell];
}

const chosenIn = (world: World | undefined) =>
  world?.map?.storeys?.find(({ name }) => name === choice.value);

export function mountStoreys(store: Store, camera: Camera): void {
  const plate = element("div", { id: "storeys", class: "plate", hidden: true }, choice);
  byId("clearing").prepend(plate);
  byId("world").after(mask);
  const frame = () => {
    const { world } = store;
    const storey = chosenIn(world);
    mask.hidden = !storey;
    camera.keepTo(world && storey && boxOf(storey, world));
  };
  choice.addEventListener("input", frame);
  store.on("world", () => {
    const storeys = [...(store.world?.map?.storeys ?? [])];
    const options = storeys
      .sort((a, b) => b.elevation - a.elevation)
      .map(({ name }) => element("option", { value: name, selected: name === choice.value }, name));
    plate.hidden = storeys.length === 0;
    fill(choice, element("option", { value: "" }, "All storeys"), ...options);
    frame();
  });
}

/** Names each sheet, and marks where a stair meets each of its storeys. */
export function paintStoreys({ context, lens, world }: Scene, labels: Labels): void {
  const { storeys = [], stairs = [], frame = PLAIN_FRAME } = world.map ?? {};
  const colour = token("--muted");
  const onScreen = (sheet: Sheet) =>
    boxOf(sheet, world).map((at, i) => at * lens.scale + (i % 2 ? lens.y : lens.x)) as Rect;
  for (const sheet of [...storeys, ...stairs]) {
    const [left, top, right, bottom] = onScreen(sheet);
    if (sheet === chosenIn(world))
      mask.style.cssText = `left:${left}px;top:${top}px;width:${right - left}px;height:${bottom - top}px`;
    if (right - left >= labelWidth(context, sheet.name) + NAME_MARGINS)
      labels.write(
        sheet.name,
        colour,
        [(left + right) / 2, top + 9],
        [(left + right) / 2, bottom - 9],
      );
  }
  const cell = world.layout.cell * lens.scale;
  context.save();
  Object.assign(context, { strokeStyle: token("--accent"), lineWidth: 2 });
  context.beginPath();
  for (const stair of stairs) {
    for (const [name, line] of [
      [stair.lower, stair.foot],
      [stair.upper, stair.head],
    ] as const) {
      const [dx = 0, dy = 0] = storeys.find((storey) => storey.name === name)?.shift ?? [];
      const ends = line.map(([x, y]): Point => toCells(frame, [x + dx, y + dy]));
      for (const [i, [column, row]] of ends.entries())
        context[i ? "lineTo" : "moveTo"](lens.x + column * cell, lens.y + row * cell);
    }
  }
  context.stroke();
  context.restore();
}
