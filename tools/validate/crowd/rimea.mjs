// The tests of the RiMEA guideline, for the default walker. Those on stairs are in stairs.mjs.
// The plans follow JuPedSim's public versions.
// docs/models/crowd-validation.md says which bounds are ours.
import * as d3 from "d3";
import { meanOf } from "../../paper/statistics.mjs";
import { above, below, finding, near } from "../lab.mjs";
import { weidmann } from "../weidmann.mjs";
import {
  between,
  exit,
  floorOf,
  flowOf,
  line,
  ringOf,
  run,
  start,
  timeOf,
  within,
} from "./plans.mjs";
import { alongFlight, parameters, queueAtStairs, shortOrLevel } from "./stairs.mjs";

/** Weidmann's adults. A `profile` in the settings takes their place. */
const ADULTS = { speed: 1.34, speed_sd: 0.26 };
const TICK = 0.05;

export function check(what, value, expected) {
  const met = Number.isFinite(value) && expected.holds(value);
  return { met, row: finding(`${met ? "pass" : "FAIL"}: ${what}`, meanOf([value]), expected).row };
}

/** The seconds that one walker takes between two lines `length` apart, in a corridor 2 m wide. */
export function timeAlong(lab, length, settings) {
  const areas = [
    start("start", [-3, 0.5, 1, 1], { count: 1 }),
    exit("end", [length + 1, 0, 1, 2]),
    line("from", [0, 0], [0, 2]),
    line("to", [length, 0], [length, 2]),
  ];
  const { log } = run(lab, { floor: floorOf([-3, 0, length + 5, 2]), areas }, settings);
  return timeOf(log, "line_2", 1) - timeOf(log, "line_1", 1);
}

function* corridor(lab, set) {
  yield check("40 m at 1.33 m/s, s", timeAlong(lab, 40, { ...set, speed: 1.33 }), between(26, 34));
}

export function speedInRing(lab, map, settings) {
  const circling = { goal: "circle", opposing: 0, ticks: 800, average_from: 400 };
  return run(lab, map, { ...circling, ...settings }).metrics.steady_speed;
}

/** A ring 4 m wide stands for the guideline's corridor of 1 km. */
function* speedByDensity(lab, set) {
  let before = Number.POSITIVE_INFINITY;
  for (const density of [0.5, 1, 2, 3, 4, 5, 6]) {
    const agents = Math.round(density * Math.PI * (9 ** 2 - 5 ** 2));
    const speed = speedInRing(lab, { floor: ringOf(5, 9) }, { ...set, agents });
    const { text, holds } = near(+Math.max(weidmann(density), 0).toFixed(2), 0.15);
    const slower = speed < before;
    yield check(`speed at ${density}/m², m/s`, speed, {
      text: `${text}, and falling`,
      holds: (value) => slower && holds(value),
    });
    before = speed;
  }
}

function* delays(lab, set) {
  const room = start("room", [0, 0, 8, 5], { count: 10, delay: 55, delay_spread: 45 / 55 });
  const map = {
    floor: floorOf([0, 0, 8, 5], [8, 2, 1, 1]),
    areas: [room, exit("door", [8.5, 2, 0.5, 1])],
  };
  const { walks } = run(lab, map, set, { walks: true });
  const setOff = walks.map((walk) => walk.find(({ x, y }) => x !== walk[0].x || y !== walk[0].y));
  const late = d3.max(setOff, (row) => Math.abs(row.time - row.start_time));
  yield check("the most that a first step is off its time, s", late, below(0.101));
  const inRange = setOff.filter((row) => row.start_time >= 10 && row.start_time <= 100);
  yield check(
    "different times from 10 to 100 s",
    new Set(inRange.map((row) => row.start_time)).size,
    near(10, 0),
  );
}

function* corner(lab, set) {
  const map = {
    floor: floorOf([0, 0, 12, 2], [10, 0, 2, 12]),
    areas: [start("start", [0, 0, 6, 2], { count: 20 }), exit("end", [10, 11.5, 2, 0.5])],
  };
  const { walks, metrics } = run(lab, map, set, { walks: true });
  const inWall = walks.flat().filter(({ x, y }) => x < 10 && y > 2);
  yield check("walkers who get round", metrics.arrived, near(20, 0));
  yield check("positions inside the corner's wall", inWall.length, near(0, 0));
}

