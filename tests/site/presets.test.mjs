// Every preset gives the program's hash in the browser, and its checkpoints travel both ways.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { result, root, scratch } from "../support/program.mjs";
import { stateOf, useEngine } from "./engine.mjs";

const open = useEngine(after);
const TICKS = Number(process.env.TICKS ?? 12);
const presets = readdirSync(join(root, "scenarios")).map((file) => basename(file, ".json"));

test("every preset gives the native hash", async (t) => {
  const engine = await open(t);
  for (const preset of presets) {
    await t.test(preset, async (t) => {
      await engine.ask({ type: "view", fps: 0, agents: 0 });
      await engine.ask({ type: "setup", preset });
      await engine.ask({ type: "step", ticks: TICKS });
      const { tick, hash } = await stateOf(t, engine);
      assert.ok(tick > 0);
      assert.equal(hash, result(["run", preset, "--ticks", tick, "--threads", 1]).hash);
    });
  }
});

// These keep a blackboard, patches or links, which a checkpoint holds as bytes.
for (const preset of ["outbreak", "crowd-storeys", "scent", "wolf-sheep-small", "network-hubs"]) {
  test(`the program's checkpoint of ${preset} goes on in the browser`, async (t) => {
    const path = join(scratch(t), "half.ckpt");
    const run = (...args) => result(["run", preset, "--threads", 1, ...args]);
    run("--ticks", TICKS, "--checkpoint", path);
    const engine = await open(t);
    const checkpoint = { name: "half.ckpt", data: readFileSync(path, "base64") };
    await engine.ask({ type: "setup", checkpoint });
    await engine.ask({ type: "step", ticks: TICKS });
    const { hash } = run("--ticks", 2 * TICKS);
    assert.deepEqual(await stateOf(t, engine), { tick: 2 * TICKS, hash });
  });
}
