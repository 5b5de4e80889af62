// People on storeys and stairs: their speeds, the seams, the figures and what a run leaves behind.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { autoType, csvParse, groups, pairs } from "d3";
import { flight, oneFlight, storey, tower } from "../../tools/validate/crowd/buildings.mjs";
import { exit, start } from "../../tools/validate/crowd/plans.mjs";
import { refuses, result, saved, scratch } from "../support/program.mjs";

const scenario = (map, values) => ({
  version: 3,
  model: "crowd",
  agents: 0,
  map_cell: 0.1,
  map,
  ...values,
});
const piped = (map, values) => ({ input: JSON.stringify(scenario(map, values)) });
const run = (map, values, ...args) =>
  result(["run", "/dev/stdin", "--threads", 1, ...args], piped(map, values));
const assertNear = (value, wanted, margin) =>
  assert.ok(Math.abs(value - wanted) <= margin, `${value} is not ${wanted} ± ${margin}`);

function rowsOf(t, map, values) {
  const file = join(scratch(t), "walks.csv");
  const ended = run(map, values, "--trajectory", file, "--trajectory-every", 1);
  return { ...ended, rows: csvParse(readFileSync(file, "utf8"), autoType) };
}

test("a flight is walked at its speed along the slope, up and down, and by a code", (t) => {
  for (const [rise, values, speed] of [
    [-3, {}, 0.8],
    [3, {}, 0.7],
    [3, { speed_up: 0.5 }, 0.5],
    [-3, { code: "imo" }, 1],
    [3, { code: "imo" }, 0.8],
  ]) {
    const { rows } = rowsOf(t, oneFlight({ count: 1, run: 4, rise }), values);
    assertNear(rows.filter((row) => row.storey === "flight").length * 0.05, 5 / speed, 0.15);
  }
});

test("a trajectory is in the plan's coordinates, and has no jump or gap at a seam", (t) => {
  const { rows, outcome, warnings } = rowsOf(t, tower([0, 12, 12]), { speed_sd: 0.2 });
  assert.equal(outcome, "Everyone is out");
  assert.equal(warnings, undefined);
  const walks = groups(rows, (row) => row.id).map(([, walk]) => walk);
  for (const [a, b] of walks.flatMap((walk) => pairs(walk))) {
    assert.equal(b.tick, a.tick + 1);
    assert.ok(Math.hypot(b.x - a.x, b.y - a.y, b.z - a.z) < 0.15, JSON.stringify([a, b]));
  }
  assert.deepEqual(
    [...new Set(walks.at(-1).map((row) => row.storey))].join(),
    "floor 2,upper 2,landing 2,lower 2,floor 1,upper 1,landing 1,lower 1,floor 0",
  );
  assert.deepEqual([walks.at(-1)[0].z, walks.at(-1).at(-1).z], [6, 0]);
});

test("a queue reaches across a seam, and nobody walks into one on its other side", (t) => {
  const map = oneFlight({ count: 40, run: 2, rise: -1 });
  map.storeys[1].areas[0].from = 1000;
  const { rows } = rowsOf(t, map, { ticks: 500 });
  const gaps = { across: [], within: [] };
  for (const [, all] of groups(rows, (row) => row.tick).slice(400)) {
    for (const [a, b] of all.flatMap((a) => all.map((b) => [a, b]))) {
      if (a.id < b.id && a.x > 9) {
        gaps[a.storey === b.storey ? "within" : "across"].push(Math.hypot(a.x - b.x, a.y - b.y));
      }
    }
  }
  const [across, within] = Object.values(gaps).map((all) => all.reduce((a, b) => Math.min(a, b)));
  assert.ok(across > 0.2 && across < 0.5, `${across} m`);
  assert.ok(across > within - 0.05, `${across} m against ${within} m`);
});

test("each storey and stair has its figures, and a line along a flight's end counts all", () => {
  const { places, metrics } = run(tower([5, 10, 15]));
  assert.deepEqual(
    [0, 1, 2].map((i) => places[`floor ${i}`].people),
    [5, 10, 15],
  );
  assert.deepEqual(
    ["upper 2", "lower 1"].map((name) => [places[name].down, places[name].up]),
    [
      [15, 0],
      [25, 0],
    ],
  );
  assert.ok(places["floor 1"].cleared < places["floor 1"].emptied);
  assert.equal(places["floor 2"].cleared, places["floor 2"].emptied);
  assert.equal(places["floor 0"].emptied, metrics.evacuation_time);
  assert.equal(run(tower([5, 10]), { ticks: 20 }).places["floor 1"].cleared, null);

  const climbed = run(oneFlight({ count: 20, rise: 3 })).places;
  assert.deepEqual([climbed.on.people, climbed.flight.up, climbed.off.people], [20, 20, 20]);
});