const SPEED_BY_AGE = { 20: 1.62, 30: 1.54, 40: 1.48, 50: 1.41, 60: 1.27, 70: 1.07 };

/** Fifty people, each with room to walk freely. */
function* ages(lab, set) {
  const groups = Object.entries(SPEED_BY_AGE).map(([age, speed]) => ({
    age,
    speed,
    count: age < 60 ? 10 : 5,
  }));
  const people = groups.flatMap((group) => Array(group.count).fill(group));
  const areas = people.map(({ speed }, i) =>
    start(`${i}`, [0.5, 2 * i + 0.5, 1, 1], { count: 1, speed, speed_sd: 0.02 }),
  );
  areas.push(exit("end", [14, 0, 1, 100]));
  const { walks } = run(lab, { floor: floorOf([0, 0, 15, 100]), areas }, set, { walks: true });
  for (const group of groups) {
    const own = walks.filter(([{ id }]) => people[id] === group);
    const speed = d3.mean(own, (walk) => (walk[120].x - walk[40].x) / (80 * TICK));
    yield check(`speed at age ${group.age}, m/s`, speed, within(0.03, group.speed));
  }
}

/** A room with a door 1 m wide at each [x, side], where side 0 is y = 0 and side 1 is y = 20. */
function hall(doors, occupied = [0, 0, 30, 20]) {
  return {
    floor: floorOf([0, 0, 30, 20], ...doors.map(([x, side]) => [x, side ? 20 : -1, 1, 1])),
    areas: [
      start("hall", occupied, { count: 1000 }),
      ...doors.map(([x, side], i) => exit(`door ${i + 1}`, [x, side ? 20.5 : -1, 1, 0.5])),
    ],
  };
}

function* fourExits(lab, set) {
  const doors = [0, 1].flatMap((side) => [7, 22].map((x) => [x, side]));
  const [four, two] = [doors, doors.slice(2)].map(
    (open) => run(lab, hall(open), { ...ADULTS, ...set }).metrics.evacuation_time,
  );
  yield check(`time with two exits over ${four} s with four`, two / four, between(1.8, 2.2));
}

/** Twelve rooms on a corridor. The main exit is nearer to all of them. */
function* assignedExits(lab, set) {
  const rooms = d3.range(12).map((i) => ({
    x: 3 * (i % 6),
    north: i < 6,
    count: i === 2 ? 1 : 2,
    exit: i % 6 < 4 ? "main" : "secondary",
  }));
  const box = ({ x, north }) => [x, north ? 1.4 : -5.2, 2.8, 5];
  const door = ({ x, north }) => [x + 1, north ? 1.2 : -0.2, 0.9, 0.2];
  const map = {
    floor: floorOf([-2, 0, 42, 1.2], ...rooms.map(box), ...rooms.map(door)),
    areas: [
      ...rooms.map((room, i) =>
        start(`room ${i + 1}`, box(room), { count: room.count, exit: room.exit }),
      ),
      exit("main", [-2, 0, 0.5, 1.2]),
      exit("secondary", [39.5, 0, 0.5, 1.2]),
    ],
  };
  const assigned = rooms.flatMap((room) => Array(room.count).fill(room.exit));
  const { walks } = run(lab, map, { ...ADULTS, ...set }, { walks: true });
  const taken = (walk) => (walk.at(-1).x < -1 ? "main" : walk.at(-1).x > 39 && "secondary");
  const right = walks.filter((walk) => taken(walk) === assigned[walk[0].id]);
  yield check("walkers who leave by their own exit", right.length, near(23, 0));
}

function* nearerExit(lab, set) {
  const doors = [23, 28].map((x) => [x, 1]);
  const { metrics } = run(lab, hall(doors, [0, 0, 18, 20]), { ...ADULTS, ...set });
  yield check("of 1,000, those who take the farther exit", metrics.exit_2, between(1, 499));
}

/** Two rooms, joined by a corridor 5 m long, and a way out as wide as that. */
function twoRooms(width) {
  const y = 5 - width / 2;
  return {
    floor: floorOf([0, 0, 10, 10], [10, y, 5, width], [15, 0, 10, 10], [25, y, 0.4, width]),
    areas: [
      start("first room", [0, 0, 5, 10], { count: 150 }),
      exit("out", [25.2, y, 0.2, width]),
      line("corridor", [10, y], [10, y + width]),
    ],
  };
}

