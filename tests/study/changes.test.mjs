// A plugin's code is part of what is stored with it.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildPlugin, refuses, result, scratch, succeeds, until } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";
import { assertSameFiles, completed, DICE, filesOf } from "./studies.mjs";

const built = (...flags) => ["--plugin", buildPlugin("study/dice.c", ...flags)];
const HIGHER = built("-DSUMMIT=11");
const CHANGED = /code or constants (of model dice )?have changed/;
const SWEEP = "sweep --vary x=0,1 --runs 2";
const OPTIMIZE = "optimize --tune x=0:1 --maximize height --generations 1 --runs 1 --judge 2";

for (const line of [SWEEP, OPTIMIZE]) {
  test(`${line.split(" ")[0]} refuses a changed plugin, and --afresh replaces its study`, (t) => {
    const out = completed(t, line);
    const before = filesOf(out);
    const words = [...line.split(" "), ...HIGHER, "--out"];
    refuses([...words, out], CHANGED);
    refuses([...words, out, "--afresh", "--set", "loaded=true", "--set", "n=13"], /never show/);
    assertSameFiles(out, before);
    const fresh = join(scratch(t), "fresh");
    succeeds([...words, fresh]);
    succeeds([...words, out, "--afresh"]);
    assertSameFiles(out, fresh);
  });
}

test("--afresh leaves nothing of the old study, and all else", (t) => {
  const out = completed(t, SWEEP, "--agents", "normal");
  mkdirSync(join(out, "before-growing-1"));
  writeFileSync(join(out, "notes.txt"), "mine");
  succeeds([...OPTIMIZE.split(" "), ...DICE, "--out", out, "--afresh"]);
  const wanted = [...readdirSync(completed(t, OPTIMIZE)), "notes.txt"];
  assert.deepEqual(readdirSync(out).sort(), wanted.sort());
});

test("symbols and debugging information do not count, and a plugin may state its digest", (t) => {
  const out = completed(t, SWEEP);
  for (const flag of ["-g", "-s"]) succeeds([...SWEEP.split(" "), ...built(flag), "--out", out]);
  const pinned = join(scratch(t), "pinned");
  for (const flag of ["-O0", "-O1"])
    succeeds([...SWEEP.split(" "), ...built(flag, '-DDIGEST="v1"'), "--out", pinned]);
  assert.equal(JSON.parse(readFileSync(join(pinned, "study.json"))).digest, "v1");
});

test("shards of two versions of a plugin do not merge", (t) => {
  const out = completed(t, `${SWEEP} --shard 1/2`);
  succeeds([...SWEEP.split(" "), ...HIGHER, "--out", out, "--shard", "2/2"]);
  refuses(["merge", out], CHANGED);
});

test("a checkpoint and a recording go on under changed rules, with a warning", async (t) => {
  const [checkpoint, recording] = ["c", "r"].map((name) => join(scratch(t), name));
  succeeds(["run", ...DICE, "--checkpoint", checkpoint, "--record", recording]);
  assert.equal(result(["run", "--resume", checkpoint, ...DICE]).warnings, undefined);
  assert.match(result(["run", "--resume", checkpoint, ...HIGHER]).warnings[0], CHANGED);
  const client = await (await startServer(t, ["--replay", recording, ...HIGHER])).connect();
  assert.match(await until(() => client.state?.warning), CHANGED);
});
