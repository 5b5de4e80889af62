// Doors, the parameter `doors`, the exits that people know, waypoints, and the figures of places.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { autoType, csvParse } from "d3";
import { door, exit, floorOf, line, start, zone } from "../../tools/validate/crowd/plans.mjs";
import { refuses, result, scratch } from "../support/program.mjs";
import { assertNear, inputOf, refusesPlan, run } from "./runs.mjs";

/** A room with two doors to a hall. The near one is in line with the exit. */
const twoDoors = (near, far, count = 20) => ({
  floor: floorOf([0, 0, 4, 7], [4, 1, 0.2, 1], [4, 5, 0.2, 1], [4.2, 0, 3, 7]),
  areas: [
    start("room", [0, 0, 4, 3.5], { count }),
    zone("hall", [4.2, 0, 3, 7]),
    door("near", [4.1, 1], [4.1, 2], near),
    door("far", [4.1, 5], [4.1, 6], far),
    exit("out", [6.8, 0.5, 0.4, 2]),
  ],
});
const SHUT = { until: 0 };

test("nobody passes a closed door under any rule, and the other one has its usual flow", () => {
  for (const walker of ["time-gap", "social-force", "contractile", "cellular", "mesoscopic"]) {
    const { outcome, places, warnings } = run(twoDoors({}, {}, 10), {
      walker,
      doors: "near: closed",
    });
    assert.deepEqual([outcome, warnings], ["Everyone is out", undefined], walker);
    assert.deepEqual([places.near.people, places.far.people], [0, 10], walker);
    assert.deepEqual([places.near.open, places.far.open], [0, 1]);
  }
  for (const routes of ["quickest", "shortest"])
    assertNear(run(twoDoors(SHUT, {}, 30), { routes }).places.far.flow, 1.8, 0.35);
});

test("a door that closes on a queue sends it to the other, or traps it", () => {
  const turned = run(twoDoors({ until: 4 }, { from: 4 }));
  assert.equal(turned.outcome, "Everyone is out");
  assert.ok(turned.places.near.last <= 4 && turned.places.far.first > 4);
  assert.equal(turned.places.near.people + turned.places.far.people, 20);

  const { outcome, metrics, places } = run(twoDoors({ until: 4 }, SHUT));
  assert.match(outcome, /^People are trapped/);
  assert.equal(metrics.trapped, 20 - places.near.people);
  assert.deepEqual([places.room.cleared, places.hall.inside], [null, 0]);
});

test("people wait at a door that opens late, which counts as a jam", () => {
  const { outcome, places } = run(twoDoors({ from: 70 }, SHUT, 8));
  assert.equal(outcome, "Everyone is out");
  assertNear(places.near.first, 70.5, 0.5);
  assertNear(places.room.cleared, places.near.last, 1);
  assertNear(places.room.jam_time / 8, 69, 4);
  assert.deepEqual([places.room.people, places.room.peak, places.hall.people], [8, 8, 0]);
  assert.ok(places.hall.jam_time < 3 && places.hall.peak > 2);
});

test("a door keeps its rate, from the map or the parameter", () => {
  assertNear(run(twoDoors({ rate: 0.4 }, SHUT, 12)).places.near.flow, 0.39, 0.025);
  const { places } = run(twoDoors(SHUT, SHUT, 30), { doors: "near:1.3" });
  assertNear(places.near.flow, 1.25, 0.1);
  assert.equal(places.near.rate, 1.3);
});

test("doors change during a run, alike on any threads, and a wrong change is refused", (t) => {
  const saved = join(scratch(t), "doors.ckpt");
  const hashes = [1, 3].map((threads) => {
    run(twoDoors({ rate: 1 }, {}), { tile_size: 2 }, "--ticks", 70, "--checkpoint", saved);
    refuses(["run", "--resume", saved, "--set", "doors=naer:closed"], /"naer".* out, near, far/);
    const args = ["--resume", saved, "--set", "doors=near:closed", "--threads", threads];
    const { places, hash } = result(["run", ...args, "--ticks", 2000]);
    assert.ok(places.near.last < 3.6 && places.far.people > 12);
    return hash;
  });
  assert.equal(hashes[0], hashes[1]);
});

