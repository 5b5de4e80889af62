/** Keeps up with the server's experiment, which outlasts a reload and is shared by all who steer. */

import type { App } from "../app.ts";
import { Results } from "./results.ts";

const POLL_MS = 300;

export class Follower {
  results: Results | undefined;
  private timer: number | undefined;
  /** Only the latest question's answer counts. */
  private asked = 0;

  constructor(
    private readonly app: App,
    private readonly changed: () => void,
  ) {
    // A server that has restarted counts its experiments from 1 again.
    app.store.on("hello", () => {
      this.results = undefined;
    });
  }

  /** Asks now, and again for as long as there is more to come. */
  async follow(): Promise<void> {
    this.stop();
    const question = this.asked;
    const from = this.results?.runs.length ?? 0;
    const reply = await this.app.send({ type: "experiment", action: "status", from });
    if (question !== this.asked || reply.type === "error") return;

    const status = reply.experiment;
    if (status && from > 0 && status.number !== this.results?.status.number) {
      this.results = undefined;
      return this.follow();
    }
    if (!status) this.results = undefined;
    else if (status.design) this.results = new Results(status.design, status);
    if (status) this.results?.add(status);
    this.changed();

    if (!status || !this.results?.isOpen) return;
    const isBehind = this.results.runs.length < status.done;
    this.timer = setTimeout(() => this.follow(), isBehind ? 0 : POLL_MS);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.asked++;
  }
}
