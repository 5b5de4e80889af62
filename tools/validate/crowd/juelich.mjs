// Experiments of Forschungszentrum Jülich, as PedPy's demo data holds them. The bottleneck series is
// doi:10.34735/ped.2018.1. docs/models/crowd-validation.md gives the method.
import * as d3 from "d3";
import { meanOf } from "../../paper/statistics.mjs";
import { finding, mean } from "../lab.mjs";
import {
  exit,
  floorOf,
  flowOf,
  line,
  run,
  seeds,
  start,
  timeOf,
  WALKERS,
  within,
} from "./plans.mjs";

const MARGINS = { flow: 0.15, time: 0.15, density: 0.25, speed: 0.25 };

const bottleneck = {
  people: 75,
  map: {
    floor: floorOf([-2.8, 0, 5.6, 6.7], [-0.25, -1.1, 0.5, 1.1], [-2.8, -3.1, 5.6, 2]),
    areas: [
      start("pen", [-2.8, 0, 5.6, 5], { count: 75 }),
      exit("out", [-2.8, -3.1, 5.6, 0.5]),
      line("door", [-0.4, 0], [0.4, 0]),
    ],
  },
  measure: ({ log }) => ({
    flow: flowOf(log, "line_1", 75, [1 / 75, 1]),
    time: timeOf(log, "line_1", 75),
  }),
};

/** A corridor 1.8 m wide between an entrance and an exit, measured from y = 0 to y = -2. */
function corridor(people, entrance, door) {
  const depth = Math.ceil(people / 3 / 6 / 0.1) * 0.1;
  const waiting = [-2.1, 8.5, 6, depth];
  const floor = floorOf(
    waiting,
    [0.9 - entrance / 2, 8, entrance, 0.5],
    [0, -4, 1.8, 12],
    [0.9 - door / 2, -4.3, door, 0.3],
    [-1.1, -6.5, 4, 2.2],
  );
  const areas = [
    start("waiting", waiting, { count: people }),
    exit("out", [-1.1, -6.5, 4, 0.5]),
    line("in", [0, 0], [1.8, 0]),
    line("through", [0, -2], [1.8, -2]),
  ];
  const measure = ({ log }) => {
    const steady = log.filter((row) => row.line_1 >= 0.3 * people && row.line_1 < 0.8 * people);
    const inside = d3.mean(steady, (row) => row.line_1 - row.line_2);
    const [first, last] = [steady[0], steady.at(-1)];
    const passed = (last.line_1 - first.line_1 + last.line_2 - first.line_2) / 2;
    return {
      density: inside / 3.6,
      speed: (2 * passed) / (last.time - first.time) / inside,
      flow: flowOf(log, "line_1", people),
    };
  };
  return { people, map: { floor, areas }, measure };
}

export const EXPERIMENTS = [
  { name: "040_c_56_h-", fitted: true, ...bottleneck, measured: { flow: 1.15, time: 65 } },
  ...[
    ["uo-050-180-180", false, [61, 0.5, 1.8], { density: 0.49, speed: 1.31, flow: 1.18 }],
    ["uo-180-180-180", true, [220, 1.8, 1.8], { density: 1.63, speed: 0.97, flow: 2.84 }],
    ["uo-180-180-120", true, [170, 1.8, 1.2], { density: 2.1, speed: 0.62, flow: 2.33 }],
    ["uo-180-180-070", true, [148, 1.8, 0.7], { density: 3.08, speed: 0.29, flow: 1.64 }],
  ].map(([name, fitted, plan, measured]) => ({ name, fitted, ...corridor(...plan), measured })),
];

/** Only the default walker is held to the margins. The papers' rules are reported beside it. */
function compared(walker, what, quantity, estimate, measured) {
  const error = Math.round(100 * (estimate.mean / measured - 1));
  const title = `${walker}, ${what}: ${quantity} (${error > 0 ? "+" : ""}${error}%)`;
  const beside = { text: `measured ${measured}`, holds: () => true };
  return finding(
    title,
    estimate,
    walker === WALKERS[0] ? within(MARGINS[quantity], measured) : beside,
  );
}

export function* juelich(lab, walkers = WALKERS, count = 3) {
  for (const walker of walkers) {
    for (const { name, fitted, map, measure, measured } of EXPERIMENTS) {
      const runs = seeds(count).map((seed) =>
        measure(run(lab, map, { walker, seed, map_cell: 0.05 })),
      );
      const what = `${name}, ${fitted && walker === WALKERS[0] ? "fitted" : "test"}`;
      for (const [quantity, value] of Object.entries(measured)) {
        yield compared(walker, what, quantity, meanOf(runs.map((one) => one[quantity])), value);
      }
    }
    // Two streams at 1 a square metre in a ring 4 m wide, over the second half of a minute.
    const half = walker === "social-force" ? 3000 : 600;
    const set = { agents: 176, opposing: 0.5, ticks: 2 * half, average_from: half };
    const plan = { vary: ["walker", [walker]], runs: count, set };
    const [[, runs]] = lab.sweep(`counterflow-${walker}`, "crowd-ring", plan);
    yield compared(
      walker,
      `bi_corr_400_b_03, ${walker === WALKERS[0] ? "fitted" : "test"}`,
      "speed",
      mean(runs, "steady_speed"),
      1.01,
    );
  }
}
