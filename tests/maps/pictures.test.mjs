// Pictures as people save them, robots' maps, and the warnings about both.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { refuses, result, root, saved, settings, tileswarm } from "../support/program.mjs";
import { drawing, info, png, said } from "./places.mjs";

/** The room of tests/samples/pictures, with a door on its right and a pillar. */
const isDoor = (x, y) => x === 23 && y >= 3 && y <= 6;
const isWall = (x, y) =>
  ((x % 23 === 0 || y % 15 === 0) && !isDoor(x, y)) || (x >= 3 && x <= 5 && y >= 9 && y <= 11);
const room = (ink, paper, door = paper) =>
  png(24, 16, (x, y) => (isWall(x, y) ? ink : isDoor(x, y) ? door : paper));
const roomRows = (door = ".") =>
  Array.from({ length: 16 }, (_, y) =>
    Array.from({ length: 24 }, (_, x) => (isWall(x, y) ? "#" : isDoor(x, y) ? door : ".")).join(""),
  );

function stored(scenario, given) {
  const values =
    scenario === "crowd" ? { agents: 1, ...given } : { humans: 0, zombies: 0, ...given };
  return result(["describe", scenario, ...settings(values), "--scenario"]).map;
}

test("walls of any colour on any paper read alike", (t) => {
  const clear = [0, 0, 0, 0];
  const inks = [
    [170, 255],
    [[255, 230, 0], 255],
    [[0, 140, 0], 255],
    [
      [90, 60, 30],
      [240, 225, 190],
    ],
    [255, 0],
    [255, [10, 60, 150]],
    [[255, 0, 0], 0],
    [255, clear],
    [0, clear],
  ];
  for (const [ink, paper] of inks) {
    const map = saved(t, "room.png", room(ink, paper));
    assert.deepEqual(stored("outbreak", { map }), roomRows(), `${ink} on ${paper}`);
  }
});

test("every sort of JPEG reads upright, and a cut one is refused", (t) => {
  const folder = join(root, "tests/samples/pictures");
  assert.equal(readdirSync(folder).length, 5);
  for (const name of readdirSync(folder))
    assert.deepEqual(stored("outbreak", { map: join(folder, name) }), roomRows(), name);
  const cut = readFileSync(join(folder, "room.jpg")).subarray(0, -40);
  refuses(["map", "info", saved(t, "cut.jpg", cut)], /JPEG image is damaged/);
});

test("green is an exit", (t) => {
  const map = saved(t, "room.png", room(0, 255, [0, 150, 40]));
  assert.deepEqual(stored("crowd", { map }), roomRows("E"));
});

test("a smoothed line one pixel wide is a closed wall at any slant, beside black", (t) => {
  for (const slant of [0, 0.23, 0.6, 1]) {
    const ink = (x, y) => (x + y < 3 ? 1 : Math.max(0, 1 - Math.abs(x - 10.5 - slant * y)));
    const file = saved(
      t,
      "line.png",
      png(48, 30, (x, y) => Math.round(255 * (1 - ink(x, y)))),
    );
    assert.equal(result(["map", "path", file, "1,20", "47,20"]).length, null, `${slant}`);
  }
});

test("a scan's shadow and grain are no walls", (t) => {
  const scan = png(240, 160, (x, y) => {
    const paper = 245 - 0.4 * x + (((x * 7919 + y * y * 104729) % 17) - 8);
    return Math.round(isWall(Math.floor(x / 10), Math.floor(y / 10)) ? paper - 130 : paper);
  });
  assert.equal(
    info(saved(t, "scan.png", scan)).blocked,
    100 * roomRows().join("").split("#").length - 100,
  );
});

test("the settings overrule each guess, whether they come before the map or after", (t) => {
  const map = saved(t, "room.png", room(255, 0));
  assert.match(said(info(map)), /light lines.*map_ink to dark/);
  const inverse = roomRows().map((row) => row.replace(/./g, (cell) => (cell === "#" ? "." : "#")));
  assert.deepEqual(stored("outbreak", { map, map_ink: "dark" }), inverse);
  assert.deepEqual(stored("outbreak", { map_ink: "dark", map }), inverse);
  assert.match(said(info(map, { map_ink: "dark" })), /mostly wall.*map_ink to light/);
  const grey = saved(t, "grey.png", room(170, 255));
  assert.match(said(info(grey, { map_threshold: 0.5 })), /No walls were found/);
  refuses(["map", "info", grey, "--set", "map_ink=pink"], /auto, dark/);
});

