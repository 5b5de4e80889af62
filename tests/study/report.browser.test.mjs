import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { launchBrowser } from "../browser/page.mjs";
import { result, saved, scratch, tileswarm, until } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";
import { completed, DICE, study, table } from "./studies.mjs";

const browser = await launchBrowser();
after(() => browser.close());

/** The test fails if the report logs an error or loads anything. */
async function open(t, folder) {
  const page = await browser.newPage();
  const problems = [];
  const url = pathToFileURL(join(folder, "report.html")).href;
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => problems.push(message.text()));
  page.on(
    "request",
    (request) => /^(data|file):/.test(request.url()) || problems.push(request.url()),
  );
  t.after(async () => {
    await page.close();
    assert.deepEqual(problems, []);
  });
  await page.goto(url);
  return page;
}

const section = (page, title) =>
  page.locator("section", { has: page.getByText(title, { exact: true }) });

async function linkedScenario(page) {
  const link = await page.getByRole("link", { name: "Open it" }).getAttribute("href");
  return JSON.parse(decodeURIComponent(link.split("#scenario=")[1]));
}

async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
  assert.deepEqual(
    violations.map(({ id }) => id),
    [],
  );
}

test("three parameters give curves, heat maps and series that follow the controls", async (t) => {
  const line =
    "sweep --vary colour=red,blue --vary n=7,17 --vary x=0.3:2.3:1 --runs 2 --set noise=0";
  const out = completed(t, line);
  const page = await open(t, out);
  const curves = section(page, "Final values").locator("figure").first();
  assert.equal(await curves.locator(".band[d]").count(), 2);
  assert.equal(await curves.locator("circle[cx]").count(), 6);
  assert.equal(await section(page, "Over time").locator(".line").count(), 3 * 3);
  assert.match(
    await section(page, "How this was made").innerText(),
    /Tileswarm \d.*--vary n=7,17/s,
  );
  await assertAccessible(page);

  // The square at the bottom right is x = 2.3, n = 7, where the hill is at 10 - 10 (4 + 0.04).
  const heat = section(page, "Heat maps").locator("figure").first();
  const { width, height } = await heat.locator("image").first().boundingBox();
  await heat
    .locator("image")
    .first()
    .click({ position: { x: width - 9, y: height - 9 } });
  assert.match(await heat.locator(".readout").innerText(), /At 2.3, 7: −30.4 /);

  await page.getByLabel("Plot against").selectOption("colour");
  await page.getByLabel("Metric").selectOption("height");
  assert.equal(await section(page, "Final values").locator(".interval").count(), 4);

  const row = table(out, "runs.csv").find((r) => `${r.colour} ${r.n} ${r.x}` === "blue 7 2.3");
  const { colour, n, x, seed } = await linkedScenario(page);
  assert.deepEqual([colour, n, x, seed], ["blue", 7, 2.3, Number(row.seed)]);
  const command = await section(page, "In numbers").locator("pre").innerText();
  const words = command.split("\n")[0].split(" ").slice(1);
  assert.equal(result([...words, ...DICE], { cwd: out }).metrics.height, Number(row.height));
});

test("cases are one axis, and three runs' intervals neither flatten a curve nor go below 0", async (t) => {
  const cases = saved(t, "cases.csv", "colour,n,noise\nred,6,0\nblue,7,30\nred,8,0\n");
  const out = completed(t, "sweep --set x=1 --seeds 1,2,5", "--cases", cases);
  const page = await open(t, out);
  const summary = table(out, "summary.csv");
  const means = summary.map((row) => Number(row.height_mean));
  const range = Math.max(...means) - Math.min(...means);
  assert.ok(summary[1].height_high - summary[1].height_low > 10 * range);
  const chart = section(page, "Final values").locator("figure").first();
  const height = async (part) => (await chart.locator(part).boundingBox()).height;
  assert.ok((await height(".line")) > 0.3 * (await height("svg")));
  assert.ok((await height(".band")) < (await height("svg")));

  assert.match(await section(page, "In numbers").innerText(), /colour = blue, n = 7, noise = 30/);
  const { colour, n, noise, seed } = await linkedScenario(page);
  assert.deepEqual([colour, n, noise, seed], ["blue", 7, 30, 1]);

  const counts = completed(t, "sweep scent --set humans=9 --set arity=2 --ticks 60 --seeds 1:2");
  const [row] = table(counts, "summary.csv");
  assert.ok(Object.keys(row).some((name) => name.endsWith("_low") && row[name] < 0));
  const numbers = section(await open(t, counts), "In numbers").locator("table");
  assert.doesNotMatch(await numbers.innerText(), /[-−]\d[\d.,]* to/);
});

