/** Draws links as lines, and small groups as spokes that meet in their middle. */

import { group, mean, sum } from "d3";
import type { Selected } from "../state.ts";
import { legible, token } from "../ui/theme.ts";
import type { ColourOf } from "../world/agents.ts";
import type { Motion, Mover } from "../world/motion.ts";
import { clipToWorld, type Scene, strokeCircle } from "../world/scene.ts";
import { periods, shortest } from "../world/space.ts";
import { setKey, type Ties } from "./protocol.ts";
import type { End, Line, Threads } from "./threads.ts";

interface Bundle {
  set: string;
  directed: boolean;
  links: [Mover, Mover][];
  groups: Mover[][];
}

const MOST_STROKED = 1200;
/** The spokes of a larger group would hide all else. */
const LARGEST_GROUP = 30;

/** The line from one agent towards another. Across the edge of a torus it leaves the world. */
function towards({ lens, world }: Scene, from: Mover, to: Mover): Line {
  if (!world.model.periodic || world.model.three_dimensional) return [from, to];
  const [width, height] = periods(world);
  const [across, down] = [shortest(to.x - from.x, width), shortest(to.y - from.y, height)];
  if (across === to.x - from.x && down === to.y - from.y) return [from, to];
  return [
    from,
    { screenX: from.screenX + across * lens.scale, screenY: from.screenY + down * lens.scale },
  ];
}

function linesOf(scene: Scene, from: Mover, to: Mover): Line[] {
  const line = towards(scene, from, to);
  return line[1] === to ? [line] : [line, towards(scene, to, from).reverse() as Line];
}

function spokesOf(scene: Scene, members: Mover[]): Line[] {
  const ends = members.map((member) => towards(scene, members[0] ?? member, member)[1]);
  const middle: End = {
    screenX: mean(ends, ({ screenX }) => screenX) ?? 0,
    screenY: mean(ends, ({ screenY }) => screenY) ?? 0,
  };
  return ends.map((end) => [end, middle]);
}

/** With an arrow's head just short of the far agent, if there is room for one. */
function trace(path: Path2D, [from, to]: Line, directed: boolean): void {
  path.moveTo(from.screenX, from.screenY);
  path.lineTo(to.screenX, to.screenY);
  const [across, down] = [to.screenX - from.screenX, to.screenY - from.screenY];
  const length = Math.hypot(across, down);
  const gap = 2 + ((to as Partial<Mover>).screenRadius ?? Infinity);
  if (!directed || length < 2 * gap + 6) return;
  const [x, y] = [across / length, down / length];
  const [tipX, tipY] = [to.screenX - gap * x, to.screenY - gap * y];
  path.moveTo(tipX - 6 * x + 3 * y, tipY - 6 * y - 3 * x);
  path.lineTo(tipX, tipY);
  path.lineTo(tipX - 6 * x - 3 * y, tipY - 6 * y + 3 * x);
}

const isPlaced = ({ x }: Mover) => !Number.isNaN(x);

function drawnSpokes(scene: Scene, members: Mover[]): Line[] {
  return members.length <= LARGEST_GROUP ? spokesOf(scene, members.filter(isPlaced)) : [];
}

/** Visits one link in every `stride`, and the spokes of one group in as many. */
function sampleLines(
  scene: Scene,
  { links, groups }: Bundle,
  first: number,
  stride: number,
  visit: (from: End, to: End) => void,
): void {
  for (let i = first; i < links.length; i += stride) {
    const link = links[i] as [Mover, Mover];
    if (!isPlaced(link[0]) || !isPlaced(link[1])) continue;
    if (scene.world.model.periodic) for (const line of linesOf(scene, ...link)) visit(...line);
    else visit(link[0], link[1]);
  }
  for (let i = first; i < groups.length; i += stride)
    for (const spoke of drawnSpokes(scene, groups[i] ?? [])) visit(...spoke);
}

const areMany = (bundles: Bundle[]) =>
  sum(bundles, ({ links, groups }) => links.length + 3 * groups.length) > MOST_STROKED;

export class LinkPainter {
  private bundles: Bundle[] = [];
  private takings = 0;

  /** Whenever the ties or the agents are others, since it holds on to the agents' movers. */
  take({ links, groups }: Ties, motion: Motion, directed: (set: string) => boolean): void {
    this.bundles = [];
    this.takings++;
    for (const [set, { source, target }] of Object.entries(links)) {
      const bundle: Bundle = { set, directed: directed(set), links: [], groups: [] };
      for (let i = 0; i < source.length; i++) {
        const [from, to] = [motion.find(source[i]), motion.find(target[i])];
        if (from && to) bundle.links.push([from, to]);
      }
      this.bundles.push(bundle);
    }
    for (const [set, { id, group: numbers }] of Object.entries(groups)) {
      const members = [...group(id, (_, index) => numbers[index]).values()];
      const movers = members.map((ids) => ids.flatMap((each) => motion.find(each) ?? []));
      this.bundles.push({ set, directed: false, links: [], groups: movers });
    }
  }

