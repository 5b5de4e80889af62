// What a study does with the folder it is given, and how shards come together.
import assert from "node:assert/strict";
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { refuses, root, scratch, succeeds, tileswarm } from "../support/program.mjs";
import { assertSameFiles, completed, filesOf, study, table, underWay } from "./studies.mjs";

const SMALL = "sweep --vary x=0.2,0.8 --runs 3";
const ENDLESS = "sweep --vary n=1:3000000 --runs 2 --threads 1";

function sharded(t, line, count, ...more) {
  const out = scratch(t);
  for (let i = count; i >= 1; i--) tileswarm(study(line, out, "--shard", `${i}/${count}`, ...more));
  return out;
}

function edit(path, from, to) {
  const text = readFileSync(path, "utf8");
  assert.ok(text.includes(from));
  writeFileSync(path, text.replace(from, to));
}

test("a different study is refused, and the same one in other words is not", (t) => {
  const out = completed(t, SMALL);
  const before = filesOf(out);
  refuses(study(SMALL, out, "--runs", 2), /different study \("runs" is 3 there and 2 here/);
  refuses(study(SMALL, out, "--seed", 2), /"seed" is 1 there and 2 here/);
  refuses(study("sweep --vary x=0.8,0.2 --runs 3", out), /"vary" differs/);
  refuses(study("optimize --tune x=0:1 --maximize height", out), /"sweep" there/);

  rmSync(join(out, "report.html"));
  writeFileSync(join(out, ".tileswarm-1-0.tmp"), "left by a kill");
  succeeds(study("sweep --runs 3 --vary x=.2:.8:.6 --set y=0", out));
  assertSameFiles(out, before);
});

test("files that are somebody else's, or were changed, are left as they are", (t) => {
  const foreign = scratch(t);
  writeFileSync(join(foreign, "summary.csv"), "mine");
  refuses(study(SMALL, foreign), /summary.csv belongs to no study/);
  assert.deepEqual([...filesOf(foreign).keys()], ["summary.csv"]);

  const changes = {
    "runs.csv": (path) => edit(path, "0.8,", "0.9,"),
    "summary.csv": (path) => appendFileSync(path, "a note\n"),
    "series.csv": rmSync,
    "progress.bin": (path) => writeFileSync(path, readFileSync(path).fill(1, 200, 201)),
  };
  for (const [name, change] of Object.entries(changes)) {
    const out = completed(t, SMALL);
    const whole = filesOf(out);
    change(join(out, name));
    const changed = filesOf(out);
    refuses(study(SMALL, out), new RegExp(`${name} is missing or is not as the study left it`));
    assertSameFiles(out, changed);
    rmSync(join(out, "progress.bin"));
    succeeds(study(SMALL, out));
    assertSameFiles(out, whole);
  }
});

test("a folder in use is refused, and a signal stops a sweep with its work saved", async (t) => {
  const out = scratch(t);
  const first = await underWay(t, study(ENDLESS, out), out);
  refuses(study(ENDLESS, out), /another tileswarm is at work/);
  first.child.kill("SIGINT");
  const { status, stderr } = await first.ended;
  const rows = table(out, "runs.csv").length;
  assert.equal(status, 1);
  assert.match(stderr, new RegExp(`stopped after ${rows} of 6000000 runs`));
  assert.doesNotMatch(stderr, /\r/);

  const second = await underWay(t, study(ENDLESS, out), out);
  second.child.kill("SIGTERM");
  assert.match((await second.ended).stderr, new RegExp(`resuming after ${rows} of`));
});

test("merged shards equal the whole sweep, byte for byte", (t) => {
  const cases = [
    ["sweep --vary x=0.1:0.9:0.02 --runs 101 --ticks 1", 3], // blocks of two runs, and one of one
    ["sweep --vary faults=0,0.5 --runs 2", 5, "--vary", 'note=two\n"lines"'], // an empty shard
  ];
  for (const [line, count, ...more] of cases) {
    const whole = scratch(t);
    const { status } = tileswarm(study(line, whole, ...more));
    const out = sharded(t, line, count, ...more);
    assert.equal(tileswarm(["merge", out]).status, status);
    assertSameFiles(out, whole);
  }
});

test("a merge names the shard that is missing, doubled, foreign, changed or unfinished", (t) => {
  const all = sharded(t, SMALL, 3);
  const [one, two, three] = [1, 2, 3].map((i) => join(all, `shard-${i}-of-3`));
  const out = scratch(t);
  const merging = (...sources) => ["merge", ...sources, "--out", out];
  const other = (line, shard) => completed(t, line, "--shard", shard);
  refuses(merging(one, three), /shard 2\/3 is missing/);
  refuses(merging(two), /2 shards are missing: 1\/3, 3\/3/);
  refuses(merging(all, two), /are both shard 2\/3/);
  refuses(merging(one, two, other(`${SMALL} --seed 5`, "3/3")), /another sweep.*"seed"/);
  refuses(merging(one, two, other(SMALL, "3/4")), /one of 4 shards/);
  refuses(merging(completed(t, SMALL)), /a whole sweep, not a shard/);
  refuses(merging(out), /holds no shard/);
  refuses(["merge", one, two], /give --out/);
  assert.equal(filesOf(out).size, 0);

  succeeds(merging(three, one, two));
  assertSameFiles(out, completed(t, SMALL));

  edit(join(two, "runs.csv"), "0.8,", "0.9,");
  refuses(merging(all), /shard-2-of-3.runs.csv is missing or is not as/);
  rmSync(join(two, "progress.bin"));
  refuses(merging(all), /has only 0 of its 2 runs; resume --shard 2\/3/);
});

test("shards in the first stored format still merge, and a later format is refused", (t) => {
  const sample = join(root, "tests/samples/sweep-1");
  const out = scratch(t);
  cpSync(sample, out, { recursive: true, filter: (path) => !/sweep-1.\w+\.csv$/.test(path) });
  edit(join(out, "shard-2-of-2/study.json"), '"tileswarm": "0.1.0"', '"tileswarm": "0.0.9"');
  succeeds(["merge", out]);
  for (const [name, bytes] of filesOf(sample)) {
    assert.equal(readFileSync(join(out, name), "utf8"), bytes.toString());
  }
  edit(join(out, "shard-1-of-2/study.json"), '"version": 1', '"version": 3');
  refuses(["merge", out], /format, 3, needs a newer Tileswarm/);
});
