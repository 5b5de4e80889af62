/** Writes under each agent what it is doing, where there is room. */

import type { ColourOf } from "./agents.ts";
import { glyphTurns } from "./glyphs.ts";
import { Labels } from "./labels.ts";
import type { Mover } from "./motion.ts";
import type { Scene } from "./scene.ts";

const MOST_AGENTS = 80;

export function paintActions(
  { context, world }: Scene,
  visible: Mover[],
  colourOf: ColourOf,
): void {
  const { kinds, actions } = world.model;
  const actors = visible.filter(({ agent }) => glyphTurns(kinds[agent.kind]?.glyph ?? ""));
  if (actors.length > MOST_AGENTS) return;
  const labels = new Labels(context);
  // By id, so that the same label gives way from one frame to the next.
  for (const mover of actors.sort((a, b) => a.agent.id - b.agent.id)) {
    const text = actions[mover.agent.action] ?? "";
    const below = mover.screenY + 1.4 * mover.screenRadius + 9;
    labels.write(text, colourOf(mover), [mover.screenX, below]);
  }
}
