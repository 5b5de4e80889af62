// Reading a map with storeys: its forms, its refusals, and what `map info` says of it.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { randomLcg } from "d3";
import { flight, storey, tower } from "../../tools/validate/crowd/buildings.mjs";
import { exit, start } from "../../tools/validate/crowd/plans.mjs";
import { refuses, result, scratch, tileswarm } from "../support/program.mjs";

const piped = (map) => ({ input: JSON.stringify(map) });
const info = (map) => result(["map", "info", "/dev/stdin"], piped(map));
const ROOM = [[0, 0, 10, 4]];
const house = (stair = {}, top = {}) => ({
  storeys: [
    storey("ground", 0, ROOM, exit("out", [0, 3, 1, 1])),
    { ...storey("first", 3, ROOM), ...top },
  ],
  stairs: [{ ...flight("main", "ground", "first", [2, 8], 0, 1), ...stair }],
});

test("map info lists storeys and stairs, and a flight takes the floor that lacks headroom", () => {
  const { storeys, stairs, floor, warnings } = info(house());
  assert.deepEqual(warnings, []);
  assert.deepEqual(
    storeys.map(({ name, elevation, floor }) => [name, elevation, Math.round(floor)]),
    [
      ["ground", 0, 36],
      ["first", 3, 36],
    ],
  );
  assert.deepEqual(stairs, [
    { name: "main", lower: "ground", upper: "first", width: 1, rise: 3, run: 6, floor: 6 },
  ]);
  assert.ok(Math.abs(floor - storeys[0].floor - storeys[1].floor - 6) < 1e-6);
});

test("floor that no stair reaches is sealed, and the warning names its storey", () => {
  const { floor, warnings } = info({ storeys: house().storeys });
  assert.equal(floor, 80);
  assert.match(warnings.join(), /40.0 m² .* sealed off from every exit.* \(5.0, 2.0\) on "first"/);
  assert.deepEqual(info(tower([0, 0, 0, 0])).warnings, []);
});

test("a door may lie along a flight's end, and one on the flight gets a warning", () => {
  const warningsAt = (x) => {
    const map = house();
    map.storeys[0].areas.push({ name: "d", role: "door", shape: `LINESTRING (${x} 0, ${x} 1)` });
    return info(map).warnings.join();
  };
  assert.equal(warningsAt(2), "");
  for (const x of [2.3, 4]) assert.match(warningsAt(x), /door "d" lies on a flight/);
});

test("an area's name that several storeys use is told apart", () => {
  const map = house();
  for (const { areas } of map.storeys) areas.push(start("room", [0, 1, 10, 3]));
  assert.deepEqual(
    info(map).areas.map(({ name }) => name),
    ["out", "room (ground)", "room (first)"],
  );
});

test("a storey may be rows, a picture or a file in any unit, and is stored whole", (t) => {
  const folder = scratch(t);
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const pixel = (i) => (i % 44 < 2 || i % 44 > 41 || i < 88 || i >= 44 * 18 ? 0 : 255);
  write("top.pgm", `P2 44 20 255 ${Array.from({ length: 880 }, (_, i) => pixel(i)).join(" ")}`);
  write("top.wkt", "POLYGON ((0 0, 10000 0, 10000 4000, 0 4000, 0 0))");
  for (const top of [
    { rows: Array(4).fill("10."), cell: 1 },
    { file: "top.pgm", map_width: 11, corner: [-0.5, 4.5], map_outside: "floor" },
    { file: "top.wkt", map_unit: "mm" },
  ]) {
    const areas = top.map_unit ? [] : [start("room", [0, 2, 10, 2], { count: 4 })];
    const map = house({}, { floor: undefined, areas, ...top });
    write("house.json", JSON.stringify(map));
    const { storeys } = result(["map", "info", join(folder, "house.json")]);
    assert.equal(Math.round(storeys[1].floor), 36, JSON.stringify(top));

    const run = ["run", "crowd", "--set", `map=${join(folder, "house.json")}`, "--set", "agents=4"];
    const checkpoint = join(folder, "house.ckpt");
    result([...run, "--ticks", 10, "--checkpoint", checkpoint]);
    const whole = result(run);
    assert.equal(whole.outcome, "Everyone is out");
    assert.equal(result(["run", "--resume", checkpoint, "--ticks", whole.ticks]).hash, whole.hash);
  }
});

