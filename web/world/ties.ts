/** Shows small groups, such as families, as units: one patch of colour under those together. */

import { group, least } from "d3";
import type { Model } from "../protocol.ts";
import { legible } from "../ui/theme.ts";
import { groupColours } from "./colours.ts";
import type { Mover } from "./motion.ts";
import type { Scene } from "./scene.ts";
import { lineClear } from "./space.ts";
import type { World } from "./world.ts";

const LARGEST_UNIT = 16;
const MOST_AGENTS = 2000;
/** In the agents' radii. */
const LONGEST_TIE = 18;

const apart = (a: Mover, b: Mover) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

function inTouch(world: World, a: Mover, b: Mover): boolean {
  return apart(a, b) < LONGEST_TIE * a.agent.radius && lineClear(world, a.x, a.y, b.x, b.y);
}

/** Joins each member to the nearest of those before it. */
function traceUnit({ context, world }: Scene, members: Mover[]): void {
  context.beginPath();
  for (const [index, member] of members.entries()) {
    const near = members.slice(0, index).filter((other) => inTouch(world, member, other));
    const nearest = least(near, (other) => apart(member, other));
    if (!nearest) continue;
    context.moveTo(member.screenX, member.screenY);
    context.lineTo(nearest.screenX, nearest.screenY);
    context.lineWidth = 3.2 * member.screenRadius;
  }
}

/** Not where the model says itself which agents belong together, by links or groups. */
export const hasTies = (model: Model) => model.links === undefined;

export class Ties {
  private units: [number, Mover[]][] = [];
  /** Once a large group has been seen, groups are types of agent, however few are in view. */
  private areTypes = false;

  regroup(movers: Mover[]): void {
    const members = this.areTypes ? [] : movers.filter(({ agent }) => agent.group >= 0);
    const groups = [...group(members, ({ agent }) => agent.group)];
    this.areTypes ||= groups.some(([, { length }]) => length > LARGEST_UNIT);
    this.units = this.areTypes || members.length > MOST_AGENTS ? [] : groups;
  }

  paint(scene: Scene): void {
    if (this.units.length === 0) return;
    const { context, world } = scene;
    const colourOf = groupColours(world.model);
    context.save();
    context.globalAlpha = 0.2;
    context.lineCap = "round";
    for (const [number, members] of this.units) {
      traceUnit(scene, members);
      context.strokeStyle = legible(colourOf(number));
      context.stroke();
    }
    context.restore();
  }
}
