// optimize --fit: a measured series as the target.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { refuses, scratch, succeeds, tileswarm } from "../support/program.mjs";
import {
  assertClose,
  assertSameFiles,
  column,
  completed,
  study,
  table,
  underWay,
} from "./studies.mjs";

const BRIEF = "optimize --tune x=0.3:1 --set noise=0 --set y=-2 --generations 1 --runs 1 --judge 2";
const resultIn = (folder) => JSON.parse(readFileSync(join(folder, "result.json")));

function fit(t, text) {
  const path = join(scratch(t), "measured.csv");
  writeFileSync(path, text);
  return ["--fit", path];
}

test("the search finds the value that made the data", (t) => {
  const line = BRIEF.replace("generations 1", "generations 25");
  const out = completed(t, line, ...fit(t, "tick,height\n0,7.5\n3,7.5\n"));
  assertClose(resultIn(out).best.parameters.x, 0.8, 0.002);
  assertClose(resultIn(out).original.mean, 9.6 - 7.5);
  for (const row of table(out, "fit.csv")) assertClose(row.height_mean, row.height, 0.02);
});

test("rows may be in any order, repeat a tick, lack values, or go by seconds", (t) => {
  const data = "Time;Age\n0,4;4\n0,1;4\n0,2;NA\n0,1;1\n0;\n";
  const out = completed(t, BRIEF, ...fit(t, data));
  assert.deepEqual(column(table(out, "fit.csv"), "age_mean"), ["1", "1", "4"]);
  assertClose(resultIn(out).best.mean, Math.sqrt(9 / 3));
});

test("several metrics count in their own deviations, and an ended run keeps its values", (t) => {
  const data = "tick,age,height\n0,0,9.6\n4,4,11.6\n";
  const out = completed(t, `${BRIEF} --set lifetime=2`, ...fit(t, data));
  assertClose(resultIn(out).original.mean, Math.sqrt(((2 / 2) ** 2 + (2 / 1) ** 2) / 4));
});

test("a series that does not suit the model is refused by its line", (t) => {
  const out = join(scratch(t), "out");
  const refused = (text, pattern) => refuses(study(BRIEF, out, ...fit(t, text)), pattern);
  refused("day,age\n1,1\n", /no column is called tick/);
  refused("tick,hieght\n1,1\n", /no metric "hieght".*height/);
  refused("tick,age\n1,1\n2020,3\n", /measured.csv: line 3.*ends at tick 4, before tick 2020/);
  refused("tick,age\n1.5,1\n", /line 2.*not a whole number/);
  refused("tick,age\n1,many\n", /line 2, column age/);
  refused("tick,age\n1,\n", /no measured value/);
  refuses(study(BRIEF, out, ...fit(t, ""), "--maximize", "age"), /either/);
  const { stderr } = tileswarm(study(BRIEF, out, ...fit(t, "tick,age,hieght\n1,1,1\n")));
  assert.match(stderr, /"hieght" is no metric, and is not fitted/);
  refused("tick,age\n1,2\n", /different study \("fit" differs/);
});

test("a fit that is killed while it judges ends with the same files", async (t) => {
  const line = "optimize --tune x=0:1 --generations 1 --runs 1 --judge 6000";
  const data = fit(t, "tick,height\n0,7\n4,8\n");
  const out = join(scratch(t), "out");
  for (const _ of ["the search", "the judging"]) {
    const running = await underWay(t, study(line, out, ...data), out);
    running.child.kill("SIGKILL");
    await running.ended;
  }
  succeeds(study(line, out, ...data));
  assertSameFiles(out, completed(t, line, ...data));
});
