// The evacuation report's figures, from the command line and from a server.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { max, mean, quantile } from "d3";
import { refuses, result, scratch, until } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";
import { EAST, embedded, fileOf, HALL, report } from "./evacuations.mjs";

const CLOSED = `doors=${EAST}:closed`;
const near = (a, b) => assert.ok(Math.abs(a - b) < 1e-6, `${a} is not ${b}`);

test("the figures are those of single runs, on any threads", (t) => {
  const file = fileOf(t, HALL);
  const { printed, html, variants } = report(t, file, "--runs", 3);
  const [{ runs, places, inside, maps }] = variants;
  const singles = runs.map(({ seed }) => result(["run", file, "--seed", seed, "--threads", 1]));
  const times = singles.map(({ metrics }) => metrics.evacuation_time);
  assert.equal(new Set(times).size, 3);
  near(printed.evacuation_time.p95, quantile(times, 0.95));
  near(printed.evacuation_time.mean, mean(times));
  near(
    places.west.people.mean,
    mean(singles, (run) => run.places.west.people),
  );
  assert.deepEqual(inside[0], [0, 24, 24, 24]);
  assert.deepEqual(inside.at(-1).slice(1), [0, 0, 0]);
  assert.ok(inside.at(-1)[0] >= max(times) && inside.at(-2)[0] <= max(times));
  const peak = max(maps.peak_density.hundredths) / 100;
  assert.ok(peak > 1 && peak <= max(singles, ({ metrics }) => metrics.peak_density));
  assert.equal(report(t, file, "--runs", 3, "--threads", 3).html, html);
});

test("a variant has the same seeds, whether it is a setting or a scenario", (t) => {
  const { variants, difference } = report(t, HALL, "--runs", 2, "--compare", CLOSED);
  const [open, closed] = variants;
  assert.deepEqual([closed.places[EAST].people.max, closed.places.west.people.min], [0, 24]);
  assert.ok(max(closed.maps.jam_time.hundredths) > max(open.maps.jam_time.hundredths));
  near(difference.mean, closed.metrics.evacuation_time.mean - open.metrics.evacuation_time.mean);
  assert.ok(difference.mean > 3);

  const other = fileOf(t, { ...HALL, doors: `${EAST}:closed`, seed: 99 });
  assert.deepEqual(report(t, HALL, "--runs", 2, "--compare", other).variants[1].runs, closed.runs);
});

test("if only some runs end in time, there is no percentile", (t) => {
  const file = fileOf(t, HALL);
  const { min } = report(t, file, "--runs", 3).printed.evacuation_time;
  const { printed } = report(t, file, "--runs", 3, "--ticks", Math.round(min / 0.05) + 1);
  assert.equal(printed.evacuation_time, null);
  assert.match(printed.warnings.at(-1), /^2 of 3 runs gave no evacuation time: people were inside/);
});

test("what cannot be reported on is refused, and no file is written or lost", (t) => {
  const file = fileOf(t, HALL);
  const out = join(scratch(t), "report.html");
  for (const [args, pattern] of [
    [["boids"], /needs the model crowd, not boids/],
    [["crowd-ring"], /needs goal=exit/],
    [[file, "--runs", 0], /--runs/],
    [[file, "--compare", "spead=1"], /--compare: .*"speed"/],
    [[file, "--compare", "seed=5"], /nothing to compare/],
    [[file, "--compare", "doors=north:closed"], /the variant: .*"north"/],
    [[file, "--compare", "boids"], /the variant: .*not boids/],
    [[file, "--compare", "crowd", "--compare", "crowd-event"], /one scenario/],
  ])
    refuses(["report", ...args, "--out", out], pattern);
  assert.ok(!existsSync(out));
  refuses(["report", file, "--out", file], /would overwrite/);
  refuses(["report", file, "--out", join(out, "none", "report.html")], /none/);
  assert.deepEqual(JSON.parse(readFileSync(file, "utf8")), HALL);
});

test("a server makes the same report, one at a time, and can cancel it", async (t) => {
  const file = fileOf(t, HALL);
  const server = await startServer(t, [file, "--threads", 1]);
  const client = await server.connect();
  const ask = (action, fields) => client.ask("report", { action, ...fields });
  const ended = () =>
    until(async () => {
      const { report } = await ask("status");
      return report.state !== "running" && report;
    });
  assert.equal((await ask("status")).report, null);
  assert.match((await ask("file")).message, /no report/);
  assert.match((await ask("start", { compare: { map: file } })).message, /map/);

  await ask("start", { runs: 1000 });
  assert.match((await ask("start")).message, /being made/);
  await ask("cancel");
  assert.equal((await ended()).state, "cancelled");

  await ask("start", { runs: 1, compare: { speed: "2" } });
  const { summary } = await ended();
  const { printed, variants } = report(t, file, "--runs", 1, "--compare", "speed=2");
  assert.deepEqual({ ...summary, file: printed.file }, printed);
  assert.deepEqual(embedded((await ask("file")).file.text, "results").variants, variants);

  // The server must end cleanly with one under way.
  await ask("start", { runs: 1000 });
});
