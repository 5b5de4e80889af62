// The warnings about a map and the crowd's routes must agree on which gaps are too narrow.
import assert from "node:assert/strict";
import { test } from "node:test";
import { randomLcg, randomUniform } from "d3";
import { info } from "../maps/places.mjs";
import { saved } from "../support/program.mjs";
import { run } from "./runs.mjs";

const box = (left, right) => `POLYGON ((${left} 0, ${right} 0, ${right} 3, ${left} 3, ${left} 0))`;

/** Two rooms. The wall between them leans by `lean`, and has one gap, from the height `at`. */
function rooms(gap, { at = 1, lean = 0, x = 3 } = {}) {
  const point = (y) => `${x + lean * y} ${y}`;
  const end = at + gap / Math.hypot(1, lean);
  return {
    floor: box(0, 7),
    walls: `MULTILINESTRING ((${point(0)}, ${point(at)}), (${point(end)}, ${point(3)}))`,
    areas: [
      { name: "back", role: "start", count: 1, shape: box(0, 2) },
      { name: "out", role: "exit", shape: box(6.9, 7) },
    ],
  };
}

test("a room is called sealed just when its people are trapped", () => {
  const between = randomUniform.source(randomLcg(0.28));
  const cells = [0.03, 0.04, 0.05, 0.06, 0.08, 0.1];
  const seen = new Set();
  for (let i = 0; i < Number(process.env.CROWD_PLANS ?? 24); i++) {
    const shape = { at: between(0.5, 2)(), lean: i % 4 && between(0, 1)(), x: between(2.5, 3)() };
    const plan = rooms(between(0.15, 0.42)(), shape);
    const { metrics, warnings = [] } = run(plan, { map_cell: cells[i % cells.length], ticks: 1 });
    const isSealed = /sealed off from every exit/.test(warnings.join());
    assert.equal(isSealed, metrics.trapped === 1, `plan ${i}: ${JSON.stringify(plan)}`);
    seen.add(isSealed);
  }
  assert.equal(seen.size, 2);
});

test("map info tells a slit, a squeeze and a door apart", (t) => {
  const said = (gap) => info(saved(t, "rooms.json", rooms(gap))).warnings.join();
  assert.match(said(0.15), /^[89]\.\d m² .* sealed off from every exit.*too narrow for a person/);
  assert.match(said(0.35), /^[89]\.\d m² .* only through a gap of under 0.4 m/);
  assert.equal(said(0.5), "");
});
