// The card at the end of an evacuation, its Report button, and the report as a reader sees it.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { EAST, embedded, fileOf, HALL, HOUSE, report } from "../study/evacuations.mjs";
import { saved } from "../support/program.mjs";
import { useBrowser } from "./page.mjs";

const { open, visit } = useBrowser(after);
const section = ({ page }, name) =>
  page.locator("section", { has: page.getByRole("heading", { name, exact: true }) }).innerText();

test("a run ends in a card, whose button gives a report with one exit closed", async (t) => {
  const { tab, page, client } = await open(t, [fileOf(t, HALL)]);
  const { metrics } = await client.command("step", { ticks: 2000 });
  await tab.sees("#outcome dd", `${metrics.evacuation_time.toFixed(1)} s`);
  await tab.sees("#outcome dd", "24 of 24");
  await tab.sees("#outcome th", EAST);
  await tab.assertAccessible();

  await tab.button("Make a report").click();
  await page.getByRole("spinbutton", { name: "Runs" }).fill("2");
  await page.getByLabel("Compare with").selectOption("west closed");
  await tab.button("Make the report").click();
  await tab.sees("#report-status", /ready: 95th percentile .* Variant: 95th/);
  await tab.assertAccessible();
  const html = (await tab.download(tab.button("Download"))).buffer.toString();
  const times = embedded(html, "results").variants.map((v) => v.metrics.evacuation_time.p95);

  const paper = await visit(t, pathToFileURL(saved(t, "report.html", html)).href);
  assert.deepEqual(
    await paper.page.locator(".verdict b").allInnerTexts(),
    times.map((time) => `${time.toFixed(1)} s`),
  );
  await paper.sees(".notice", "not a certified tool");
  await paper.sees(".verdict h2", "B: doors = west:closed");
  assert.match(await section(paper, "Warnings"), /starts to move at once/);
  assert.match(await section(paper, "Plan"), /24 people at the start on 3\d m² of floor/);
  assert.match(await section(paper, "Exits"), /2 · <b>east<\/b>, B\s+24\s+24 to 24\s+100%/);
  assert.match(await section(paper, "Assumptions"), /hall\s+start\s+count 24.*time_gap\s+0.64 s/s);
  await paper.assertAccessible();

  await client.command("setup", { preset: "crowd-ring" });
  await page.locator("#open-report").waitFor({ state: "hidden" });
});

test("each storey has its plan, its maps and the time at which it cleared", async (t) => {
  const { out, variants } = report(t, HOUSE, "--runs", 2);
  const paper = await visit(t, pathToFileURL(out).href);
  const cleared = variants[0].places.attic.cleared.mean.toFixed(1);
  assert.match(await section(paper, "Storeys"), new RegExp(`attic\\s+8\\s+${cleared} s`));
  assert.match(await section(paper, "Stairs"), /main\s+8\s+0/);
  assert.equal(await paper.page.getByRole("img", { name: "Plan attic" }).count(), 1);
  assert.equal(await paper.page.getByRole("img", { name: "Map main" }).count(), 2);
});

test("trapped people give no time, and the report says why", async (t) => {
  const { out } = report(t, { ...HALL, doors: `west:closed;${EAST}:closed` }, "--runs", 1);
  const paper = await visit(t, pathToFileURL(out).href);
  await paper.sees(".verdict b", "No time");
  assert.match(await section(paper, "Warnings"), /1 run gave no time, such as seed \d+: .*trapped/);
});
