// Links and groups from files, and the example that docs/social.md builds.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { result, root, scratch, tileswarm } from "../support/program.mjs";

function build(cwd, source, ...flags) {
  const plugin = join(cwd, "model.so");
  execFileSync("cc", ["-shared", "-fPIC", "-Iinclude", ...flags, "-o", plugin, source], {
    cwd: root,
  });
  return ["--plugin", plugin];
}

test("files of links and groups", async (t) => {
  const cwd = scratch(t);
  const plugin = build(cwd, "tests/support/bazaar.c", "-DBAZAAR_SPACE=BAZAAR_NO_SPACE");
  function run(key, text, ...more) {
    writeFileSync(join(cwd, "f.csv"), text);
    return tileswarm(["run", ...plugin, "--ticks", 0, "--set", `${key}=f.csv`, ...more], { cwd });
  }
  const hashOf = (...args) => JSON.parse(run(...args).stdout).hash;
  const clean = "source,target,owed\n0,1,2.5\n7,3,1\n";

  await t.test("read the same however they were saved", () => {
    const hash = hashOf("debts_from", clean);
    assert.equal(hashOf("debts_from", "\ufeffOwed;From;To\r\n1;7;3\r\n\r\n2,5;0;1\r\n"), hash);
    assert.equal(hashOf("debts_from", ",p1,p2,owed\n0,0.0,1.0,2.5\n1,7.0,3.0,1\n"), hash);
    assert.notEqual(hashOf("debts_from", clean.replace("2.5", "2")), hash);
    assert.notEqual(hashOf("debts_from", clean.replace("7,3", "3,7")), hash);
    const snap = "# A graph\n# FromNodeId\tToNodeId\n1\t0\n";
    assert.equal(hashOf("friends_from", snap), hashOf("friends_from", "source,target\n0,1\n"));
    const named = "AgentID,guilds\n4,9\n5,\n";
    assert.equal(hashOf("guilds_from", named), hashOf("guilds_from", "id,group\n4,9\n"));
  });

  await t.test("are kept in a checkpoint", () => {
    run("debts_from", clean, "--checkpoint", "c.ckpt");
    const resumed = result(["run", ...plugin, "--resume", "c.ckpt", "--ticks", 3], { cwd });
    assert.equal(resumed.hash, hashOf("debts_from", clean, "--ticks", 3));
  });

  await t.test("name what they do not use", () => {
    const { status, stderr } = run("friends_from", "source,target,kin\n0,1,a\n1,0,b\n2,2,c\n");
    assert.equal(status, 0);
    for (const words of [/"kin" is not used/, /again in 1 of the rows/, /to itself are left out/])
      assert.match(stderr, words);
    assert.match(run("debts_from", "source,target\n0,1\n").stderr, /no column "owed"/);
    assert.match(run("guilds_from", "id,group\n0,\n").stderr, /no row gives a group/);
  });

  await t.test("are refused by their row", () => {
    for (const [key, text, words] of [
      ["friends_from", "source,target\n0,1\n\n2,120\n", /f.csv: row 4: .* no agent with id 120/],
      ["friends_from", "source,target\n0,Bob\n", /line 2, column target: "Bob" is not an agent's/],
      ["friends_from", "a,b\n1,2\n", /"source" and "target"/],
      ["guilds_from", "id,group\n0,-1\n", /"-1" is not a group's number/],
    ]) {
      const { status, stderr } = run(key, text);
      assert.equal(status, 2);
      assert.match(stderr, words);
    }
  });

  await t.test("may refer to the ids of a file of agents, which needs no places", () => {
    writeFileSync(join(cwd, "agents.csv"), "id,coins\n9000,1\n70,20\n4,300\n");
    const agents = ["--set", "agents_from=agents.csv", "--set", "arity=2", "--ticks", 0];
    writeFileSync(join(cwd, "f.csv"), "source,target\n70,9000\n");
    const started = result(["run", ...plugin, "--set", "friends_from=f.csv", ...agents], { cwd });
    assert.equal(started.metrics.coins, 321);
  });

  await t.test("and places in such a file are reported, but not again on resuming", () => {
    const placed = run(
      "agents_from",
      `x,y,coins\n${"3,4,5\n".repeat(6)}`,
      "--checkpoint",
      "p.ckpt",
    );
    assert.match(placed.stderr, /no use for the columns "x", "y"/);
    const resumed = tileswarm(["run", ...plugin, "--resume", "p.ckpt", "--ticks", 0], { cwd });
    assert.doesNotMatch(resumed.stderr, /no use/);
    assert.equal(JSON.parse(resumed.stdout).hash, JSON.parse(placed.stdout).hash);
  });
});
