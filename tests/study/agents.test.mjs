// sweep --agents: each agent's history.
import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { refuses, scratch, succeeds } from "../support/program.mjs";
import { column, completed, study, table } from "./studies.mjs";

const FILE = "agent_history.csv";
const SWEEP = "sweep --vary x=0,1 --runs 2";
const AGENTS = ["--agents", "normal,x", "--agents-every", "3"];
const textIn = (folder) => readFileSync(join(folder, FILE), "utf8");

test("it has a row for each run, due tick and agent, and no run is done twice", (t) => {
  const [out, counter] = ["out", "counter"].map((name) => join(scratch(t), name));
  const env = { ...process.env, DICE_COUNTER: counter };
  for (const _ of ["at first", "again"]) succeeds(study(SWEEP, out, ...AGENTS), { env });
  assert.equal(statSync(counter).size, 4);
  const rows = table(out, FILE);
  assert.equal(rows.columns.join(), "x,seed,replicate,tick,id,kind,normal,agent_x");
  assert.equal(column(rows, "tick").join(""), "034".repeat(4));
  const last = rows.filter(({ tick }) => tick === "4");
  assert.deepEqual(
    last.map((row) => [row.x, row.seed, row.replicate, row.normal]),
    table(out, "runs.csv").map((row) => [row.x, row.seed, row.replicate, row.noise]),
  );
});

test("a grown, merged or finished sweep gives the same file", (t) => {
  const wanted = textIn(completed(t, SWEEP, ...AGENTS, "--threads", "3"));
  const grown = completed(t, "sweep --vary x=1 --runs 1", ...AGENTS);
  succeeds(study("sweep --vary x=1 --runs 2", grown));
  assert.ok(!existsSync(join(grown, FILE)), "the smaller sweep's file is gone");
  const merged = completed(t, `${SWEEP} --shard 1/2`);
  succeeds(study(`${SWEEP} --shard 2/2`, merged));
  succeeds(["merge", merged]);
  for (const out of [grown, merged, completed(t, SWEEP, "--agents", "uniform")]) {
    succeeds(study(SWEEP, out, ...AGENTS));
    assert.equal(textIn(out), wanted);
  }
});

test("what cannot be recorded is refused before any run", (t) => {
  const out = scratch(t);
  refuses(study(SWEEP, out, "--agents", "norml"), /no "norml" to record.*normal/);
  refuses(study(SWEEP, out, "--agents-every", "2"), /needs --agents/);
  refuses(study(SWEEP, out, ...AGENTS, "--shard", "1/2"), /merge the shards/);
  writeFileSync(join(out, FILE), "mine");
  refuses(study(SWEEP, out, ...AGENTS), /belongs to no study/);
  succeeds(study(SWEEP, out));
  assert.equal(textIn(out), "mine");
});