/** The guideline counts a jam where 4 people a square metre stand for over a tenth of the time. */
function jammedShare({ walks }, isThere) {
  const jammed = walks.flat().filter((row) => row.crowding > 4 && isThere(row));
  const samples = (rows) => new Set(rows.map((row) => row.tick)).size;
  return samples(jammed) / samples(walks.flat());
}

function* bottlenecks(lab, set) {
  const runs = [0.8, 1, 1.2].map((width) =>
    run(lab, twoRooms(width), { ...ADULTS, ...set }, { walks: width === 1, every: 20 }),
  );
  yield check(
    "share of the time with a jam in the first room",
    jammedShare(runs[1], ({ x }) => x < 10),
    above(0.1),
  );
  yield check(
    "and in the second",
    jammedShare(runs[1], ({ x }) => x > 15),
    below(0.1),
  );
  const [narrow, middle, wide] = runs.map(({ log }) => flowOf(log, "line_1", 150));
  yield check("flow at 1 m over flow at 0.8 m", middle / narrow, above(1));
  yield check("flow at 1.2 m over flow at 1 m", wide / middle, above(1));
}

/** The straight ways are as long as the inside and the outside of the corner. */
function* largeCorner(lab, set) {
  const crowd = start("start", [0, 0, 6, 30], { count: 500 });
  const time = (boxes, end) =>
    run(
      lab,
      { floor: floorOf(...boxes), areas: [crowd, exit("end", end)] },
      { ...set, map_cell: 0.25 },
    ).metrics.evacuation_time;
  const straight = (length) => time([[0, 0, 6, length + 0.5]], [0, length, 6, 0.5]);
  const round = time(
    [
      [0, 0, 6, 40],
      [0, 34, 26.5, 6],
    ],
    [26, 34, 0.5, 6],
  );
  yield check("time round the corner, s", round, between(straight(54), straight(66)));
}

/** By people a metre: the 10th and 90th percentiles of the guideline's measured speeds. */
const SINGLE_FILE = [
  [0.5, 0.708, 1.389],
  [0.7, 0.598, 1.305],
  [0.9, 0.448, 1.101],
  [1.1, 0.316, 0.84],
  [1.3, 0.187, 0.608],
  [1.5, 0.112, 0.485],
  [1.9, 0.048, 0.314],
  [2.3, 0.027, 0.239],
];

function* singleFile(lab, set) {
  // In a tighter ring the one ahead is off to the side, which a straight file would not be.
  const length = 50;
  const radius = length / (2 * Math.PI);
  for (const [density, least, most] of SINGLE_FILE) {
    const count = Math.round(density * length);
    const areas = d3.range(count).map((i) => {
      const [x, y] = [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * i) / count));
      return start(`${i}`, [x - 0.04, y - 0.04, 0.08, 0.08], { count: 1 });
    });
    const map = { floor: ringOf(radius - 0.25, radius + 0.25), areas };
    const speed = speedInRing(lab, map, { ...set, map_cell: 0.05, ticks: 300, average_from: 150 });
    yield check(`speed in single file at ${density}/m, m/s`, speed, between(least, most));
  }
}

const checked = (test) =>
  function* (lab, set) {
    for (const figure of test(lab, set)) yield check(...figure);
  };

export const TESTS = {
  1: corridor,
  2: checked(alongFlight("up", 0.7)),
  3: checked(alongFlight("down", 0.8)),
  4: speedByDensity,
  5: delays,
  6: corner,
  7: ages,
  8: checked(parameters),
  9: fourExits,
  10: assignedExits,
  11: nearerExit,
  12: bottlenecks,
  13: checked(queueAtStairs),
  14: checked(shortOrLevel),
  15: largeCorner,
  16: singleFile,
};

export function* rimea(lab, numbers = Object.keys(TESTS), set = {}) {
  for (const number of numbers) {
    for (const { met, row } of TESTS[number](lab, set)) {
      yield { met, row: row.replace("| ", `| Test ${number}, `) };
    }
  }
}
