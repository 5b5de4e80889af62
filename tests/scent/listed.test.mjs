import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { result, scratch, settings } from "../support/program.mjs";

test("the agents of a file choose the method, and not the parameters that it overrules", (t) => {
  const folder = scratch(t);
  const file = join(folder, "agents.csv");
  const rows = Array.from({ length: 600 }, (_, i) => `${1 + i * 0.33},${1 + ((i * 37) % 197)}`);
  writeFileSync(file, ["x,y", ...rows].join("\n"));
  const run = (values, ...more) =>
    result(["run", "scent", ...settings({ agents_from: file, ticks: 4, ...values }), ...more]).hash;
  const rough = run({ exact_up_to: 599 });
  assert.equal(run({ exact_up_to: 599, humans: 5000 }), rough);
  assert.notEqual(run({ exact_up_to: 600 }), rough);

  const saved = join(folder, "half.checkpoint");
  run({ exact_up_to: 599, ticks: 2 }, "--checkpoint", saved);
  assert.equal(result(["run", "--resume", saved, "--ticks", 4], { ranks: 2 }).hash, rough);
});