test("routes count a climb for more than a descent", () => {
  const out = (x) => exit(`out ${x}`, [x, 0, 0.5, 2]);
  for (const way of [1, -1]) {
    const { places } = run({
      storeys: [
        storey("hall", 0, [[-1, 0, 2, 2]], start("one", [-0.4, 0.6, 0.8, 0.8], { count: 1 })),
        storey("above", 6 * way, [[13, 0, 2, 2]], out(14.5)),
        storey("below", -6 * way, [[-15, 0, 2, 2]], out(-15)),
      ],
      stairs:
        way > 0
          ? [
              flight("a", "hall", "above", [1, 13], 0, 2),
              flight("b", "below", "hall", [-13, -1], 0, 2),
            ]
          : [
              flight("a", "above", "hall", [13, 1], 0, 2),
              flight("b", "hall", "below", [-1, -13], 0, 2),
            ],
    });
    assert.equal(places[way > 0 ? "b" : "a"].down, 1);
  }
});

test("flights may lie over the floors and over each other, at any angle and cell", () => {
  for (const [degrees, map_cell] of [
    [0, 0.05],
    [30, 0.1],
    [45, 0.04],
    [200, 0.2],
  ]) {
    const [c, s] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const end = (x) =>
      `LINESTRING (${[-0.6, 0.6].map((y) => `${c * x - s * y} ${s * x + c * y}`)})`;
    const level = (i, ...areas) => storey(`${i}`, 3 * i, [[-5, -5, 10, 10]], ...areas);
    const stair = (i) => ({ lower: `${i}`, upper: `${i + 1}`, foot: end(-2), head: end(2) });
    const map = {
      storeys: [level(0, exit("out", [-5, -5, 1, 1])), level(1), level(2)],
      stairs: [stair(0), stair(1)],
    };
    const { outcome, metrics } = run(map, { agents: 12, map_cell });
    assert.deepEqual([outcome, metrics.arrived], ["Everyone is out", 12], `${degrees}°`);
  }
});

test("every rule of walking gets people down", () => {
  for (const walker of [
    "social-force",
    "contractile",
    "cellular",
    "mesoscopic",
    "predictive",
    "game",
  ]) {
    assert.equal(run(tower([0, 5]), { walker }).outcome, "Everyone is out", walker);
  }
});

test("the hash is the same on any threads, and after a checkpoint", (t) => {
  const file = saved(t, "tower.json", scenario(tower([0, 20, 20])));
  const [checkpoint, until] = [join(scratch(t), "half.ckpt"), ["--ticks", 300]];
  const { hash } = result(["run", file, ...until, "--threads", 1]);
  for (const threads of [3, "per-tile"]) {
    assert.equal(result(["run", file, ...until, "--threads", threads]).hash, hash);
  }
  result(["run", file, "--ticks", 170, "--threads", 1, "--checkpoint", checkpoint]);
  assert.equal(result(["run", "--resume", checkpoint, ...until, "--threads", 2]).hash, hash);
});

test("agents_from puts people on the storey or the flight at their z", (t) => {
  const from = (rows) => ({ agents_from: saved(t, "people.csv", rows), ticks: 1 });
  const { rows, warnings } = rowsOf(t, tower([0, 0]), from("x,y,z\n-3,3,0\n-3,3,3\n1.3,1.5,0.7\n"));
  assert.equal(warnings, undefined);
  assert.deepEqual(
    rows.slice(0, 3).map((row) => row.storey),
    ["floor 0", "floor 1", "lower 1"],
  );
  const refused = (text, pattern) =>
    refuses(["run", "/dev/stdin"], pattern, piped(tower([0, 0]), from(text)));
  refused("x,y\n-3,3\n", /needs a column z/);
  refused("x,y,z\n-3,3,1.5\n", /row 2: .* no floor at that height/);
});

test("what cannot use storeys says so", () => {
  const refused = (values, pattern) =>
    refuses(["run", "/dev/stdin"], pattern, piped(tower([0, 0]), values));
  refused({ model: "continuum", agents: undefined }, /continuum cannot use a map with storeys/);
  refused({ model: "outbreak", agents: undefined }, /outbreak cannot use a map with storeys/);
  refused({ goal: "cross" }, /with storeys, goal must be exit/);
  refused({ map_width: 30 }, /map_width must be 0/);
});
