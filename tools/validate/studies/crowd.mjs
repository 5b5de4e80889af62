import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { meanOf } from "../../paper/statistics.mjs";
import { between, WALKERS } from "../crowd/plans.mjs";
import { above, finding, mean, near } from "../lab.mjs";
import { plot } from "../plot.mjs";
import { weidmann } from "../weidmann.mjs";

export { imo } from "../crowd/imo.mjs";
export { juelich } from "../crowd/juelich.mjs";
export { rimea } from "../crowd/rimea.mjs";
export { stairs } from "../crowd/stairs.mjs";
export { codes, corner, gates, narrowDoor, widths } from "../crowd/widths.mjs";

const ticksASecond = (walker) => (walker === "social-force" ? 100 : 20);

/** Writes a map that is all wall but for rectangles [x, y, width, height, letter]. */
function carve(lab, name, [width, height], rectangles) {
  const rows = Array.from({ length: height }, () => Array(width).fill("#"));
  for (const [x, y, across, down, letter] of rectangles) {
    for (const row of rows.slice(y, y + down)) row.fill(letter, x, x + across);
  }
  const file = join(lab.folder, `${name}.txt`);
  writeFileSync(file, rows.map((row) => `${row.join("")}\n`).join(""));
  return file;
}

/** A room of 20 m in cells of 0.1 m. Walkers leave 1 m beyond the door. */
export function* doors(lab) {
  for (const [width, agents] of [
    [1.2, 200],
    [2.7, 500],
    [3.2, 600],
  ]) {
    const cells = Math.round(10 * width);
    const map = carve(
      lab,
      `door-${cells}`,
      [202, 214],
      [
        [1, 1, 200, 200, "."],
        [101 - (cells >> 1), 201, cells, 1, "."],
        [1, 202, 200, 10, "."],
        [1, 212, 200, 1, "E"],
      ],
    );
    const set = { walker: "contractile", speed: 1.55, map, tile_cells: 50, start_distance: 1.3 };
    const [[, runs]] = lab.sweep(`door-${cells}`, "crowd", {
      vary: ["agents", [agents]],
      runs: 3,
      set,
    });
    const flow = meanOf(runs.map((run) => run.arrived / run.evacuation_time / width));
    yield finding(`Door of ${width} m, ${agents} people: flow, 1/(m s)`, flow, between(1.25, 2));
  }
}

/** The lane order can be negative, which `mean` does not expect. */
function laneOrder(runs) {
  const { n, mean, low, high } = meanOf(runs.map((run) => run.steady_lane_order + 1));
  return { n, mean: mean - 1, low: low - 1, high: high - 1 };
}

/** The first tick is the control. */
export function* lanes(lab) {
  const agents = 120; // the papers' rules jam at the preset's own number
  const first = { vary: ["ticks", [1]], runs: 40, set: { agents, average_from: 0 } };
  yield finding(
    "At the start: lane order",
    laneOrder(lab.sweep("mixed", "crowd-lanes", first)[0][1]),
    near(0, 0.1),
  );

  const expected = {
    "time-gap": above(0.4),
    "social-force": above(0.4),
    contractile: above(0.25),
    cellular: above(0.25),
  };
  for (const walker of WALKERS) {
    const minute = 60 * ticksASecond(walker);
    const plan = {
      vary: ["walker", [walker]],
      runs: 5,
      set: { agents, ticks: 2 * minute, average_from: minute },
    };
    const [[, runs]] = lab.sweep(`lanes-${walker}`, "crowd-lanes", plan);
    yield finding(`Second minute, ${walker}: lane order`, laneOrder(runs), expected[walker]);
  }
}

/** Faster is slower. Both ends of `speeds` are set against 1.5 m/s, run for run. */
export function* hurry(lab, speeds = [0.8, 1.5, 2, 3, 5], count = 6) {
  const results = new Map(
    lab.sweep("hurry", "crowd-bottleneck", { vary: ["speed", speeds], runs: count }),
  );
  for (const [speed, runs] of results) {
    yield finding(`Wanted speed ${speed} m/s: evacuation time, s`, mean(runs, "evacuation_time"));
  }
  for (const speed of [speeds[0], speeds.at(-1)]) {
    const ratios = results
      .get(speed)
      .map((run, i) => run.evacuation_time / results.get(1.5)[i].evacuation_time);
    yield finding(`Time at ${speed} m/s over time at 1.5 m/s`, meanOf(ratios), above(1.1));
  }
}

const RING_AREA = 176;
const DENSITIES = [0.25, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5];
const MOST_DENSITY = { "time-gap": 4.5, "social-force": 3.5, contractile: 4.5, cellular: 3.5 };

/** One stream in the ring, for 40 s, of which the second half counts. */
function speedsOf(lab, walker) {
  const densities = DENSITIES.filter((density) => density <= MOST_DENSITY[walker]);
  const vary = ["agents", densities.map((density) => density * RING_AREA)];
  const half = 20 * ticksASecond(walker);
  const set = { walker, ticks: 2 * half, average_from: half };
  return lab
    .sweep(`ring-${walker}`, "crowd-ring", { vary, runs: 3, set })
    .map(([, runs]) => ({ x: runs[0].density, ...mean(runs, "steady_speed") }));
}

export function* density(lab) {
  const curves = WALKERS.map((name) => ({ name, points: speedsOf(lab, name) }));
  for (const { name, points } of curves) {
    for (const point of points.filter(({ x }) => [1, 2, 3].includes(x))) {
      const beside = `Weidmann ${weidmann(point.x).toFixed(2)}`;
      yield finding(`${point.x}/m², ${name}: speed, m/s (${beside})`, point);
    }
  }
  const densities = Array.from({ length: 54 }, (_, i) => (i + 1) / 10);
  const reference = {
    name: "Weidmann",
    dashed: true,
    points: densities.map((x) => ({ x, mean: weidmann(x) })),
  };
  const labels = ["Density, people a square metre", "Speed, m/s"];
  writeFileSync(join(lab.folder, "speed-density.svg"), plot([...curves, reference], labels));
}
