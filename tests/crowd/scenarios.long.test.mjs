// Scenarios on a map's areas, routes that follow the queues, and what a run reports.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import * as d3 from "d3";
import {
  exit,
  floorOf,
  line,
  run,
  source,
  start,
  timeOf,
  WALKERS,
  zone,
} from "../../tools/validate/crowd/plans.mjs";
import { Lab } from "../../tools/validate/lab.mjs";
import { program, result, scratch } from "../support/program.mjs";

const labOf = (t) => new Lab(program, scratch(t), 1);
const assertNear = (value, wanted, margin) =>
  assert.ok(Math.abs(value - wanted) <= margin, `${value} is not ${wanted} ± ${margin}`);

/** A room 20 m by 10 m whose right wall is all exit. */
const room = (...areas) => ({
  floor: floorOf([0, 0, 20, 10]),
  areas: [...areas, exit("east", [19.5, 0, 0.5, 10])],
});

const firstRows = (t, map, settings) =>
  run(labOf(t), map, { ticks: 1, ...settings }, { walks: true }).walks.map(([first]) => first);

test("each start holds its own people, and two can share a room", (t) => {
  const people = firstRows(
    t,
    room(
      start("quick", [0, 0, 5, 5], { count: 30, speed: 1.6 }),
      start("slow", [0, 0, 5, 5], { count: 20, speed: 0.6 }),
      start("others", [10, 0, 5, 10], { count: 7 }),
    ),
  );
  const counts = d3.rollup(
    people,
    (some) => some.length,
    (one) => `${one.x < 5.1} ${one.wanted_speed}`,
  );
  assert.deepEqual(Object.fromEntries(counts), { "true 1.6": 30, "true 0.6": 20, "false 1.34": 7 });
  const gaps = d3.cross(people, people, (a, b) => (a === b ? 9 : Math.hypot(a.x - b.x, a.y - b.y)));
  assert.ok(d3.min(gaps) > 0.2);
});

test("speeds are normal and delays log-normal, with the mean and deviation asked for", (t) => {
  const spreads = { speed: 1.2, speed_sd: 0.2, delay: 30, delay_sd: 15 };
  const everyone = (properties) =>
    room(start("all", [0, 0, 19, 10], { count: 1000, ...properties }));
  for (const people of [firstRows(t, everyone(spreads)), firstRows(t, everyone(), spreads)]) {
    const [speeds, delays] = ["wanted_speed", "start_time"].map((key) =>
      people.map((one) => one[key]),
    );
    assertNear(d3.mean(speeds), 1.2, 0.02);
    assertNear(d3.deviation(speeds), 0.2, 0.02);
    assertNear(d3.mean(delays), 30, 1.5);
    assertNear(d3.deviation(delays), 15, 2);
    assertNear(d3.median(delays), 30 / Math.sqrt(1.25), 1.5);
  }
});

test("those who have not yet moved hold nobody up for good", (t) => {
  const map = {
    floor: floorOf([0, 0, 12, 1]),
    areas: [
      start("early", [0, 0, 3, 1], { count: 3 }),
      start("late", [5, 0, 2, 1], { count: 2, delay: 90 }),
      exit("end", [11.5, 0, 0.5, 1]),
    ],
  };
  for (const walker of WALKERS) {
    const { log, outcome } = run(labOf(t), map, { walker });
    assert.ok(timeOf(log, "arrived", 3) < 90 && timeOf(log, "arrived", 4) > 90, walker);
    assert.equal(outcome, "Everyone is out");
  }
});

test("a source keeps its rate and its hours, and the run waits for it", (t) => {
  const gate = line("gate", [10, 0], [10, 10]);
  for (const end of [{ until: 50 }, { count: 60 }]) {
    const door = source("door", [0, 0, 2, 10], { rate: 2, from: 20, speed: 1, ...end });
    const { log, metrics, outcome } = run(labOf(t), room(door, gate));
    assert.equal(outcome, "Everyone is out");
    assert.deepEqual([metrics.arrived, metrics.line_1, metrics.line_2], [60, 60, null]);
    assertNear(timeOf(log, "remaining", 1), 20, 0.11);
    assertNear(metrics.line_1_flow, 2, 0.15);
    assertNear(metrics.evacuation_time, 50 + 18.5, 2);
  }
});

test("a route goes round a slow zone if that is quicker", (t) => {
  const mud = zone("mud", [8, 2, 4, 6], { speed_factor: 0.2 });
  const { metrics } = run(labOf(t), room(start("one", [1, 4.5, 1, 1], { count: 1 }), mud));
  assertNear(metrics.evacuation_time, 14.5, 1);
});

