/** What is kept of a run, and how runs differ. */

import { bisector, range, sort } from "d3";
import type { Intervention, Model, SentFile, Value, Values } from "../protocol.ts";
import type { History } from "../state.ts";

/** The metrics at one tick. */
export interface Row {
  tick: number;
  value(name: string): number | null;
}

export interface Run {
  number: number;
  preset: string | null;
  model: Model;
  tickSeconds: number;
  /** Tells apart two maps of one name. */
  mapPrint: string;
  /** The parameters at its first tick, and at its last. */
  start: Values;
  end: Values;
  marks: Intervention[];
  history: History;
  /** The last moment that was seen. */
  latest: Row | undefined;
  /** The tick that was shown, and the last that was reached. */
  tick: number;
  lastTick: number;
  outcome: string | null;
  /** The last run of its model before it, as that ended. A branch's is the one that it left. */
  parent?: Pick<Run, "number" | "preset" | "mapPrint" | "start" | "end">;
  /** The run that it branched off from, and where. */
  origin?: { number: number; tick: number };
  /** All that it takes to go back to it. */
  recording?: SentFile;
  /** Whether its curves are drawn. */
  drawn: boolean;
}

const LONGEST_VALUE = 24;

/** Four characters that differ for different texts, almost always. */
export function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36).padStart(4, "0").slice(-4);
}

/** Up to `most` rows of a history, evenly spread, and the rows `besides`. */
export function rowsOf(history: History, most: number, ...besides: (Row | undefined)[]): Row[] {
  const { ticks, metrics } = history;
  // Powers of two keep the same rows from one drawing to the next, so that lines do not shimmer.
  const stride = 2 ** Math.ceil(Math.log2(Math.max(1, ticks.length / most)));
  const rows = range(0, ticks.length, stride).map(
    (i): Row => ({ tick: ticks[i] ?? 0, value: (name) => metrics.get(name)?.[i] ?? null }),
  );
  for (const row of besides) {
    if (row && !rows.some(({ tick }) => tick === row.tick))
      rows.splice(bisector(({ tick }: Row) => tick).left(rows, row.tick), 0, row);
  }
  return rows;
}

/** The last row that is known. */
export function finalRow({ history, latest }: Run): Row | undefined {
  const last = history.ticks.length - 1;
  const tick = history.ticks[last];
  if (tick === undefined || (latest && latest.tick >= tick)) return latest;
  return { tick, value: (name) => history.metrics.get(name)?.[last] ?? null };
}

function valueText(value: Value | undefined): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  const text = `${value ?? ""}`;
  if (text.length <= LONGEST_VALUE) return text || "none";
  return `${text.slice(0, LONGEST_VALUE - 8)}… (${fingerprint(text)})`;
}

/** An imported town borrows the preset `town`, and goes by the name of its map. */
export function nameOf({ preset, model, start }: Run): string {
  return preset === "town" ? `${start.map}`.replace(/^.*\//, "") : (preset ?? model.model);
}

/** A parameter's value in a run, such as "2", or "2 → 3" if it was changed on the way. */
export function settingOf(run: Run, name: string, among: Run[]): string {
  const [start, end] = [valueText(run.start[name]), valueText(run.end[name])];
  const hasNamesake = (other: Run) =>
    other.start.map === run.start.map &&
    other.start.arity === run.start.arity &&
    other.start.seed === run.start.seed &&
    other.mapPrint !== run.mapPrint;
  if (name === "map" && among.some(hasNamesake)) return `${start} (${run.mapPrint})`;
  return start === end ? start : `${start} → ${end}`;
}

/** The parameters that are not the same all through these runs of one model. */
export function differing(runs: Run[]): string[] {
  const varies = (name: string) =>
    runs.some((run) => run.start[name] !== run.end[name]) ||
    new Set(runs.map((run) => settingOf(run, name, runs))).size > 1;
  // The page runs until it is told to stop, whatever `ticks` says.
  const names = runs[0]?.model.parameters.map(({ name }) => name) ?? [];
  return names.filter((name) => name !== "ticks" && varies(name));
}

function droppedInto({ marks }: Run): string[] {
  const dropped = marks.filter(({ text }) => text.startsWith("dropped")).length;
  // The server lists only the latest hundred marks.
  const count = `${dropped}${marks.length >= 100 ? " or more" : ""}`;
  return dropped ? [`${count} dropped`] : [];
}

/** What else sets a run apart: where it branched off, and agents dropped into it. */
export function remarksOn(run: Run): string[] {
  const { origin } = run;
  const left = origin ? [`left run ${origin.number} at tick ${origin.tick}`] : [];
  return [...left, ...droppedInto(run)];
}

const briefly = (value: Value | undefined) =>
  valueText(typeof value === "number" && !Number.isInteger(value) ? +value.toPrecision(5) : value);

/** How a run differs from its parent. What was changed during the run comes first. */
export function changesIn(run: Run): string[] {
  // Another preset's name says more than its parameters.
  const isKin = run.parent && (run.preset === null || run.preset === run.parent.preset);
  const parent = isKin ? run.parent : undefined;
  const change = (name: string): string | undefined => {
    const [start, end] = [run.start[name], run.end[name]];
    const before = parent ? parent.end[name] : start;
    if (before !== end) return `${briefly(before)} → ${briefly(end)}`;
    if (!parent || parent.start[name] === start) return undefined;
    return start === end ? `${briefly(end)} from the start` : `${briefly(start)} → ${briefly(end)}`;
  };
  const names = run.model.parameters.map(({ name }) => name).filter((name) => name !== "ticks");
  const changes = sort(names, (name) => run.start[name] === run.end[name]).flatMap((name) => {
    const text = change(name);
    return text ? `${name.replaceAll("_", " ")} ${text}` : [];
  });
  const isRedrawn = parent && parent.mapPrint !== run.mapPrint && changes.length === 0;
  return [
    ...changes,
    ...(isRedrawn ? ["another map"] : []),
    ...droppedInto(run),
    ...(parent ? [] : [nameOf(run)]),
  ];
}
