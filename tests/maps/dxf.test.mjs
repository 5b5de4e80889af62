// DXF drawings: their layers, units, curves and blocks.
import assert from "node:assert/strict";
import { test } from "node:test";
import { refuses, result, saved, settings } from "../support/program.mjs";
import { block, box, dxf, insert, line, office, polyline } from "./dxf.mjs";
import { info, said } from "./places.mjs";

const read = (t, text, values) => info(saved(t, "plan.dxf", text), values);
const near = (value, wanted, by) => assert.ok(Math.abs(value - wanted) <= by, `${value}`);

test("bare walls get an outline, and their openings are exits on the user's word", (t) => {
  const map = saved(t, "office.dxf", office());
  const { layers, openings, ...rest } = info(map);
  assert.deepEqual(
    layers.map(({ name, role }) => `${name} ${role}`),
    ["A-WALL wall", "A-DOOR null", "A-FURN null"],
  );
  assert.match(said(rest), /chosen by their names/);
  assert.equal(openings.length, 2);
  near(openings[0].width, 2, 0.04);
  near(openings[1].width, 1, 0.04);
  near(openings[1].x, 4.5, 0.1);

  const run = (values) => result(["run", "crowd", ...settings({ map, agents: 8, ...values })]);
  assert.match(run({}).outcome, /exits were guessed/);
  const named = run({ map_layers: "a-wall", map_exits: 2 });
  assert.deepEqual([named.outcome, named.warnings], ["Everyone is out", undefined]);

  const floor = (map_layers) => info(map, { map_layers, map_exits: "none" }).floor;
  near(floor("A-WALL") - floor("A-WALL, A-FURN:obstacle"), 2, 0.1);
  assert.equal(info(map, { map_layers: "A-WALL,A-DOOR" }).openings.length, 1);
  assert.equal(info(map, { map_layers: "A-WALL,A-DOOR", map_doors: "4.5,0" }).openings.length, 2);
});

test("JuPedSim's names give a floor with obstacles, exits and starts", (t) => {
  const { floor, areas } = read(
    t,
    dxf(6, [
      box("jps-walkablearea", 0, 0, 10, 5),
      box("jps-obstacles", 4, 1, 6, 2),
      box("jps-exits", 9, 0, 10, 1),
      box("jps-distributions", 0, 0, 3, 5),
    ]),
  );
  assert.equal(floor, 48);
  assert.deepEqual(
    areas.map(({ role, size }) => [role, size]),
    [
      ["exit", 1],
      ["start", 15],
    ],
  );
});

test("the drawing's unit is used, unless it is absurd or map_unit overrules it", (t) => {
  const room = (unit, side, values) =>
    read(t, dxf(unit, [box("F", 0, 0, side, side)]), { map_layers: "F:floor", ...values });
  assert.deepEqual([room(5, 400).floor, room(5, 400).warnings], [16, []]);
  near(room(2, 100).floor, 929, 2);
  near(room(6, 100, { map_unit: "ft" }).floor, 929, 2);
  assert.match(said(room(4, 4)), /no building fits.*in metres/);
  assert.match(said(room(0, 4000)), /declares no unit.*millimetres.*4 m across/);
});

test("curves and blocks land where CAD draws them", (t) => {
  const floor = (shapes, blocks) =>
    read(t, dxf(6, [box("F", 0, 0, 10, 10), ...shapes], blocks), {
      map_layers: "F:floor, O:obstacle",
    }).floor;
  near(floor([0, "CIRCLE", 8, "O", 10, 5, 20, 5, 40, 2]), 100 - 4 * Math.PI, 0.1);
  // Half discs on the floor's edge: one bulges into it, and one away.
  near(floor([polyline("O", [7, 0, 1], [3, 0])]), 100 - 2 * Math.PI, 0.1);
  near(floor([polyline("O", [7, 0, -1], [3, 0])]), 100, 0.1);

  const bench = [block("bench", box("0", 0, 0, 2, 1))];
  assert.equal(floor([insert("O", "bench", 1, 1, 41, 2)], bench), 96);
  assert.equal(floor([insert("O", "bench", 0, 9, 50, 270)], bench), 98);
  assert.equal(floor([insert("O", "bench", 1, 1, 70, 3, 44, 3)], bench), 94);
  assert.equal(floor([insert("O", "bench", -5, 1, 230, -1)], bench), 98, "seen from below");
  assert.equal(floor([insert("O", "bench", 1, 1), insert("O", "bench", 5, 5, 67, 1)], bench), 98);
});

test("what is not read is a warning, and what is wrong is refused", (t) => {
  const room = box("WALL", 0, 0, 5, 5);
  assert.match(said(read(t, dxf(6, [room, 0, "SPLINE", 8, "WALL"]))), /splines.*have 1\./);
  for (const [text, values, words] of [
    [office(), { map_layers: "A-WAL" }, /no layer "A-WAL"; did you mean "A-WALL"/],
    [office(), { map_layers: "A-WALL:flor" }, /did you mean "floor"/],
    [office(), { map_layers: "A-DOOR:floor" }, /no closed polyline/],
    [office().slice(0, 400), {}, /cut short/],
    [office().replace("\r\n90\r\n8", "\r\n90\r\n9"), {}, /miscounts its vertices/],
    [dxf(6, [line("WALL", "x", 0, 1, 1)]), {}, /line 26 .* should be a number/],
    [dxf(6, [insert("0", "a", 0, 0)], [block("a", insert("0", "a", 0, 0))]), {}, /over 16 deep/],
  ])
    refuses(["map", "info", saved(t, "bad.dxf", text), ...settings(values)], words);
});