test("a building that cannot be is refused, with the storey or stair at fault", (t) => {
  const line = (text) => `LINESTRING (${text})`;
  for (const [map, pattern] of [
    [{ stairs: [] }, /"storeys" must be a list of 1 to 250/],
    [{ ...house(), floor: "POLYGON EMPTY" }, /"floor" belongs to one of them/],
    [{ ...house(), stair: [] }, /did you mean "?stairs/],
    [house({}, { name: "ground" }), /item 2 of storeys: another storey or stair is named/],
    [house({}, { elevation: "3" }), /storey "first": it needs an "elevation"/],
    [house({}, { flor: "" }), /storey "first": .* did you mean "?floor/],
    [house({}, { floor: undefined, areas: undefined }), /storey "first": it needs a "floor"/],
    [house({}, { floor: undefined, rows: ["10."] }), /need a "cell" in metres/],
    [house({}, house()), /cannot have storeys or stairs of its own/],
    [house({}, { elevation: 0 }), /stair "main": its upper storey "first", at 0 m, is not above/],
    [house({}, { elevation: 3000 }), /steeper than a ladder/],
    [house({ upper: "frist" }), /there is no storey "frist"; did you mean "?first/],
    [house({ lower: undefined }), /needs the name of its "lower" storey/],
    [house({ width: 2 }), /a stair has no key "width"/],
    [house({ foot: "POINT (2 0)" }), /its foot is 0 m wide/],
    [house({ foot: line("2 0, 2 1, 3 1") }), /"foot" must be a line of two points/],
    [house({ head: "LINE" }), /stair "main": head: /],
    [house({ head: line("2 0, 2 1") }), /must face each other/],
    [house({ head: line("80 0, 80 1") }), /its head reaches \(80, 0\), off storey "first"/],
    [house({ head: line("10 0, 10 1") }), /the head of stair "main" meets no floor of .*"first"/],
  ]) {
    refuses(["map", "info", "/dev/stdin"], pattern, piped(map));
  }
  const file = join(scratch(t), "itself.json");
  writeFileSync(file, JSON.stringify({ storeys: [{ elevation: 0, file: "itself.json" }] }));
  refuses(["map", "info", file], /cannot have storeys or stairs of its own/);
  refuses(["map", "export", "/dev/stdin"], /one storey/, piped(house()));
  refuses(["map", "path", "/dev/stdin", "1,1", "2,2"], /one storey/, piped(house()));
});

test("whatever its two lines are, a stair is refused or leads down", () => {
  const chance = randomLcg(1);
  const point = () => `${(10 * chance()).toFixed(2)} ${(10 * chance()).toFixed(2)}`;
  const line = () => `LINESTRING (${point()}, ${point()})`;
  const floor = [[-2, -2, 14, 14]];
  let accepted = 0;
  for (let i = 0; i < 40; i++) {
    const map = {
      storeys: [storey("a", 0, floor, exit("out", [-2, -2, 1, 1])), storey("b", 1, floor)],
      stairs: [{ lower: "a", upper: "b", foot: line(), head: line() }],
    };
    const input = JSON.stringify({ version: 3, model: "crowd", agents: 3, map_cell: 0.2, map });
    const { status, stdout, stderr } = tileswarm(["run", "/dev/stdin", "--threads", 1], { input });
    if (status === 0) {
      assert.equal(JSON.parse(stdout).outcome, "Everyone is out", input);
      accepted++;
    } else {
      assert.match(stderr, /stair "stair 1": its/, input);
    }
  }
  assert.ok(accepted >= 5, `${accepted}`);
});
