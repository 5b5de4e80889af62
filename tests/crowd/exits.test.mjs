// Exits as the user draws and limits them, their figures, and the design codes.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { exit, floorOf, line, start, zone } from "../../tools/validate/crowd/plans.mjs";
import { refuses, result, scratch } from "../support/program.mjs";
import { assertNear, inputOf, run } from "./runs.mjs";

const ROOM = [0, 0, 6, 6];
const people = (count) => start("people", [0.5, 0, 4.5, 6], { count });
const door = (name, x, properties) => ({
  ...line(name, [x, 2.5], [x, 3.5]),
  role: "exit",
  ...properties,
});
const room = (count, ...areas) => ({ floor: floorOf(ROOM), areas: [people(count), ...areas] });

test("an exit drawn as a line passes what a doorway does, and an old file is warned", () => {
  const doorway = run({
    floor: floorOf(ROOM, [6, 2.5, 0.6, 1]),
    areas: [people(50), exit("out", [6.3, 2.5, 0.3, 1])],
  }).metrics.mean_flow;
  const drawn = run(room(50, door("out", 6)));
  assertNear(drawn.metrics.mean_flow / doorway, 1, 0.1);
  assert.equal(drawn.warnings, undefined);
  const old = run(room(50, door("out", 6)), { version: 2 });
  assert.ok(old.metrics.mean_flow > 1.5 * doorway);
  assert.match(old.warnings.join(), /drawn as a line/);
});

test("a line in millimetres is a doorway too", () => {
  const { metrics } = run({
    unit: 0.001,
    floor: floorOf([0, 0, 6000, 6000]),
    areas: [
      start("people", [500, 0, 4500, 6000], { count: 30 }),
      { role: "exit", shape: "LINESTRING (6000 2500, 6000 3500)" },
    ],
  });
  assertNear(metrics.mean_flow, 2, 0.3);
});

test("a line is an exit wherever it stands, and its posts close no passage", () => {
  for (const [floor, shape] of [
    [floorOf(ROOM), "LINESTRING (6.2 2, 6.2 3)"],
    [floorOf(ROOM), "LINESTRING (5.5 2, 5.5 3)"],
    [floorOf(ROOM), "LINESTRING (5 6, 6 6, 6 5)"],
    [floorOf(ROOM, [6, 2, 3, 0.7]), "LINESTRING (9 2, 9 2.7)"],
    [floorOf(ROOM, [6, 2, 3, 0.7]), "LINESTRING (7 2, 8 2)"],
    ["POLYGON ((0 0, 9 0, 5 6, 0 6, 0 0))", "LINESTRING (7.4 2.4, 6.8 3.3)"],
  ]) {
    const { outcome } = run({ floor, areas: [people(8), { role: "exit", shape }] });
    assert.equal(outcome, "Everyone is out", shape);
  }
});

test("people wait at an exit that opens late, however long, and are not stuck", () => {
  const map = room(10, door("late", 6, { from: 80 }));
  for (const routes of ["quickest", "shortest"]) {
    const { outcome, metrics } = run(map, { routes });
    assert.equal(outcome, "Everyone is out");
    assertNear(metrics.evacuation_time, 83.5, 3.5);
  }
  const old = run(map, { version: 2 });
  assert.ok(old.metrics.evacuation_time < 10);
  assert.match(old.warnings.join(), /from, until and rate are ignored/);
});

test("when an exit closes people take another, or are trapped if there is none", () => {
  const closing = door("east", 6, { until: 5 });
  const alone = run(room(30, closing));
  assert.match(alone.outcome, /^People are trapped/);
  assert.equal(alone.metrics.evacuation_time, null);
  assert.equal(alone.metrics.trapped + alone.places.east.people, 30);
  assertNear(alone.places.east.people, 9, 4);

  const { outcome, places } = run(room(30, closing, door("west", 0, { from: 8 })));
  assert.equal(outcome, "Everyone is out");
  assertNear(places.east.people, 9, 4);
  assert.equal(places.west.people, 30 - places.east.people);
});

test("an exit keeps its rate under every rule, on any threads and through a checkpoint", (t) => {
  const map = room(16, door("gate", 6, { rate: 0.5 }));
  for (const walker of ["time-gap", "social-force", "contractile", "cellular", "mesoscopic"]) {
    const { mean_flow } = run(map, { walker, map_cell: 0.25 }).metrics;
    assert.ok(mean_flow > 0.42 && mean_flow < 0.502, `${walker}: ${mean_flow}`);
  }
  const saved = join(scratch(t), "gate.ckpt");
  const values = { tile_size: 2 };
  run(map, values, "--ticks", 181, "--checkpoint", saved);
  const resumed = result(["run", "--resume", saved, "--ticks", 400, "--threads", 3]);
  assert.equal(resumed.hash, run(map, values, "--ticks", 400).hash);
});

