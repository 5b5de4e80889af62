// Flows through openings of several widths: against measured gates and a corner, and the design codes.
import * as d3 from "d3";
import { meanOf } from "../../paper/statistics.mjs";
import { exactly, finding } from "../lab.mjs";
import {
  between,
  exit,
  floorOf,
  flowOf,
  line,
  run,
  seeds,
  source,
  start,
  timeOf,
  within,
} from "./plans.mjs";

/** People wait at 3 a square metre before a gate. Gives the flow from the 10% to the 90% passage. */
function flowThrough(lab, { width, depth, people, room }, settings) {
  const waiting = [-room / 2, 0, room, Math.ceil((10 * people) / 3 / room) / 10];
  const beyond = [-room / 2, -depth - 2, room, 2];
  const map = {
    floor: floorOf(waiting, [-width / 2, -depth, width, depth], beyond),
    areas: [
      start("waiting", waiting, { count: people }),
      exit("out", [...beyond.slice(0, 3), 0.5]),
    ],
  };
  const { log } = run(lab, map, settings);
  return flowOf(log, "arrived", people, [0.1, 0.9]);
}

/** Jülich's Hermes gates, as tabulated in PedestrianDynamics/jupedsim-dakota-calibration. */
export function* gates(lab, count = 3) {
  for (const [width, measured, use] of [
    [3, 7.17, "test"],
    [3.6, 8.96, "test"],
    [4.4, 10.87, "test"],
    [2.4, 6.07, "fitted"],
    [5, 13.82, "fitted"],
  ]) {
    const gate = { width, depth: 1, people: 349, room: 20 };
    const flow = meanOf(seeds(count).map((seed) => flowThrough(lab, gate, { seed })));
    yield finding(`Gate of ${width} m, ${use}: flow, 1/s`, flow, within(0.15, measured));
  }
}

/** No width was measured here. The flow must grow with the width, and by no jump. */
export function* widths(lab, sizes = [0.8, 1, 1.2, 1.4, 1.6, 1.8, 2, 2.4, 3.2, 4, 5]) {
  let last;
  for (const width of sizes) {
    const people = Math.min(349, Math.round(100 * width));
    const flow = flowThrough(lab, { width, depth: 0.4, people, room: width > 2 ? 20 : 10 }) / width;
    const expected = last
      ? between(+(0.9 * last).toFixed(2), +(1.2 * last).toFixed(2))
      : between(1.6, 2.1);
    yield finding(`Opening of ${width} m: flow, 1/(m s)`, exactly(flow), expected);
    last = flow;
  }
}

/** Closing up is for wide gates, and must leave a door as it was fitted without it. */
export function* narrowDoor(lab) {
  const door = { width: 1.2, depth: 0.4, people: 120, room: 8 };
  const ratio = flowThrough(lab, door) / flowThrough(lab, door, { closing_up: 0 });
  yield finding(
    "Door of 1.2 m: flow over that without closing up",
    exactly(ratio),
    within(0.06, 1),
  );
}

/** In PedPy's corner experiment, of Forschungszentrum Jülich: those who enter in each 5 s. */
const ARRIVALS = [6, 16, 17, 16, 15, 17, 19, 14, 14, 3];

export function* corner(lab, count = 3) {
  const people = d3.sum(ARRIVALS);
  const sources = ARRIVALS.map((count, i) => {
    const [from, until] = [Math.max(5 * i, 3.3), Math.min(5 * i + 5, 46.3)];
    return source(`${i}`, [3.7, -2.8, 1, 2.6], { count, rate: count / (until - from), from });
  });
  const map = {
    floor: floorOf([-3, -3, 9, 3], [-3, -3, 3, 11]),
    areas: [
      ...sources,
      exit("out", [-3, 7.5, 3, 0.5]),
      line("in", [3, -3], [3, 0]),
      line("round", [-3, 2], [0, 2]),
      line("away", [-3, 3], [0, 3]),
    ],
  };
  const logs = seeds(count).map((seed) => run(lab, map, { seed }).log);
  const flow = (log) => flowOf(log, "line_2", people);
  const time = (log) =>
    d3.mean(seeds(people), (n) => timeOf(log, "line_3", n) - timeOf(log, "line_1", n));
  yield finding("Corner, fitted: flow, 1/s", meanOf(logs.map(flow)), within(0.15, 3.3));
  yield finding("Corner, fitted: time, s", meanOf(logs.map(time)), within(0.15, 6.9));
}

export function* codes(lab) {
  for (const width of [0.8, 1.6, 2.4, 4]) {
    for (const [code, margins] of [
      ["imo", 0],
      ["sfpe", 0.3],
    ]) {
      const door = { width, depth: 0.2, people: Math.round(50 * width), room: 10 };
      const share = flowThrough(lab, door, { code }) / (1.3 * (width - margins));
      yield finding(
        `${code}, door of ${width} m: share of the code's flow`,
        exactly(share),
        between(0.8, 1),
      );
    }
  }
}
