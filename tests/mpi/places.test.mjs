// A map's scale, areas and storeys reach every rank.
import assert from "node:assert/strict";
import { test } from "node:test";
import { tower } from "../../tools/validate/crowd/buildings.mjs";
import { besieged } from "../maps/places.mjs";
import { result, saved } from "../support/program.mjs";

test("a town with starts has one hash on one process and on two ranks", (t) => {
  const run = ["run", saved(t, "town.json", besieged({ map_cell: 2.5 })), "--ticks", 20];
  assert.equal(result(run, { ranks: 2 }).hash, result(run).hash);
});

test("people take the stairs from one rank's storey to another's, with one hash", (t) => {
  const scenario = { version: 3, model: "crowd", agents: 0, map: tower([0, 20, 20]) };
  const run = ["run", saved(t, "tower.json", scenario), "--ticks", 300, "--threads", 1];
  const alone = result(run);
  assert.ok(alone.places["lower 2"].down > 0);
  for (const ranks of [2, 3]) assert.equal(result(run, { ranks }).hash, alone.hash);
});