test("limits that cannot be meant are refused by name", () => {
  for (const [properties, values, words] of [
    [{ rate: 0 }, {}, /rate of area "a" must be/],
    [{ from: 9, until: 3 }, {}, /"a" closes at 3 s, before it opens at 9 s/],
    [{ from: 9 }, { model: "continuum", agents: undefined }, /only the model crowd heeds/],
    [{}, { code: "imo", walker: "cellular" }, /needs walker=time-gap/],
  ]) {
    const input = inputOf(room(1, door("a", 6, properties)), values);
    refuses(["run", "/dev/stdin"], words, { input });
  }
});

test("every exit and line has its own figures", () => {
  const areas = Array.from({ length: 8 }, (_, i) => [
    start(`start ${i}`, [2 * i, 0, 2, 2], { count: i + 1, exit: `exit ${"abcdefgh"[i]}` }),
    exit(`exit ${"abcdefgh"[i]}`, [2 * i + 0.5, 5.6, 1, 0.4]),
    line(`line ${i}`, [2 * i, 4.5], [2 * i + 2, 4.5]),
  ]).flat();
  const { places, metrics } = run(
    { floor: floorOf([0, 0, 16, 6]), areas },
    { routes: "shortest", wide_turns: false },
  );
  for (let i = 0; i < 8; i++) {
    assert.equal(places[`exit ${"abcdefgh"[i]}`].people, i + 1);
    assert.equal(places[`line ${i}`].people, i + 1);
  }
  assert.equal(metrics.exit_6, 6 + 7 + 8);
});

test("a door keeps its width whatever map_cell is, and an old file is warned", () => {
  const plan = (width) => ({
    floor: floorOf(ROOM, [6, 2.2, 1, width]),
    areas: [people(30), exit("out", [6.5, 2.2, 0.5, width])],
  });
  const [fine, ...coarse] = [0, 0.25, 0.5, 1].map((map_cell) => run(plan(1.2), { map_cell }));
  for (const { hash, warnings } of coarse) {
    assert.equal(hash, fine.hash);
    assert.match(warnings.join(), /would change the widths of doors, so the cells are 0.05 m/);
  }
  assert.equal(run(plan(1.2), { map_cell: 0.2, ticks: 0 }).warnings, undefined);
  const old = run(plan(1.2), { map_cell: 0.5, ticks: 0, version: 2 });
  assert.match(old.warnings.join(), /a door may be that much wider or narrower/);
});

test("a crowd on the shortest routes uses a corner's width", () => {
  const map = {
    floor: floorOf([0, 0, 14, 3], [0, 3, 3, 5]),
    areas: [start("all", [5, 0, 9, 3], { count: 70 }), exit("out", [0, 7.5, 3, 0.5])],
  };
  const flow = (values) => run(map, { map_cell: 0.25, ...values }).metrics.mean_flow;
  const [quickest, shortest] = [flow({}), flow({ routes: "shortest" })];
  assertNear(shortest / quickest, 1, 0.2);
  assert.ok(flow({ routes: "shortest", version: 2 }) < 0.7 * shortest);
  const old = (plan) => run(plan, { routes: "shortest", version: 2, ticks: 0 }).warnings;
  assert.match(old(map).join(), /shortest routes jam at corners/);
  const straight = [map.areas[0], exit("out", [0, 0, 0.5, 3])];
  assert.equal(old({ floor: floorOf([0, 0, 14, 3]), areas: straight }), undefined);
});

test("a design code caps the flow at doors and on stairs, and the speed", () => {
  const flow = (code, ...zones) =>
    run(
      {
        floor: floorOf(ROOM, [6, 2.4, 3, 1.2]),
        areas: [people(40), exit("out", [8.5, 2.4, 0.5, 1.2]), ...zones],
      },
      { code },
    ).metrics.mean_flow;
  const stairs = (way) => zone("stairs", [6, 2, 3, 2], { stairs: way });
  for (const [measured, most] of [
    [flow("imo"), 1.3 * 1.2],
    [flow("imo", stairs("down")), 1.1 * 1.2],
    [flow("imo", stairs("up")), 0.88 * 1.2],
    [flow("sfpe"), 1.3 * 0.9],
    [flow("sfpe", stairs("down")), 1.01 * 0.9],
  ])
    assert.ok(measured <= most && measured > 0.8 * most, `${measured} against ${most}`);

  const walk = {
    floor: floorOf([0, 0, 25, 2]),
    areas: [start("one", [0.3, 0.8, 0.4, 0.4], { count: 1 }), exit("end", [24.5, 0, 0.5, 2])],
  };
  assertNear(run(walk, { code: "imo" }).metrics.evacuation_time, 24 / 1.2, 0.7);
});
