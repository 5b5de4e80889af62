// What `make paper` makes of a study: its statistics, its verdicts and its page.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { claimsOf } from "../../tools/paper/claims.mjs";
import { errorsOf } from "../../tools/paper/published.mjs";
import { binder, meanOf, shareOf } from "../../tools/paper/statistics.mjs";
import { conversionTime, Study } from "../../tools/paper/study.mjs";
import { launchBrowser } from "../browser/page.mjs";
import { root, scratch, succeeds } from "../support/program.mjs";

const launched = launchBrowser();
after(async () => (await launched).close());

function assertNear(actual, expected) {
  assert.ok(Math.abs(actual - expected) < 1e-3, `${actual} is not ${expected}`);
}

/** The folder that `make paper` would leave, from a few short runs. */
function smallStudy(t) {
  const folder = scratch(t);
  const sweep = (name, ...args) =>
    succeeds([
      "sweep",
      "pursuit",
      "--runs",
      5,
      "--ticks",
      600,
      ...args,
      "--out",
      join(folder, name),
    ]);
  for (const name of ["one", "two"]) {
    succeeds([
      "run",
      `pursuit-${name}`,
      "--ticks",
      1200,
      "--trajectory",
      join(folder, `${name}.csv`),
    ]);
  }
  sweep("few", "--vary", "humans=1,2");
  sweep("crowds", "--vary", "zombie_speed=4,4.2", "--vary", "humans=10,40,50");
  return folder;
}

test("intervals match the tables", () => {
  const ten = meanOf([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, null]);
  assert.equal(ten.n, 10);
  assertNear(ten.low, 3.3341);
  assertNear(meanOf([4, 5, 6]).high, 7.4843);
  assert.deepEqual(meanOf([0, 1], 1), { n: 2, mean: 0.5, low: 0, high: 1 });
  assert.deepEqual(meanOf([null]), { n: 0, mean: null, low: null, high: null });
  assertNear(shareOf(Array(10).fill(false), Boolean).high, 0.2775);
  assertNear(binder([3, 3]), 2 / 3);
  assertNear(binder([0, 2]), 1 / 3);
});

test("a conversion time needs a tenth of the runs", () => {
  const oneIn = (count) =>
    Array.from({ length: count }, (_, i) => ({ conversion_time: i ? null : 9 }));
  assert.equal(conversionTime(oneIn(10)).mean, 9);
  assert.equal(conversionTime(oneIn(11)).mean, null);
});

test("verdicts follow the runs", (t) => {
  const folder = smallStudy(t);
  const verdictsWith = (results) => {
    const rows = Object.entries(results).flatMap(([humans, runs]) =>
      runs.map((run) => `4,${humans},${run}`),
    );
    const head = "zombie_speed,humans,zombie_fraction,conversion_time,convergent";
    writeFileSync(join(folder, "crowds", "runs.csv"), [head, ...rows].join("\n"));
    const claims = claimsOf(new Study(folder));
    return [/^No total/, /near 0.5/, /^At least 0.97/, /^Conversion is slowest/].map((words) =>
      claims.find(([, claim]) => words.test(claim)).at(-1),
    );
  };
  const many = (...runs) => Array(20).fill(runs).flat();
  assert.deepEqual(
    verdictsWith({ 10: many("0.2,,1", "1,50,0"), 40: many("1,90,0"), 50: many("1,60,1") }),
    ["agrees", "agrees", "agrees", "agrees"],
  );
  assert.deepEqual(verdictsWith({ 10: many("1,99,1"), 40: many("1,90,0"), 50: many("0.5,,1") }), [
    "differs",
    "differs",
    "differs",
    "differs",
  ]);
  assert.deepEqual(
    verdictsWith({
      10: ["1,50,0", "1,150,0", "0.2,,0"],
      40: many("1,90,0"),
      50: ["1,60,1", "0.9,,1"],
    }),
    ["open", "open", "open", "open"],
  );

  // The last of those studies has fractions of 0.733, 1 and 0.95, and the paper 0.49, 0.93 and 1.
  const [fractions] = errorsOf(new Study(folder));
  assert.deepEqual(fractions.slice(3), ["3 of 45", "0.121", "0.243 at 10 humans, 4 m/s"]);
});

test("the page draws every figure, and loads nothing", async (t) => {
  const folder = smallStudy(t);
  const file = join(folder, "paper.html");
  const printed = execFileSync(process.execPath, [
    join(root, "tools/paper/main.mjs"),
    folder,
    file,
  ]);
  assert.match(printed.toString(), /One human is always caught\n +\d of 5 runs/);
  assert.match(printed.toString(), /8a +final zombie fraction, 6 of 45 points: mean 0\.\d+/);

  const page = await (await launched).newPage();
  const url = pathToFileURL(file).href;
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => problems.push(message.text()));
  page.on("request", (request) => request.url() !== url && problems.push(request.url()));
  await page.goto(url);

  const titles = await page.locator("h2").allTextContents();
  const numbers = titles.flatMap((title) => title.match(/(?<=^Figure )\d+/) ?? []);
  assert.deepEqual(numbers, ["4", "6", "7", "8", "9", "10"]);
  assert.equal(await page.locator("figure svg").count(), 14);
  assert.equal(await page.locator("figure .dashed").count(), 5);
  assert.equal(await page.locator(".arena path").count(), 5);
  assert.doesNotMatch(await page.locator("main").innerHTML(), /NaN[ ,"]|undefined/);
  assert.deepEqual(problems, []);
});
