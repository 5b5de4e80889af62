/** What server/study/folder/report.c embeds in the page. */

export type Value = number | boolean | string;
/** A map or another file, as a scenario holds it. */
export type FileContents = object;
export type Scenario = Record<string, Value | FileContents>;

export interface Parameter {
  key: string;
  unit: string | null;
}

export interface Metric {
  name: string;
  unit: string | null;
  help: string | null;
}

interface Manifest {
  tileswarm: string;
  command: string;
  scenario: Scenario;
  metrics: Metric[];
  runs: number;
}

export interface Axis extends Parameter {
  values?: Value[];
  range?: { count: number };
  maps?: Record<string, FileContents>;
}

export interface SweepManifest extends Manifest {
  study: "sweep";
  vary: Axis[];
  /** How many of the first axes change together. */
  cases?: number;
  paired?: true;
  seeds?: Axis;
}

export interface OptimizeManifest extends Manifest {
  study: "optimize";
  tune: (Parameter & { low: number; high: number })[];
  maximize?: string;
  /** The measured series, by metric, if that is the target. */
  fit?: { ticks: number[]; measured: Record<string, Row> };
  generations: number;
  population: number;
  judge: number;
}

export type AnyManifest = SweepManifest | OptimizeManifest;

/** Two numbers (runs and failures, or tick and time), then each metric's count, mean and margin. */
export type Row = (number | null)[];

/** The values shown of each axis, and their cells with the last axis changing fastest. */
export interface GridData<Cell> {
  values: Value[][];
  cells: Cell[];
}

export interface SweepResults {
  failed: number;
  summary: GridData<Row>;
  series: GridData<Row[]>;
  /** The first of each cell of the summary. */
  seeds: number[];
  /** For each cell of the summary, by metric. */
  sd: Row[];
  p95?: Row[];
  /** By metric, whether any run ended below 0. */
  negative: boolean[];
  /** The first few failed rows of runs.csv. */
  failures: string[];
}

export interface Estimate {
  n: number;
  mean: number | null;
  low: number | null;
  high: number | null;
}

export interface Verdict extends Estimate {
  parameters: Record<string, number>;
}

export interface OptimizeResults {
  metric: string;
  runs: number;
  failed: number;
  best: Verdict;
  /** `difference` is the best's value less this one's, seed by seed. */
  midrange: Verdict & { difference: Estimate };
  original: Verdict & { difference: Estimate };
  /** Of the search: generation, number, the tuned values, count and mean. */
  candidates: Row[];
  /** By fitted metric, the mean and deviation of the judged runs at each tick of the series. */
  curves?: Record<"best" | "original", Record<string, Row[]>>;
}

export function embedded<Data>(id: string): Data {
  return JSON.parse(document.getElementById(id)?.textContent ?? "null");
}

/** `floor` is the least that the metric can be, at which its interval is cut. */
export function estimateIn(row: Row | undefined, metric: number, floor = -Infinity): Estimate {
  const [n, mean = null, margin = null] = row?.slice(2 + 3 * metric) ?? [];
  const bounded = mean !== null && margin !== null;
  return {
    n: n ?? 0,
    mean,
    low: bounded ? Math.max(mean - margin, floor) : null,
    high: bounded ? mean + margin : null,
  };
}