  /** The lines, if they are too many to stroke. `movers` have their places on the screen. */
  threads(scene: Scene, movers: Mover[]): Threads | undefined {
    const shown = this.shown(scene);
    if (!areMany(shown)) return undefined;
    let mark = 0;
    for (const { screenX, screenY, agent } of movers)
      mark += Math.round(64 * (screenX + Math.PI * screenY) || 0) * (1 + (agent.id % 61));
    return {
      state: `${[this.takings, mark, shown.map(({ set }) => set)]}`,
      colour: token("--grid"),
      sample: (first, stride, visit) => {
        for (const bundle of shown) sampleLines(scene, bundle, first, stride, visit);
      },
    };
  }

  /** All but the threads, beneath what is on the canvas. */
  paint(scene: Scene, colourOf: ColourOf, selection: Selected[]): void {
    const { context, world } = scene;
    const shown = this.shown(scene);
    if (shown.length === 0) return;
    context.save();
    if (world.model.periodic && !world.model.three_dimensional) clipToWorld(scene);
    context.lineCap = context.lineJoin = "round";
    // Beneath threads, the links that should stand out would be lost.
    if (areMany(shown)) context.globalCompositeOperation = "source-over";
    for (const selected of selection) this.paintOwn(scene, shown, selected);
    if (!areMany(shown)) this.paintFew(scene, shown, colourOf);
    context.restore();
  }

  private shown({ layers, world }: Scene): Bundle[] {
    return this.bundles.filter(({ set }) => !layers.hiddenSets?.includes(setKey(world.model, set)));
  }

  /** A link between two of one colour has that colour. A long one is fainter, and so are spokes. */
  private paintFew(scene: Scene, shown: Bundle[], colourOf: ColourOf): void {
    const { context, world } = scene;
    const plain = token("--grid");
    const far = world.model.spaceless ? Infinity : world.layout.width / 5;
    const pens = new Map<string, { path: Path2D; colour: string; opacity: number }>();
    const add = (line: Line, directed: boolean, colour: string, opacity: number) => {
      const pen = pens.get(colour + opacity) ?? { path: new Path2D(), colour, opacity };
      pens.set(colour + opacity, pen);
      trace(pen.path, line, directed);
    };
    for (const bundle of shown) {
      for (const [from, to] of bundle.links) {
        const colour = colourOf(from) === colourOf(to) ? colourOf(from) : plain;
        for (const line of linesOf(scene, from, to)) {
          const length = Math.hypot(
            line[1].screenX - line[0].screenX,
            line[1].screenY - line[0].screenY,
          );
          add(line, bundle.directed, colour, length > far * scene.lens.scale ? 0.16 : 0.5);
        }
      }
      for (const spoke of bundle.groups.flatMap((members) => drawnSpokes(scene, members)))
        add(spoke, false, plain, 0.3);
    }
    context.lineWidth = world.model.patches.length > 0 ? 2.4 : 1.2;
    for (const { path, colour, opacity } of pens.values()) {
      context.strokeStyle = colour;
      context.globalAlpha = opacity;
      context.stroke(path);
    }
  }

  /** A selected agent's links stand out, with a ring round each agent that it is tied to. */
  private paintOwn(scene: Scene, shown: Bundle[], { id, colour }: Selected): void {
    const { context } = scene;
    const isOwn = ({ agent }: Mover) => agent.id === id;
    const path = new Path2D();
    const others = new Set<Mover>();
    for (const { links, groups, directed } of shown) {
      for (const link of links.filter((ends) => isOwn(ends[0]) || isOwn(ends[1]))) {
        for (const line of linesOf(scene, ...link)) trace(path, line, directed);
        for (const end of link) others.add(end);
      }
      const members = groups.find((members) => members.some(isOwn))?.filter(isPlaced) ?? [];
      if (members.length <= LARGEST_GROUP)
        for (const spoke of spokesOf(scene, members)) trace(path, spoke, false);
      for (const member of members) others.add(member);
    }
    context.strokeStyle = legible(colour);
    context.globalAlpha = 0.85;
    context.lineWidth = 1.4;
    context.stroke(path);
    for (const other of others)
      if (!isOwn(other))
        strokeCircle(context, other.screenX, other.screenY, other.screenRadius + 2);
  }
}
