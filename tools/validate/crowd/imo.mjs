// The twelve tests of IMO MSC.1/Circ.1533, for the default walker. Several are RiMEA's with other
// people. docs/models/crowd-validation.md says which bounds are ours.
import * as d3 from "d3";
import { above, below, near } from "../lab.mjs";
import { flight, storey } from "./buildings.mjs";
import {
  between,
  exit,
  floorOf,
  flowOf,
  line,
  ringOf,
  run,
  start,
  within,
  zone,
} from "./plans.mjs";
import { check, TESTS as RIMEA, speedInRing, timeAlong } from "./rimea.mjs";

/** Males of 30 to 50, whom the circular names for most tests. */
const MEN = { profile: "imo-middle-male" };

function* corridor(lab) {
  yield check("40 m at 1 m/s, s", timeAlong(lab, 40, { speed: 1 }), within(0.01, 40));
}

/** A room of 8 by 5 m, a corridor of 12 m and a flight, both 2 m wide. It falls if `rise` does. */
function toStairs(people, length, rise) {
  const end = 20 + length;
  const across = (name, x) => line(name, [x, 1.5], [x, 3.5]);
  const before = [across("door", 8.5), across("on", 20), zone("foot", [17, 1.5, 3, 2])];
  return {
    storeys: [
      storey(
        "from",
        0,
        [
          [0, 0, 8, 5],
          [8, 1.5, 12, 2],
        ],
        start("room", [0, 0, 8, 5], people),
        ...before,
      ),
      storey(
        "to",
        rise,
        [[end, 1.5, 3, 2]],
        across("off", end),
        exit("out", [end + 2.5, 1.5, 0.5, 2]),
      ),
    ],
    stairs: [
      rise > 0
        ? flight("flight", "from", "to", [20, end], 1.5, 2)
        : flight("flight", "to", "from", [end, 20], 1.5, 2),
    ],
  };
}

const stairs = (rise) =>
  function* (lab) {
    const one = { count: 1, speed: 1, speed_up: 1, speed_down: 1 };
    const { on, off } = run(lab, toStairs(one, 8, rise)).places;
    yield check("10 m along a stair at 1 m/s, s", off.first - on.first, within(0.03, 10));
  };

function* exitFlow(lab) {
  const map = {
    floor: floorOf([0, 0, 8, 5], [8, 2, 1, 1]),
    areas: [start("room", [0, 0, 8, 5], { count: 100 }), exit("out", [8.6, 2, 0.4, 1])],
  };
  const { flow } = run(lab, map, { ...MEN, code: "imo" }).places.out;
  yield check("flow through 1 m with code=imo, 1/s", flow, between(1, 1.33));
}

/** Fifty men, each with room to walk freely. */
function* speeds(lab) {
  const starts = d3.range(50).map((i) => start(`${i}`, [0.5, 2 * i + 0.5, 1, 1], { count: 1 }));
  const map = { floor: floorOf([0, 0, 15, 100]), areas: [...starts, exit("end", [14, 0, 1, 100])] };
  const { walks } = run(lab, map, { ...MEN, ticks: 120 }, { walks: true, every: 40 });
  const found = walks.map((walk) => (walk[3].x - walk[1].x) / 4);
  yield check("the lowest speed, m/s", d3.min(found), between(0.96, 1.05));
  yield check("the highest speed, m/s", d3.max(found), between(1.54, 1.62));
  yield check("the mean speed, m/s", d3.mean(found), near(1.295, 0.06));
}

/** Two rooms of 10 m, joined by a corridor of 10 by 2 m. A hundred cross from the first. */
export const twoWays = (against) => ({
  floor: floorOf([0, 0, 10, 10], [10, 4, 10, 2], [20, 0, 10, 10]),
  areas: [
    start("first", [0.6, 0, 3.9, 10], { count: 100, exit: "east" }),
    start("second", [25.5, 0, 3.9, 10], { count: against, exit: "west" }),
    exit("east", [29.5, 0, 0.5, 10]),
    exit("west", [0, 0, 0.5, 10]),
  ],
});

function* counterflow(lab) {
  let before = 0;
  for (const against of [0, 10, 50, 100]) {
    const { places, metrics } = run(lab, twoWays(against), MEN);
    const time = places.east.people === 100 ? places.east.last : Number.NaN;
    yield check(`time against ${against}, s`, time, above(before));
    yield check(`peak density against ${against}, 1/m²`, metrics.peak_density, below(7));
    before = time;
  }
}

function* queueAtStairs(lab) {
  const { places, log } = run(lab, toStairs({ count: 150 }, 2.6, 1.5), MEN);
  const [door, foot] = ["line_1", "line_2"].map((name) => flowOf(log, name, 150, [0.05, 0.5]));
  yield check("seconds in the jam at the room's door, each", places.room.jam_time / 150, above(5));
  yield check("flow on to the stairs over flow out of the room", foot / door, below(1));
  yield check("peak density before the stairs, 1/m²", places.foot.peak / 6, above(2));
}

function* flowByDensity(lab) {
  const [moderate, dense] = [2, 4].map((density) => {
    const agents = Math.round(density * Math.PI * (7 ** 2 - 5 ** 2));
    return density * speedInRing(lab, { floor: ringOf(5, 7) }, { ...MEN, agents });
  });
  yield check("flow at 4/m² over flow at 2/m²", dense / moderate, below(1));
}

const asRimea = (number) => (lab) => RIMEA[number](lab, MEN);

const TESTS = {
  1: corridor,
  2: stairs(6),
  3: stairs(-6),
  4: exitFlow,
  5: asRimea(5),
  6: (lab) => RIMEA[6](lab, { speed: 1 }),
  7: speeds,
  8: counterflow,
  9: asRimea(9),
  10: asRimea(10),
  11: queueAtStairs,
  12: flowByDensity,
};

export function* imo(lab, numbers = Object.keys(TESTS)) {
  for (const number of numbers) {
    for (const { met, row } of TESTS[number](lab)) {
      yield { met, row: row.replace("| ", `| IMO test ${number}, `) };
    }
  }
}