test("users' text stays text, and failures are shown", async (t) => {
  const note = "</script><!--<img src=x>";
  const out = scratch(t);
  tileswarm(study("sweep --set faults=0.5 --runs 4", out, "--vary", `note=${note},plain`));
  const page = await open(t, out);
  assert.match(await page.locator(".failures").innerText(), /\d runs? failed.*for good/s);
  assert.equal(await page.locator("option", { hasText: note }).count(), 1);
  assert.equal(await page.locator("img").count(), 0);
});

test("a grid too large for a page is thinned, and says so", async (t) => {
  const out = completed(t, "sweep --vary x=0:2:0.01 --vary y=0:200 --runs 1 --ticks 0");
  const page = await open(t, out);
  assert.match(await page.locator("header").innerText(), /40,401 settings.*holds 10,201 of them/);
  assert.match(await section(page, "Over time").innerText(), /kept no time series/);
  await page.getByRole("combobox", { name: /^x/ }).selectOption("2");
  await page.getByRole("combobox", { name: /^y/ }).selectOption("200");
  assert.equal((await linkedScenario(page)).seed, Number(table(out, "runs.csv").at(-1).seed));
});

test("an optimisation's report gives the verdict and links to the winner", async (t) => {
  const out = completed(t, "optimize --tune x=0:4 --tune y=-9:9 --maximize height --judge 9");
  const page = await open(t, out);
  assert.match(await section(page, "On fresh seeds").innerText(), /winner beats the mid-range/);
  assert.equal(await section(page, "The search").locator(".line-chart").count(), 3);
  const { description: _, ...best } = JSON.parse(readFileSync(join(out, "best.json")));
  assert.deepEqual(await linkedScenario(page), best);
  await assertAccessible(page);
});

test("a fit's report draws the winner over the measured points", async (t) => {
  const data = join(scratch(t), "measured.csv");
  writeFileSync(data, "tick,height\n0,7\n2,8\n4,7.5\n");
  const page = await open(t, completed(t, "optimize --tune x=0:4 --judge 9", "--fit", data));
  const fit = section(page, "The fit");
  assert.equal(await fit.locator("svg circle:visible").count(), 3);
  assert.equal(await fit.locator("path.band[d]").count(), 1);
  assert.match(await page.locator("header").innerText(), /best fit the measured height/);
  await assertAccessible(page);
});

test("the link opens a run in a page that the reader has visited before", async (t) => {
  const out = completed(t, "sweep scent --vary p1=0.25 --runs 1 --ticks 1");
  const link = await (await open(t, out))
    .getByRole("link", { name: "Open it" })
    .getAttribute("href");
  const server = await startServer(t, ["scent", "--threads", 1]);
  const client = await server.connect();
  const context = await browser.newContext();
  t.after(() => context.close());
  const first = await context.newPage();
  await first.goto(server.url);
  await first.getByText("Connected").waitFor();
  await (await context.newPage()).goto(link.replace(":8080", `:${server.port}`));
  await until(() => client.world.values.p1 === 0.25);
  assert.equal(client.world.values.seed, Number(table(out, "runs.csv")[0].seed));
});
