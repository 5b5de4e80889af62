/** The colour of each agent, and the key that explains it. */

import { hcl, range } from "d3";
import { SERIES_COLOURS, seriesColour } from "../chart/palette.ts";
import type { Field, Model } from "../protocol.ts";
import type { Colouring } from "../state.ts";
import { glyphTurns } from "./glyphs.ts";
import type { Mover } from "./motion.ts";
import { shortest } from "./space.ts";

const HUES = range(24).map((step) => hcl(15 * step, 52, 74).formatHex());

/** In a network, colour is all that tells agents apart, so the first few are far from each other. */
const STATES = ["#5fa8f0", "#ff5f52", "#d9c97c", ...range(3, SERIES_COLOURS).map(seriesColour)];

export function groupField(model: Model): Field | undefined {
  return model.fields.find((field) => field.role === "group");
}

function alike(first: string, second: string): boolean {
  return Math.abs(shortest(hcl(first).h - hcl(second).h, 360)) < 55;
}

/** Groups avoid the hues of other kinds that move, so that no family looks like the zombies. */
export function groupColours(model: Model): (group: number) => string {
  if (model.spaceless) return (group) => STATES[group % STATES.length] ?? "#fff";
  const members = groupField(model)?.kinds ?? [];
  const others = model.kinds.filter(
    ({ name, glyph }) => members.length > 0 && !members.includes(name) && glyphTurns(glyph),
  );
  const all = range(SERIES_COLOURS).map(seriesColour);
  const free = all.filter((colour) => !others.some((kind) => alike(kind.colour, colour)));
  const palette = free.length >= 4 ? free : all;
  return (group) => palette[group % palette.length] ?? "#fff";
}

/** Past the palette, hues a golden angle apart. */
export function actionColour(action: number): string {
  return action < SERIES_COLOURS ? seriesColour(action) : hcl(137.5 * action, 70, 58).formatHex();
}

export function colourer(model: Model, colouring: Colouring): (mover: Mover) => string {
  const ofKind = ({ agent }: Mover) => model.kinds[agent.kind]?.colour ?? "#fff";
  const ofGroup = groupColours(model);
  const actions = model.actions.map((_, action) => actionColour(action));
  switch (colouring) {
    case "kind":
      return ofKind;
    case "group":
      return (mover) => (mover.agent.group < 0 ? ofKind(mover) : ofGroup(mover.agent.group));
    case "action":
      return (mover) => actions[mover.agent.action] ?? ofKind(mover);
    case "heading":
      return (mover) =>
        HUES[Math.round((mover.agent.heading / (2 * Math.PI)) * HUES.length) % HUES.length] ??
        ofKind(mover);
  }
}
