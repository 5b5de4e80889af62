import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { result, scratch } from "../support/program.mjs";

const TICKS = 8;

for (const { name, model } of result(["list", "--json"]).presets) {
  test(`${name} has one hash for any threads, resumed or not, and another for another seed`, (t) => {
    const hashOf = (...args) => result(["run", "--ticks", TICKS, ...args]).hash;
    const hash = hashOf(name, "--threads", 1);
    for (const threads of [2, 7, "per-tile"]) {
      assert.equal(hashOf(name, "--threads", threads), hash, `--threads ${threads}`);
    }
    const hasChance = model !== "continuum";
    assert.equal(hashOf(name, "--seed", 987654) !== hash, hasChance, "another seed");

    const checkpoint = join(scratch(t), "c.ckpt");
    result(["run", name, "--ticks", 3, "--threads", 2, "--checkpoint", checkpoint]);
    assert.equal(hashOf("--resume", checkpoint, "--threads", 3), hash, "resumed");
  });
}
