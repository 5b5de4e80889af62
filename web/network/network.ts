/** One world's network on the stage: its links, and without space its agents' places. */

import type { Frame } from "../protocol.ts";
import type { Selected } from "../state.ts";
import type { ColourOf } from "../world/agents.ts";
import type { Motion } from "../world/motion.ts";
import type { Scene } from "../world/scene.ts";
import type { World } from "../world/world.ts";
import { NetworkLayout } from "./layout.ts";
import { LinkPainter } from "./links.ts";
import type { Ties } from "./protocol.ts";
import type { Threads } from "./threads.ts";

const NONE: Ties = { links: {}, groups: {} };

export class Network {
  readonly layout: NetworkLayout | undefined;
  private readonly painter = new LinkPainter();
  private ties = NONE;
  private tiesText = "";
  private turnover = -1;

  constructor(
    private readonly world: World,
    private readonly motion: Motion,
    onProgress: () => void,
  ) {
    this.layout = world.model.spaceless ? new NetworkLayout(world, onProgress) : undefined;
  }

  /** After the motion has taken the same frame. */
  take({ network }: Frame): void {
    const { links, groups } = network ?? NONE;
    const before = this.ties;
    // A new view brings the same ties again, which must not stir the layout.
    const text = links && JSON.stringify([links, groups]);
    if (links && groups && text !== this.tiesText) {
      this.ties = { links, groups };
      this.tiesText = text ?? "";
    }
    const isDirected = (set: string) =>
      this.world.model.links?.some(({ name, directed }) => directed && name === set) ?? false;
    const isNew = this.ties !== before || this.motion.turnover !== this.turnover;
    this.turnover = this.motion.turnover;
    if (isNew) this.painter.take(this.ties, this.motion, isDirected);
    if (network) this.layout?.take(this.motion, this.ties);
  }

  threads(scene: Scene): Threads | undefined {
    return this.painter.threads(scene, this.motion.movers);
  }

  paint(scene: Scene, colourOf: ColourOf, selection: Selected[]): void {
    this.painter.paint(scene, colourOf, selection);
  }
}
