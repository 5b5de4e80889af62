// Floor plans in metres, and runs on them.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { autoType, csvParse, groups, range } from "d3";

export const WALKERS = ["time-gap", "social-force", "contractile", "cellular"];

const pairs = (points) => points.map((point) => point.map((n) => +n.toFixed(6)).join(" ")).join();
const outline = (points) => `(${pairs([...points, points[0]])})`;
const corners = ([x, y, width, height]) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

/** A box is [x, y, width, height]. Boxes that touch make one floor. */
export const floorOf = (...boxes) =>
  `GEOMETRYCOLLECTION (${boxes.map((box) => `POLYGON (${outline(corners(box))})`)})`;

export function ringOf(inner, outer) {
  const circle = (radius) =>
    range(0, 2 * Math.PI - 0.01, Math.PI / 60).map((angle) => [
      radius * Math.cos(angle),
      radius * Math.sin(angle),
    ]);
  return `POLYGON (${outline(circle(outer))}, ${outline(circle(inner))})`;
}

const area =
  (role) =>
  (name, box, properties = {}) => ({
    name,
    role,
    shape: `POLYGON (${outline(corners(box))})`,
    ...properties,
  });
export const [start, source, exit, zone] = ["start", "source", "exit", "zone"].map(area);
export const line = (name, from, to) => ({
  name,
  role: "line",
  shape: `LINESTRING (${pairs([from, to])})`,
});

export const door = (name, from, to, properties = {}) => ({
  ...line(name, from, to),
  role: "door",
  ...properties,
});

export const between = (least, most) => ({
  text: `${least} to ${most}`,
  holds: (mean) => mean >= least && mean <= most,
});

export const within = (share, value) => ({
  text: `${value} ± ${100 * share}%`,
  holds: (mean) => Math.abs(mean / value - 1) <= share,
});

/**
 * Runs a plan once. Returns the printed result, with `log`, the metrics of each tick, and with
 * `walks`, each walker's rows of the trajectory, if that option is set, at `every` so many ticks.
 */
export function run(lab, map, settings = {}, { walks = false, every = 1 } = {}) {
  const [scenario, metrics, trajectory] = ["plan.json", "metrics.csv", "walks.csv"].map((name) =>
    join(lab.folder, name),
  );
  const values = { version: 3, model: "crowd", agents: 0, map_cell: 0.1, map, ...settings };
  writeFileSync(scenario, JSON.stringify(values));
  const args = ["run", scenario, "--threads", "1", "--metrics", metrics];
  if (walks) args.push("--trajectory", trajectory, "--trajectory-every", `${every}`);
  const result = JSON.parse(execFileSync(lab.program, args, { encoding: "utf8", stdio: "pipe" }));
  const rows = (file) => csvParse(readFileSync(file, "utf8"), autoType);
  return {
    ...result,
    log: rows(metrics),
    walks: walks && groups(rows(trajectory), (row) => row.id).map(([, walk]) => walk),
  };
}

/** When a count first reached `people`, in seconds. */
export const timeOf = (log, metric, people) => log.find((row) => row[metric] >= people)?.time;

/** The flow over a line between the passing of two shares of `people`. */
export function flowOf(log, metric, people, [from, to] = [0.3, 0.8]) {
  const [first, last] = [from, to].map((share) => Math.round(share * people));
  return (last - first) / (timeOf(log, metric, last) - timeOf(log, metric, first));
}

export const seeds = (count) => range(1, count + 1);
