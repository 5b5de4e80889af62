/** Tells the server what this page shows, so that it sends no more, and no faster than is drawn. */

import { sum } from "d3";
import type { App } from "../app.ts";
import { Outlook } from "../network/outlook.ts";
import type { Rect } from "../protocol.ts";
import type { Camera } from "./camera.ts";
import { MOST_DOTS } from "./dots.ts";
import { layerName, shownPatches } from "./patches.ts";

/** Asking for a little more than the screen lets the view move without asking again. */
const MARGIN = 0.08;
const MOST_UNCROPPED = 1000;

const area = ([left, top, right, bottom]: Rect) => (right - left) * (bottom - top);

function suits(asked: Rect, needed: Rect, ideal: Rect): boolean {
  const covers =
    asked[0] <= needed[0] &&
    asked[1] <= needed[1] &&
    asked[2] >= needed[2] &&
    asked[3] >= needed[3];
  return covers && area(asked) <= 1.15 * area(ideal);
}

export class Subscription {
  private rect: Rect | undefined;
  private readonly outlook: Outlook;
  private sent = "";
  private waiting = false;
  private unacknowledged: number | undefined;

  constructor(
    private readonly app: App,
    private readonly camera: Camera,
  ) {
    this.outlook = new Outlook(app.store);
    app.store.on("hello", () => {
      this.sent = "";
      this.unacknowledged = undefined;
    });
    app.store.on("frame", () => {
      this.unacknowledged = app.store.frame?.frame;
    });
    // A frame of the old world will never be drawn, and must not hold up the new one.
    app.store.on("world", () => this.acknowledge());
    app.store.on(["selection", "layers"], () => this.update());
  }

  /** To be called after each drawing. A hidden page draws nothing, and so is sent nothing. */
  drawn(): void {
    this.acknowledge();
    void this.update();
  }

  private acknowledge(): void {
    if (this.unacknowledged !== undefined) this.app.connection.acknowledge(this.unacknowledged);
    this.unacknowledged = undefined;
  }

  private chooseRect(): Rect | undefined {
    const needed = this.camera.visibleRect(MARGIN / 4);
    const ideal = this.camera.visibleRect(MARGIN);
    return this.rect && needed && ideal && suits(this.rect, needed, ideal) ? this.rect : ideal;
  }

  /** One request is under way at a time; what changes meanwhile goes in the next. */
  private async update(): Promise<void> {
    const { store, connection } = this.app;
    if (this.waiting || store.status !== "connected") return;
    const { heat, viewer, engine } = store.layers;
    this.rect = this.chooseRect();
    const patches = shownPatches(store.world, store.layers).map(layerName);
    const layers = [
      ...new Set([heat?.layer ?? [], viewer || engine ? "tiles" : [], patches].flat()),
    ];
    const select = store.selection.map(({ id }) => id);
    const trace = engine && (engine.step === null ? "traffic" : "phases");
    // The Engine view looks for its examples in all of a small world.
    const rect = engine && sum(store.frame?.counts ?? []) <= MOST_UNCROPPED ? undefined : this.rect;
    const view = { rect, layers, select, trace, ...this.outlook.wishes() } as const;
    const text = JSON.stringify([store.world?.run, view]);
    if (text === this.sent) return;
    this.sent = text;
    this.waiting = true;
    await connection.send({ type: "view", ...view, dots: MOST_DOTS, ack: true });
    this.waiting = false;
    await this.update();
  }
}
