/** Steers a walk through the phases: which is shown, whose story is told, and where the view is. */

import type { App } from "../app.ts";
import type { Camera } from "../world/camera.ts";
import { momentOf } from "./moment.ts";
import { PHASES, type Trace, type TracedRequest, tileAt } from "./protocol.ts";

/** A search for an example gives up after this many ticks. */
export const LONGEST_SEARCH = 30;

export class Walk {
  private waiting: (() => void) | undefined;
  private busy = false;
  private framed = "";

  constructor(
    private readonly app: App,
    private readonly camera: Camera,
  ) {
    const { store } = app;
    store.on(["frame", "world", "layers", "status"], () => this.waiting?.());
    store.on(["frame", "layers", "selection"], () => this.aimCamera());
    // A running world has no single tick to walk through.
    store.on("run", () => store.running && this.leave());
  }

  get step(): number | null {
    return this.app.store.layers.engine?.step ?? null;
  }

  private get trace(): Trace | undefined {
    const trace = this.app.store.frame?.trace;
    return trace?.state === "ready" ? trace : undefined;
  }

  leave(): void {
    if (this.step !== null) this.show(null);
  }

  /** Past the last phase, it runs the next tick. */
  async goTo(step: number): Promise<void> {
    const steps = PHASES.length * (this.trace?.stages.length ?? 0);
    const needsTick = step >= steps || this.app.store.running;
    await this.alone(async () => {
      if (needsTick && !(await this.runTick())) return;
      this.show(steps > 0 ? step % steps : step);
    });
  }

  /** Runs until a tick has such a request, and begins its agent's story. False if none turns up. */
  async find(wanted: (request: TracedRequest) => boolean): Promise<boolean> {
    const { store } = this.app;
    // The middle one is least likely to be at the world's edge.
    const search = () => {
      const all =
        this.trace?.requests.filter(
          (request) => wanted(request) && !store.isSelected(request.id),
        ) ?? [];
      return all[all.length >> 1];
    };
    let found: TracedRequest | undefined;
    await this.alone(async () => {
      found = store.running ? undefined : search();
      for (let ticks = 0; !found && ticks < LONGEST_SEARCH && (await this.runTick()); ticks++) {
        found = search();
        // More ticks will not help a view that holds too many to be sent.
        if (!this.trace?.whole) break;
      }
      if (!found) return;
      for (const { id } of store.selection) store.deselect(id);
      store.select(found.id);
      this.show(PHASES.length * found.stage);
    });
    return found !== undefined;
  }

  /** A press that comes while a tick is awaited is dropped. */
  private async alone(work: () => Promise<void>): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    await work();
    this.busy = false;
  }

  private show(step: number | null): void {
    const { store } = this.app;
    if (store.layers.engine) store.setLayers({ engine: { ...store.layers.engine, step } });
  }

  /** True once the tick's trace is here. */
  private async runTick(): Promise<boolean> {
    const { store } = this.app;
    const { world } = store;
    const reply = store.canControl ? await this.app.ask({ type: "step" }) : undefined;
    if (!reply) return false;
    const hasArrived = () =>
      store.frame?.tick === reply.tick && store.frame.trace?.state !== "awaited";
    const isOver = () =>
      store.world !== world ||
      !store.layers.engine ||
      !store.canControl ||
      store.running ||
      store.tick > reply.tick;
    while (!hasArrived() && !isOver()) {
      await new Promise<void>((wake) => {
        this.waiting = wake;
      });
    }
    return hasArrived() && this.trace !== undefined;
  }

  /** Publishing is about whole tiles, and the other phases about one agent's surroundings. */
  private aimCamera(): void {
    const { world, frame, layers, selection } = this.app.store;
    if (this.step === null && this.framed) {
      this.framed = "";
      this.camera.fit(true);
    }
    const moment = momentOf(frame, layers);
    const agent = moment?.agents.find(({ id }) => id === selection[0]?.id);
    if (!world || !moment || !agent) return;
    const wide = moment.phase === "publish";
    const framed = `${[agent.id, frame?.tick, moment.stage, wide]}`;
    if (framed === this.framed) return;
    this.framed = framed;
    const { layout, model } = world;
    const [column, row] = tileAt(agent.tile, layout);
    const reach = frame?.layers?.tiles?.reach ?? layout.reach;
    const { solid = false, radius = 1 } = model.kinds[agent.kind] ?? {};
    const near = solid ? 12 * moment.trace.spot : 30 * radius;
    if (wide)
      this.camera.frame(
        (column + 0.5) * layout.tile,
        (row + 0.5) * layout.tile,
        (2 * reach + 1.2) * layout.tile,
      );
    else this.camera.frame(...agent.from, near);
  }
}
