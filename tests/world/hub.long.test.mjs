// What a hub with 100,000 links costs, in instructions as Valgrind counts them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { buildPlugin, program, scratch, settings } from "../support/program.mjs";

test("a hub costs in proportion to its links, and no more than a chain of as many", (t) => {
  const cwd = scratch(t);
  const plugin = buildPlugin("world/hub.c", "-O2");
  function instructions(values) {
    const count = ["--tool=cachegrind", "--cache-sim=no", program];
    const run = ["run", "--plugin", plugin, "--ticks", "3", "--threads", "1", ...settings(values)];
    const { status, stderr } = spawnSync("valgrind", [...count, ...run], { cwd, encoding: "utf8" });
    assert.equal(status, 0, stderr);
    return Number(stderr.match(/I\s+refs:\s+([\d,]+)/)[1].replaceAll(",", ""));
  }
  const start = instructions({ spokes: 1 });
  const small = instructions({ spokes: 25_000 }) - start;
  const large = instructions({ spokes: 100_000 }) - start;
  const chain = instructions({ spokes: 100_000, hub: false }) - start;
  t.diagnostic(`${small}, ${large}, and ${chain} for the chain`);
  assert.ok(large < 4.5 * small, "four times the links would cost 16 times as much by the square");
  assert.ok(large < 1.25 * chain);
});
