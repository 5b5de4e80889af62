/** Runs the forces on a thread of their own, where a slow step holds up no drawing. */

import { Forces } from "./forces.ts";
import type { Ties } from "./protocol.ts";

export interface Task {
  ids: number[];
  ties: Ties;
}

export interface Progress {
  ids: number[];
  places: Float32Array;
  settled: boolean;
}

const SLICE_MS = 80;

const forces = new Forces();
let ids: number[] = [];
let waiting: Task | undefined;
let working = false;

/** Returns after each slice, so that a newer task can take the place of an older. */
function work(): void {
  if (waiting) {
    ids = waiting.ids;
    forces.take(ids, waiting.ties);
    waiting = undefined;
  }
  const endMs = performance.now() + SLICE_MS;
  do forces.step();
  while (!forces.settled && performance.now() < endMs);
  postMessage({ ids, places: forces.places(), settled: forces.settled } satisfies Progress);
  working = !forces.settled;
  if (working) setTimeout(work);
}

addEventListener("message", ({ data }: MessageEvent<Task>) => {
  waiting = data;
  if (!working) setTimeout(work);
  working = true;
});
