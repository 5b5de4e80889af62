import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { result, scratch, settings } from "../support/program.mjs";

test("a few agents on very many tiles sense the far world in outline", () => {
  const run = (values) => result(["run", "scent", "--ticks", 2, ...settings(values)]);
  assert.equal(run({ arity: 100 }).hash, run({ arity: 100, exact_up_to: 0 }).hash);
  assert.notEqual(run({ arity: 12 }).hash, run({ arity: 12, exact_up_to: 0 }).hash);
});

// 7 leaves a side on 5 tiles, so that no level is even and no border shared.
const crowded = { arity: 5, humans: 750, zombies: 150, exact_up_to: 0 };

test("the pyramid gives one hash on any threads or ranks, and when resumed", (t) => {
  const run = (ticks, ...more) => ["run", "scent", ...settings(crowded), "--ticks", ticks, ...more];
  const { hash } = result(run(6, "--threads", 1));
  assert.equal(result(run(6, "--threads", 3)).hash, hash);
  assert.equal(result(run(6, "--threads", "per-tile")).hash, hash);
  const saved = join(scratch(t), "half.checkpoint");
  result(run(3, "--checkpoint", saved));
  const resume = ["run", "--resume", saved, "--ticks", 6];
  assert.equal(result(resume).hash, hash);
  assert.equal(result(resume, { ranks: 3 }).hash, hash);
});

test("version 1 sums by tiles, and version 2 by the pyramid", (t) => {
  const file = join(scratch(t), "scenario.json");
  const hash = (values) => {
    writeFileSync(file, JSON.stringify({ model: "scent", ...crowded, ticks: 1, ...values }));
    return result(["run", file]).hash;
  };
  assert.equal(hash({ version: 1 }), hash({ version: 2, far_field: "tiles" }));
  assert.equal(hash({ version: 2 }), hash({ version: 1, far_field: "pyramid" }));
  assert.notEqual(hash({ version: 1 }), hash({ version: 2 }));
});