test("version 1 reads as it always did, and says where that is wrong", (t) => {
  const old = saved(t, "old.json", {
    version: 1,
    model: "outbreak",
    humans: 1,
    zombies: 1,
    food: 0,
  });
  const run = (map) => result(["run", old, "--set", `map=${map}`, "--ticks", 1]);
  const grey = saved(t, "grey.png", room(170, 255));
  assert.deepEqual(stored(old, { map: grey }), Array(16).fill(".".repeat(24)));
  assert.match(said(run(grey)), /version 1.*misreads/);
  assert.doesNotMatch(said(run(saved(t, "black.png", room(0, 255)))), /version 1/);

  const spaced = saved(t, "spaced.txt", "# # # #\n# . H #\n# # # #\n");
  assert.deepEqual(stored("outbreak", { map: spaced }), ["####", "#.H#", "####"]);
  assert.equal(stored(old, { map: spaced })[0], "#.#.#.#");
  assert.match(said(run(spaced)), /version 1.*spaces/);
});

test("a drawing's swings and margin are warned of, and two settings make it a building", (t) => {
  const map = saved(t, "drawing.png", drawing());
  assert.match(said(info(map)), /no scale/);
  const raw = tileswarm([
    "run",
    "crowd",
    ...settings({ map, map_width: 26, goal: "cross", ticks: 0 }),
  ]);
  for (const text of [raw.stderr, said(JSON.parse(raw.stdout))])
    assert.match(text, /\d+ m² of floor .* sealed off.*map_lines to 2/);
  assert.match(said(info(map, { map_lines: 2 })), /outside the building/);
  assert.doesNotMatch(said(info(map, { map_lines: 3 })), /may be walls/);
  assert.match(said(info(map, { map_lines: 5 })), /may be walls/);

  const values = { map, map_width: 26, map_lines: 2, map_exits: "all", agents: 40 };
  const rows = stored("crowd", values);
  assert.equal(rows[100].slice(56, 248), ".".repeat(192), "the lettering is gone");
  assert.equal(rows[105].slice(339, 351), `.${"#".repeat(10)}.`, "the pillar stays");
  assert.match(rows[155], /^#{56}\.+E+#+$/);
  const csv = join(dirname(map), "start.csv");
  result(["run", "crowd", ...settings(values), "--ticks", 0, "--trajectory", csv]);
  const [header, ...lines] = readFileSync(csv, "utf8").trim().split(/\r?\n/);
  const xs = lines.map((line) => Number(line.split(",")[header.split(",").indexOf("x")]));
  assert.ok(xs.length === 40 && xs.every((x) => x > 2.8 && x < 22.5));
  assert.ok(xs.some((x) => x < 12) && xs.some((x) => x > 13));
});

test("a ROS map has its scale, origin and thresholds, and unknown space is wall", (t) => {
  const yaml = (rest) =>
    `image: /on/the/robot/room.pgm\nresolution: 0.5\norigin: [-1, 2, 0]\n${rest}`;
  const file = saved(t, "room.yaml", yaml("free_thresh: 0.196\nnegate: 0\n"));
  refuses(["map", "info", file], /room\.pgm/);
  writeFileSync(join(dirname(file), "room.pgm"), "P2 4 2 255\n0 254 254 205\n0 254 230 0\n");
  const placed = { cell: 0.5, corner: [-1, 3], y_up: true };
  assert.deepEqual(stored("outbreak", { map: file }), { ...placed, rows: ["#..#", "#..#"] });
  assert.equal(info(file).floor, 1);
  writeFileSync(file, yaml("free_thresh: 0.25"));
  assert.match(said(info(file)), /unknown space is floor/);
  writeFileSync(file, yaml("negate: 1"));
  assert.deepEqual(stored("outbreak", { map: file }).rows, [".###", ".##."]);
  writeFileSync(file, yaml("free_thresh: many"));
  refuses(["map", "info", file], /line 4: free_thresh must be a number/);
});

test("other formats are refused by name, with a way on", (t) => {
  for (const [content, pattern] of [
    ['<?xml version="1.0"?>\n<svg/>', /SVG.*PNG/],
    ["%PDF-1.7", /PDF.*pdftoppm/],
    ["AutoCAD Binary DXF\r\n", /save it as ASCII DXF/],
    ["ISO-10303-21;\nHEADER;", /IFC.*PNG/],
    ['<?xml version="1.0"?><osm version="0.6">', /OpenStreetMap.*GeoJSON/],
    ['{"elements": []}', /Overpass.*GeoJSON/],
  ])
    refuses(["map", "info", saved(t, "plan", content)], pattern);
});
