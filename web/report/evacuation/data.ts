/** What server/study/evacuation/ embeds in a report. */

import type { Point } from "../../maps/frame.ts";
import type { Model, PackedMap } from "../../protocol.ts";
import type { Estimate } from "../data.ts";

export interface EvacuationManifest {
  study: "evacuation";
  tileswarm: string;
  /** Null for a report from the page. */
  command: string | null;
  runs: number;
}

/** Of a figure, over the `n` runs that gave it a value. */
export interface Spread {
  n: number;
  mean: number | null;
  sd: number | null;
  min: number | null;
  p50: number | null;
  p95: number | null;
  max: number | null;
}

export interface Run {
  seed: number;
  time: number | null;
  /** Why it ended or failed; empty if it reached its last tick. */
  outcome: string;
  warning: string;
  failed: boolean;
}

/** The mean over the runs on squares of side `cell`, row by row. */
export interface MeanMap {
  cell: number;
  columns: number;
  rows: number;
  hundredths: number[];
}

/** The first run at tick 0. Positions are the world's. */
export interface Start {
  map: PackedMap;
  cell: number;
  labels: { text: string; at: Point }[];
  /** Of a large crowd, an even sample. */
  people: Point[];
  places: Record<string, Record<string, number | null>>;
  metrics: Record<string, number | null>;
}

export interface Variant {
  model: Model;
  scenario: Record<string, unknown>;
  /** Null if the first run could not start. */
  start: Start | null;
  warnings: string[];
  runs: Run[];
  metrics: Record<string, Spread>;
  places: Record<string, Record<string, Spread>>;
  inside: [seconds: number, mean: number, least: number, most: number][];
  maps: Record<string, MeanMap>;
}

export interface EvacuationResults {
  variants: Variant[];
  /** The second's time less the first's, seed by seed. */
  difference?: Estimate;
}
