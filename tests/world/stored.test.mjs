// Worlds with births, patches and lattices come back from stored files, and from the timeline.
import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { result, root, scratch, settings } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

// Each hash is that of an unbroken run. Like the samples, they must never change.
for (const [model, hash] of [
  ["wolf-sheep", "1f7953dfbb97ce6f"],
  ["schelling", "1e99182c8a6bb810"],
  ["ants", "5b81fdd525068027"],
]) {
  test(`a stored checkpoint of ${model} goes on to its hash`, (t) => {
    const copy = join(scratch(t), "copy.ckpt");
    copyFileSync(join(root, `tests/samples/checkpoints/${model}.ckpt`), copy);
    assert.equal(result(["run", "--resume", copy, "--ticks", 60]).hash, hash);
  });
}

test("a recording of a meadow is replayed to any tick", async (t) => {
  const recording = join(scratch(t), "meadow.rec");
  const run = ["run", "wolf-sheep-small", ...settings({ arity: 3 })];
  result([...run, "--ticks", 40, "--record", recording]);
  const client = await (await startServer(t, ["--replay", recording])).connect();
  for (const tick of [33, 7]) {
    const { metrics } = await client.ask("seek", { tick });
    assert.deepEqual(metrics, result([...run, "--ticks", tick]).metrics);
  }
});
