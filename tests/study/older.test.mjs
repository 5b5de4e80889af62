// Folders that release 0.1.0 began, after models and presets have changed.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { refuses, root, scratch, succeeds, tileswarm } from "../support/program.mjs";
import { assertClose, column, completed, study, table } from "./studies.mjs";

const SAMPLE = join(root, "tests/samples/release-1/studies/sweep");

test("a half-done sweep grows to the rows of a fresh one", (t) => {
  const cwd = scratch(t);
  cpSync(SAMPLE, cwd, { recursive: true });
  const line =
    "sweep scenario.json --vary humans=5,10:30:10 --vary bite_reach=full,contact --runs 6";
  for (const out of ["half", "fresh"])
    succeeds([...line.split(" "), "--samples", 3, "--out", out], { cwd });

  for (const name of ["runs.csv", "summary.csv", "series.csv"]) {
    const [grown, fresh] = ["half", "fresh"].map((out) => table(join(cwd, out), name));
    assert.deepEqual(grown.columns, table(join(cwd, "finished"), name).columns);
    assert.equal(grown.length, fresh.length);
    for (const [i, row] of grown.entries())
      for (const [key, value] of Object.entries(row))
        if (name === "series.csv" && value !== fresh[i][key]) assertClose(value, +fresh[i][key]);
        else assert.equal(value, fresh[i][key], `${name}, row ${i}, ${key}`);
  }
});

test("a stored folder of format 2 grows to the files of a fresh one", (t) => {
  const cwd = scratch(t);
  cpSync(join(root, "tests/samples/sweep-2"), join(cwd, "stored"), { recursive: true });
  const line = "sweep stored/scenario.json --vary regrowth=5,20 --runs 3 --samples 2 --paired";
  const [fresh, grown] = ["fresh", "stored"].map((out) => {
    succeeds([...line.split(" "), "--out", out], { cwd });
    return ["runs.csv", "summary.csv", "series.csv"].map((name) => table(join(cwd, out), name));
  });
  assert.equal(grown[0].length, 6);
  assert.deepEqual(grown, fresh);
});

/** As if release 0.1.0 had made it, when the default of `y` was 3 and there was no `note`. */
function olderFolder(t, line, ...more) {
  const out = completed(t, `${line} --set y=3`, ...more);
  const path = join(out, more.length > 0 ? "shard-1-of-2" : "", "study.json");
  const manifest = JSON.parse(readFileSync(path, "utf8"));
  const { note, agents_from, ...scenario } = manifest.scenario;
  const command = manifest.command.replace(" --set y=3", "");
  const older = { ...manifest, version: 1, command, scenario: { ...scenario, version: 1 } };
  writeFileSync(path, JSON.stringify(older));
  return out;
}

const runsOf = (out) => table(out, "runs.csv");

test("the command that began a study goes on with the preset as it was", (t) => {
  const out = olderFolder(t, "sweep dice --set n=2 --runs 2");
  refuses(study("sweep dice --runs 3", out), /"y" is 3 there and 0 here.*own scenario.json/);
  for (const runs of [2, 3, 4]) {
    const { stderr } = tileswarm(study(`sweep dice --set n=2 --runs ${runs}`, out));
    assert.match(stderr, /the preset has changed/);
    assert.deepEqual(runsOf(out), runsOf(completed(t, `sweep --set n=2 --set y=3 --runs ${runs}`)));
  }

  const search = "optimize dice --tune x=0:1 --maximize height --generations 1 --runs 1 --judge 2";
  assert.match(tileswarm(study(search, olderFolder(t, search))).stderr, /already holds all/);
});

test("a shard that begins now fits those that were begun then", (t) => {
  const out = olderFolder(t, "sweep dice --runs 4", "--shard", "1/2");
  succeeds(study("sweep dice --runs 4", out, "--shard", "2/2"));
  succeeds(["merge", out]);
  const whole = completed(t, "sweep --set y=3 --runs 4");
  assert.deepEqual(column(runsOf(out), "height"), column(runsOf(whole), "height"));
});
