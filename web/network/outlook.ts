/** Which part of a network the page asks for, and what it says when that is not all. */

import { sum } from "d3";
import { formatNumber } from "../chart/format.ts";
import type { View } from "../protocol.ts";
import type { Store } from "../state.ts";
import { isSocial, setsOf } from "./protocol.ts";

/** Up to this many are all asked for, so that a link is drawn even if one end is off the screen. */
const MOST_UNCROPPED = 5000;

export class Outlook {
  /** The agent that was last followed. */
  private around = 0;

  constructor(private readonly store: Store) {
    store.on("world", () => {
      this.around = 0;
    });
  }

  wishes(): Partial<View> {
    const { world, values, frame, following } = this.store;
    if (!world || !(isSocial(world.model) || setsOf(world.model, values).length > 0)) return {};
    this.around = following ?? this.around;
    if (world.model.spaceless) return { network: true, rect: undefined, around: this.around };
    const isFew =
      frame &&
      sum(frame.counts) <= MOST_UNCROPPED &&
      Boolean(world.model.links?.length || world.model.groups?.length);
    return isFew ? { network: true, rect: undefined } : { network: true };
  }
}

export function describePart({ world, frame }: Store): string | undefined {
  if (!frame?.agents || frame.network?.whole !== false) return undefined;
  if (!world?.model.spaceless) return "There are too many links to draw all. Zoom in to see them.";
  const [shown, all] = [frame.agents.id.length, sum(frame.counts)].map((count) =>
    formatNumber(count),
  );
  return `This is a part of the network: ${shown} of ${all} agents. Follow one to see those around it.`;
}
