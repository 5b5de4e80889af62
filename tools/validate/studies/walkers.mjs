// The lecture's further walkers, and its three scales of crowd on the same plans.
import { pairs, range } from "d3";
import { exit, floorOf, run, start, within } from "../crowd/plans.mjs";
import { above, below, exactly, finding, mean, near } from "../lab.mjs";

/** 200 people in a room of 15 m, with a door of 1.2 m in a wall 2 m thick. */
const ROOM = {
  floor: floorOf([0, 0, 15, 15], [15, 7, 2, 1.2]),
  areas: [start("room", [0, 0, 15, 15], { count: 200 }), exit("out", [16.5, 7, 0.5, 1.2])],
};

/** A hall 40 m by 10 m that is open at one end, at a quarter of the greatest density. */
const HALL = {
  floor: floorOf([0, 0, 41, 10]),
  areas: [start("hall", [0, 0, 40, 10], { count: 540 }), exit("out", [40, 0, 1, 10])],
};

const timeFor = (log, people) => log.find((row) => row.arrived >= people)?.time;

function* scalesOn(lab, name, map, people, map_cell, expected) {
  const fluid = lab.log({ model: "continuum", map, map_cell }, 1);
  const time = timeFor(fluid, 0.9 * people);
  yield finding(`${name}, continuum: 90% out, s`, exactly(time), expected.fluid);
  for (const [what, settings, expectation] of [
    ["mesoscopic, linear", { walker: "mesoscopic", speed_curve: "linear" }, expected.linear],
    ["mesoscopic, Weidmann", { walker: "mesoscopic" }, expected.weidmann],
    ["time-gap", {}],
  ]) {
    const runs = range(1, 4).map((seed) => ({
      time: timeFor(run(lab, map, { ...settings, map_cell, seed }).log, 0.9 * people),
    }));
    yield finding(`${name}, ${what}: 90% out, s`, mean(runs, "time"), expectation);
  }
}

/** The fluid's times follow from its greatest flow at the door, and its own flow in the hall. */
export function* scales(lab) {
  const weidmann = above(Math.round(180 / (1.22 * 1.2)));
  const linear = within(0.2, 86);
  yield* scalesOn(lab, "Room", ROOM, 200, 0.2, { fluid: near(83, 4), linear, weidmann });
  yield* scalesOn(lab, "Hall", HALL, 540, 0.5, { fluid: near(35.8, 1), linear: near(35.8, 3.6) });
}

export function* lanes(lab) {
  const [[, runs]] = lab.sweep("lanes", "crowd-predictive", { vary: ["agents", [120]], runs: 4 });
  yield finding("Predictive: lane order", mean(runs, "steady_lane_order"), above(0.5));
}

export function* convention(lab) {
  const [[, runs]] = lab.sweep("game", "crowd-lanes", {
    vary: ["agents", [50]],
    runs: 12,
    set: { walker: "game", ticks: 4800 },
  });
  const sides = runs.map((each) => ({
    agreed: Math.abs(each.keeps_right),
    right: +(each.keeps_right > 0),
  }));
  yield finding("Game: agreement on a side after 4 minutes", mean(sides, "agreed"), above(0.9));
  yield finding("Game: share of runs that keep right", mean(sides, "right"), near(0.5, 0.4));
}

export function* patience(lab) {
  const plan = { vary: ["safe_time", [2000, 400, 100]], runs: 16, set: { ticks: 4000 } };
  const results = lab.sweep("patience", "crowd-patience", plan);
  let [pushing, flow] = [];
  for (const [time, runs] of results) {
    const round = ({ mean }) => Number(mean.toFixed(2));
    const [share, rate] = [mean(runs, "impatient"), mean(runs, "mean_flow")];
    yield finding(
      `Safe time ${time} s: impatient at 40 s`,
      share,
      pushing && above(round(pushing)),
    );
    yield finding(`Safe time ${time} s: flow, 1/s`, rate, flow && below(round(flow)));
    [pushing, flow] = [share, rate];
  }
  const [calm, rushed] = [results[0], results.at(-1)].map(([, runs]) => mean(runs, "mean_flow"));
  const margin = Math.hypot(calm.high - calm.mean, rushed.high - rushed.mean);
  const surely = exactly(calm.mean - rushed.mean - margin);
  yield finding("The fall in flow, less its 95% margin, 1/s", surely, above(0));
}

/** The directions in which walkers pass the door, in order. */
function passages(walks, middle) {
  const passes = walks.flatMap((walk) =>
    pairs(walk.filter(({ x }) => Math.abs(x - middle) > 0.5))
      .filter(([a, b]) => a.x < middle !== b.x < middle)
      .map(([, { time, x }]) => ({ time, rightwards: x > middle })),
  );
  return passes.sort((a, b) => a.time - b.time).map(({ rightwards }) => rightwards);
}

/** If each passage went either way at random, a burst would hold two. */
export function* bursts(lab) {
  const runs = range(1, 4).map((seed) => {
    const ways = passages(lab.walks("crowd-two-way-door", seed, 25), 8.2);
    const turns = pairs(ways).filter(([a, b]) => a !== b).length;
    return { turns, burst: ways.length / (turns + 1) };
  });
  yield finding("Two-way door: people in a burst", mean(runs, "burst"), above(4));
  yield finding("Two-way door: changes of direction in 2 minutes", mean(runs, "turns"), above(2));
}