test("an area that cannot be meant is refused by name", (t) => {
  const box = [0, 0, 2, 2];
  for (const [area, words] of [
    [start("a", box, { count: 1, exit: "west" }), /"a" is assigned the exit "west"/],
    [start("b", box, { count: 1, speed: "fast" }), /speed of area "b" must be a number/],
    [start("c", box, { count: 1, speed: 9 }), /"c" has a speed of 9/],
    [start("d", box, { count: 100 }), /"d" has room for \d+ people, not 100/],
    [zone("e", box, { speed_factor: 0 }), /speed_factor of area "e"/],
    [zone("f", box, { speed: 0.6 }), /"f" has a speed/],
  ]) {
    assert.throws(() => run(labOf(t), room(area)), words);
  }
});

test("people who are shut in come first in the outcome, and there is no evacuation time", (t) => {
  const starts = [0, 10].map((x) => start(`at ${x}`, [x, 0, 4, 10], { count: 3 }));
  const { outcome, metrics } = run(labOf(t), {
    ...room(...starts),
    walls: "LINESTRING (5 0, 5 10)",
  });
  assert.match(outcome, /^People are trapped/);
  assert.deepEqual([metrics.trapped, metrics.arrived, metrics.evacuation_time], [3, 3, null]);
});

/** Everyone is nearer to the first of two doors of 1 m. */
function twoDoors(...ends) {
  return {
    floor: floorOf([0, 0, 16, 8], [3, 8, 1, 1], [14, 8, 1, 1], [0, 9, 16, 3]),
    areas: [
      start("all", [0, 0, 6, 8], { count: 100 }),
      line("far door", [14, 8.2], [15, 8.2]),
      ...ends,
    ],
  };
}

test("a queue at the nearest exit sends some to the next, under every rule", (t) => {
  const map = twoDoors(exit("near", [3, 8.5, 1, 0.5]), exit("far", [14, 8.5, 1, 0.5]));
  for (const walker of WALKERS) {
    const [quickest, shortest] = ["quickest", "shortest"].map(
      (routes) => run(labOf(t), map, { walker, routes, map_cell: 0.25 }).metrics,
    );
    const counts = `${walker}: ${quickest.exit_2} against ${shortest.exit_2}`;
    assert.ok(quickest.exit_2 > shortest.exit_2 + 15 && quickest.exit_2 < 60, counts);
    assert.deepEqual([quickest.exit_1 + quickest.exit_2, quickest.exit_3], [100, null]);
    assert.ok(quickest.evacuation_time < 0.9 * shortest.evacuation_time, walker);
  }
});

test("so does a queue at one of two doors to the same exit", (t) => {
  const { metrics } = run(labOf(t), twoDoors(exit("out", [0, 11.5, 16, 0.5])));
  assertNear(metrics.line_1, 33, 17);
});

test("streams that are assigned opposite exits get past each other in a door", (t) => {
  const map = {
    floor: floorOf([0, 0, 6, 6], [6, 2.6, 0.3, 0.8], [6.3, 0, 6, 6]),
    areas: [
      start("left", [1, 0, 4, 6], { count: 15, exit: "east" }),
      start("right", [7.3, 0, 4, 6], { count: 10, exit: "west" }),
      exit("west", [0, 0, 0.5, 6]),
      exit("east", [11.8, 0, 0.5, 6]),
    ],
  };
  for (const walker of WALKERS) {
    const { metrics } = run(labOf(t), map, { walker });
    assert.deepEqual([metrics.exit_1, metrics.exit_2], [10, 15], walker);
  }
});

test("the peak density is the crowd's own, in a corridor as in the open", (t) => {
  for (const width of [1, 10]) {
    const map = {
      floor: floorOf([0, 0, 20, width]),
      areas: [
        start("all", [0, 0, 10, width], { count: 40 * width }),
        exit("end", [19, 0, 1, width]),
      ],
    };
    // Cellular walkers start on a lattice of 0.5 m, which these fill.
    const { log } = run(labOf(t), map, { ticks: 1, walker: "cellular", map_cell: 0.5 });
    assertNear(log[0].peak_density, 4, 0.4);
  }
});

test("queues, sources and counts survive a checkpoint and any number of threads", (t) => {
  const lab = labOf(t);
  const map = twoDoors(exit("near", [3, 8.5, 1, 0.5]), exit("far", [14, 8.5, 1, 0.5]));
  map.areas.push(source("late", [8, 0, 2, 2], { rate: 1, exit: "near" }));
  const whole = run(lab, map, { ticks: 400 });
  const [plan, saved] = ["plan.json", "saved.ckpt"].map((name) => join(lab.folder, name));
  result(["run", plan, "--ticks", 215, "--threads", 3, "--checkpoint", saved]);
  const resumed = result(["run", "--resume", saved, "--ticks", 400, "--threads", "per-tile"]);
  assert.ok(whole.metrics.exit_2 > 0);
  assert.deepEqual([resumed.hash, resumed.metrics], [whole.hash, whole.metrics]);
});
