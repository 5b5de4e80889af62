// Profiles, and the habits of walkers in a crowd.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as d3 from "d3";
import { oneFlight } from "../../tools/validate/crowd/buildings.mjs";
import { exit, floorOf, start, zone } from "../../tools/validate/crowd/plans.mjs";
import { scratch } from "../support/program.mjs";
import { assertNear, refusesPlan, run } from "./runs.mjs";

const gate = (width, count, people = {}) => ({
  floor: floorOf([0, 0, 5, 10], [5, 5 - width / 2, 1, width], [6, 2, 1.5, 6]),
  areas: [start("all", [0, 0, 5, 10], { count, ...people }), exit("out", [7, 2, 0.5, 6])],
});

function firstRows(t, map, values) {
  const file = join(scratch(t), "walks.csv");
  run(map, { ticks: 0, ...values }, "--trajectory", file);
  return d3.csvParse(readFileSync(file, "utf8"), d3.autoType);
}

test("profiles are drawn by their shares, and an area's own values come first", (t) => {
  const profiles = "adult: speed 1.3\nchild: speed=0.9, size 0.3";
  const share = (rows, speed) => d3.mean(rows, (row) => +(row.wanted_speed === speed));
  const mixed = firstRows(t, gate(1, 200), { profiles, profile: "adult 75%, Child 25%" });
  assertNear(share(mixed, 0.9), 0.25, 0.09);
  assert.ok(mixed.every((row) => row.radius === (row.wanted_speed === 1.3 ? 0.2 : 0.15)));
  const own = firstRows(t, gate(1, 9, { profile: "child", speed: 0.5 }), { profiles });
  assert.ok(own.every((row) => row.wanted_speed === 0.5 && row.radius === 0.15));

  const speeds = firstRows(t, gate(1, 250), { profile: "imo-passengers" }).map(
    (row) => row.wanted_speed,
  );
  assertNear(d3.mean(speeds), 0.911, 0.06);
  assert.ok(d3.min(speeds) > 0.36 && d3.max(speeds) <= 1.85);
});

test("large people pass a door more slowly, and small ones faster", () => {
  const [small, usual, large] = [0.3, 0.4, 0.7].map(
    (size) => run(gate(1.2, 40, { size })).places.out.flow,
  );
  assert.ok(small > 1.05 * usual && large < 0.75 * usual, `${[small, usual, large]}`);
});

test("a profile's speeds hold on flights, and in zones that stand for stairs", () => {
  const values = { profiles: "frail: speed 1, speed_down 0.5, speed_up 0.25", profile: "frail" };
  for (const [rise, stairs, speed] of [
    [3, "up", 0.25],
    [-3, "down", 0.5],
  ]) {
    const { on, off } = run(oneFlight({ count: 1, run: 4, rise }), values).places;
    assertNear(off.first - on.first, 5 / speed, 0.6);
    const areas = [
      start("one", [0, 0.3, 0.4, 0.4], { count: 1 }),
      zone("steps", [0, 0, 6, 1], { stairs, speed_factor: 0.9 }),
      exit("out", [5.2, 0, 0.8, 1]),
    ];
    assertNear(run({ floor: floorOf([0, 0, 6, 1]), areas }, values).places.out.last, 5 / speed, 1);
  }
});

test("area_each fills the floor that leads to an exit", () => {
  const map = { floor: floorOf([0, 0, 10, 6]), areas: [exit("out", [9.7, 0, 0.3, 1])] };
  assert.equal(run(map, { area_each: 4, agents: 200, ticks: 0 }).metrics.remaining, 15);
  refusesPlan(gate(1, 5), { area_each: 4 }, /give each start a density/);
});

test("a wrong profile is refused by name, and an unused one is warned of", () => {
  for (const [values, words] of [
    [{ profile: "elf" }, /no profile "elf"/],
    [{ profile: "imo-crew lots" }, /share of profile "imo-crew" must be a number/],
    [{ profiles: "speed 1" }, /not one short word and a colon/],
    [{ profiles: "a: sped 1" }, /"a" has "sped"; choose from: speed/],
    [{ profiles: "a: size 4" }, /size of profile "a" must be a number from 0.25 to 1/],
    [{ profiles: "a: speed 1; A: speed 2" }, /two profiles are named/],
    [{ profiles: "a: speed 9" }, /raise speed/],
    [{ profiles: "a: size 0.5", walker: "cellular" }, /needs walker=time-gap/],
  ])
    refusesPlan(gate(1, 5), values, words);
  const warnings = (map, values) => run(map, { ticks: 0, ...values }).warnings.join();
  assert.match(warnings(gate(1, 5), { profiles: "a: speed 1" }), /nobody has the profile "a"/);
  assert.match(warnings(gate(1, 5, { size: 0.6 }), { version: 2 }), /size.* are ignored/);
});

test("people close up at a wide gate, and an old file is warned that its own do not", () => {
  const [now, old] = [3, 2].map((version) => run(gate(3, 150), { version }));
  assert.ok(now.metrics.mean_flow > 1.15 * old.metrics.mean_flow);
  assert.equal(now.warnings, undefined);
  assert.match(old.warnings.join(), /gates over 2 m wide/);
  assert.equal(run(gate(1, 150), { version: 2, ticks: 0 }).warnings, undefined);
});
