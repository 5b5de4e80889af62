/** The trace of the last tick, and the state of the view that shows it. */

import type { Layout } from "../protocol.ts";

export type Place = [x: number, y: number];

export interface TracedAgent {
  id: number;
  stage: number;
  kind: number;
  tile: number;
  gathered: number;
  /** Before and after the decide phase. */
  from: Place;
  to: Place;
  published?: true;
  acted?: true;
  jumped?: true;
  removed?: true;
}

export interface TracedRequest {
  id: number;
  stage: number;
  tile: number;
  judge: number;
  wish: "move" | "birth" | "claim" | "patch" | "addition";
  answer: "granted" | "held" | "outdrawn" | "full" | "vanished";
  from: Place;
  to: Place;
  target?: number;
  rival?: number;
  crossed?: true;
}

export type Totals = Record<
  "agents" | "published" | "acted" | "requests" | "granted" | "refused" | "crossed",
  number
>;

export interface Trace {
  state: "ready" | "awaited" | "too large" | "on ranks";
  spot: number;
  whole: boolean;
  stages: Totals[];
  agents?: TracedAgent[];
  requests: TracedRequest[];
}

export interface EngineView {
  /** Counts the phases through the tick's stages; null in the overview. */
  step: number | null;
  /** The one that was clicked. */
  tile: number | null;
}

declare module "../protocol.ts" {
  interface Frame {
    trace?: Trace;
  }
  interface View {
    trace?: "traffic" | "phases";
  }
  interface Kind {
    solid: boolean;
  }
}

declare module "../state.ts" {
  interface Layers {
    /** Present while the Engine panel is open on a world that it can show. */
    engine?: EngineView;
  }
}

export const PHASES = ["publish", "decide", "negotiate", "commit", "adopt"] as const;
export type Phase = (typeof PHASES)[number];

export const isRefusedMove = ({ wish, answer }: TracedRequest) =>
  wish === "move" && answer !== "granted";

export function tileAt(tile: number, { arity }: Layout): [column: number, row: number] {
  return [tile % arity, Math.floor(tile / arity)];
}
