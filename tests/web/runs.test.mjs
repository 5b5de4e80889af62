// How the table of runs words a run's difference from its parent.
import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "./module.mjs";

const { changesIn } = await load("compare/run.ts");

const START = { seed: 1, ticks: 9, map: "city", bite_chance: 0.08 };
const model = { model: "outbreak", parameters: Object.keys(START).map((name) => ({ name })) };

function run(start, end, more) {
  const values = { start: { ...START, ...start }, end: { ...START, ...start, ...end } };
  return { model, preset: "siege", mapPrint: "a", marks: [], ...values, ...more };
}

test("a run is told by what differs from its parent, with live changes first", () => {
  const [parent, raised] = [run(), { bite_chance: 0.4 }];
  const cases = [
    [parent, ["siege"]],
    [run({ ticks: 5 }, {}, { parent }), []],
    [run({}, raised, { parent }), ["bite chance 0.08 → 0.4"]],
    [run({ seed: 2 }, raised, { parent }), ["bite chance 0.08 → 0.4", "seed 1 → 2"]],
    [run(raised, {}, { parent: run({}, raised) }), ["bite chance 0.4 from the start"]],
    [run({}, {}, { parent, mapPrint: "b" }), ["another map"]],
    [run({}, {}, { parent, marks: [{ text: "dropped zombie" }] }), ["1 dropped"]],
    [run({ map: "maze" }, {}, { parent, preset: "hordes" }), ["hordes"]],
    [run({ map: "town" }, {}, { preset: "town" }), ["town"]],
    [run({ map: "berlin.geojson" }, {}, { parent, preset: "town" }), ["berlin.geojson"]],
  ];
  for (const [child, wanted] of cases) assert.deepEqual(changesIn(child), wanted);
});