test("people use only the exits that they know, and the nearest of those", () => {
  const map = (known) => ({
    floor: floorOf([0, 0, 14, 3]),
    areas: [
      start("people", [1, 0, 2, 3], { count: 6, exit: known }),
      exit("a", [0, 0, 0.3, 3]),
      exit("b", [6, 2.7, 2, 0.3]),
      exit("c", [13.7, 0, 0.3, 3]),
    ],
  });
  const used = (...args) => ["a", "b", "c"].map((name) => run(...args).places[name].people);
  assert.deepEqual(used(map("c, b")), [0, 6, 0]);
  assert.deepEqual(used(map("c, b"), { doors: "b:closed" }), [0, 0, 6]);
  assert.match(run(map("c, b"), { doors: "b:closed; c:closed" }).outcome, /trapped/);
});

test("people visit their waypoints in order, and wait there without blocking the way in", () => {
  const map = (wait) => ({
    floor: floorOf([0, 0, 14, 4]),
    areas: [
      start("people", [5, 0, 2, 4], { count: 12, via: "desk, coats" }),
      zone("coats", [0, 0, 2, 4]),
      zone("desk", [9, 0, 3, 4], { wait }),
      exit("out", [13.7, 0, 0.3, 4]),
    ],
  });
  const [quick, slow] = [run(map(0)), run(map(20))];
  assert.equal(slow.places.desk.peak, 12);
  assert.ok(slow.places.desk.jam_time < 12 && slow.places.coats.cleared > 30);
  assertNear(slow.metrics.evacuation_time - quick.metrics.evacuation_time, 20, 4);
  const old = run(map(20), { version: 2 });
  assert.ok(old.metrics.evacuation_time < 15);
  assert.match(old.warnings.join(), /ignored before scenario version 3/);
});

test("forty lines close together each count everyone once", () => {
  const lines = Array.from({ length: 40 }, (_, i) =>
    line(`at ${i}`, [3 + i / 5, 0], [3 + i / 5, 2]),
  );
  const areas = [start("all", [0, 0, 2, 2], { count: 7 }), exit("out", [12, 0, 1, 2]), ...lines];
  const { places, metrics } = run({ floor: floorOf([0, 0, 13, 2]), areas });
  for (const { name } of lines) assert.equal(places[name].people, 7, name);
  assert.equal(places.out.last, metrics.evacuation_time);
});

test("a sweep has a column for each figure of each place, and keeps them as it grows", (t) => {
  const folder = scratch(t);
  const [plan, out] = [join(folder, "plan.json"), join(folder, "out")];
  writeFileSync(plan, inputOf(twoDoors({}, {}, 5)));
  const vary = ["--vary", "doors=near:closed,far:closed", "--threads", 1, "--out", out];
  for (const runs of [1, 2]) result(["sweep", plan, ...vary, "--runs", runs]);
  const table = (name) => csvParse(readFileSync(join(out, name), "utf8"), autoType);
  const column = (name) => table("runs.csv").map((row) => row[name]);
  assert.deepEqual(column("near.people"), [0, 0, 5, 5]);
  assert.deepEqual(column("out.last"), column("evacuation_time"));
  assert.equal(table("summary.csv")[0]["far.people_mean"], 5);
});

test("what cannot be meant is refused, and what has no effect is warned of", () => {
  const plan = twoDoors({}, {});
  const plus = (area) => ({ ...plan, areas: [...plan.areas, area] });
  for (const [map, values, words] of [
    [plan, { doors: "near" }, /no exit or door "near"; write NAME:closed/],
    [plan, { doors: "hall:closed" }, /no exit or door "hall"/],
    [plan, { doors: "near:ajar" }, /closed, open or a rate .* not "ajar"/],
    [plan, { doors: "near:0,5" }, /closed, open or a rate .* not "0"/],
    [plan, { version: 2 }, /door "near" needs .* version 3/],
    [plan, { goal: "cross" }, /door "near" needs goal=exit/],
    [twoDoors({ from: 9, until: 3 }), {}, /door "near" closes at 3 s/],
    [plus({ ...zone("x", [1, 1, 1, 1]), role: "door" }), {}, /a door must be one LINESTRING/],
    [plus(start("x", [1, 5, 1, 1], { via: "hall, bar" })), {}, /via "bar", but/],
    [plus(start("x", [1, 5, 1, 1], { exit: "out, back" })), {}, /the exit "back", but/],
    [plus(zone("x", [1, 5, 1, 1], { wait_sd: 3 })), {}, /but no wait/],
  ])
    refusesPlan(map, values, words);
  for (const [area, words] of [
    [door("x", [1, 5], [2, 5]), /"x" does not reach from wall to wall/],
    [zone("x", [1, 5, 1, 1], { wait: 3 }), /nobody waits there/],
  ])
    assert.match(run(plus(area), { ticks: 0 }).warnings.join(), words);
});
