// The page on a static host, with the engine in a worker.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { findFaults } from "../browser/layout.mjs";
import { PHONE } from "../browser/page.mjs";
import { collection, drawing, houses } from "../maps/places.mjs";
import { fileOf, HALL } from "../study/evacuations.mjs";
import { saved, scratch, succeeds, until } from "../support/program.mjs";
import { site as folder, hostSite } from "./host.mjs";
import {
  assertRunsAs,
  MOVING,
  STILL,
  seesItMove,
  stepTo,
  tickOf,
  useVisitors,
} from "./visitor.mjs";

const { visit } = useVisitors(after);
const site = await hostSite();
after(() => site.close());

async function open(t, rest = "", device = STILL) {
  const tab = await visit(t, site.url + rest, device);
  await tab.sees("#kinds", /\d/);
  return { tab, page: tab.page };
}

test("on a phone the outbreak moves after under 1 MB, and nothing asks for a token", async (t) => {
  const { tab, page } = await open(t, "", { ...MOVING, ...PHONE });
  await seesItMove(page);
  const bytes = site.requests.reduce((sum, request) => sum + request.bytes, 0);
  t.diagnostic(`${bytes} bytes came first: ${site.requests.map(({ path }) => path)}`);
  assert.ok(bytes < 1e6);
  await tab.button("Pause").tap();
  await tab.sees("#kinds", /zombie/);
  assert.deepEqual(await page.evaluate(findFaults), []);
  for (const name of ["Help", "Share"]) {
    await tab.button(name).tap();
    assert.doesNotMatch(await page.locator("dialog[open]").innerText(), /token|all who/i);
    assert.deepEqual(await page.evaluate(findFaults), []);
    await tab.assertAccessible();
    await tab.button("Close").tap();
  }
});

test("a link carries its set-up, survives a reload, and leaves with it", async (t) => {
  const { tab, page } = await open(t);
  await tab.type("zombies", 7);
  await tab.sees("#kinds", /zombie 7/);
  await tab.button("Share").click();
  const link = await until(() => page.getByLabel("Link", { exact: true }).inputValue());
  assert.ok(link.startsWith(`${site.url}#`));

  const other = await visit(t, link, STILL);
  await other.sees("#kinds", /zombie 7/);
  await other.page.reload();
  await other.sees("#kinds", /zombie 7/);
  await assertRunsAs(t, other, ["outbreak", "--set", "zombies=7"]);
  await other.button("Gallery").click();
  await other.page.locator("[data-preset=wealth]").click();
  await until(() => other.page.url() === site.url);

  const moving = await open(t, "#preset=boids", MOVING);
  await moving.tab.sees("#kinds", /b(oi|ir)d/);
  await seesItMove(moving.page);
});

test("a run is inspected, rewound and compared, and the program's files open", async (t) => {
  const { tab, page } = await open(t);
  await stepTo(tab, 3);
  await page.locator("#world").press("Enter");
  await tab.sees(".agent", /Position/);
  await page.getByRole("slider", { name: "Timeline" }).press("ArrowLeft");
  await tab.sees("#tick", /^2$/);
  await tab.button("Reset").click();
  await tab.button("Return to run 1").click();
  await until(async () => (await tickOf(page)) > 0);

  const checkpoint = join(scratch(t), "ants.ckpt");
  succeeds(["run", "ants", "--ticks", 2, "--threads", 1, "--checkpoint", checkpoint]);
  await tab.dropFile("ants.ckpt", readFileSync(checkpoint));
  await tab.sees("#scenario-name", /^Ants$/);
  await tab.sees("#tick", /^2$/);
  await assertRunsAs(t, tab, ["ants"]);
});

test("a map is drawn, and a picture and a town are imported", async (t) => {
  const { tab, page } = await open(t);
  await tab.field("map").click();
  await tab.button("Draw").click();
  await until(async () => (await tab.camera("editor-canvas")).k > 1);
  const { x, y, width, height } = await page.locator("#editor-canvas").boundingBox();
  await tab.drag([x + width / 2, y + height / 2], [x + width / 2 + 40, y + height / 2]);
  await tab.button("Use this map").click();
  await tab.sees("#scenario-name", /Outbreak · /);

  await tab.dropFile("floor.png", drawing());
  await tab.sees("#import-warnings", /no scale/);
  await page.keyboard.press("Escape");
  await tab.dropFile("town.geojson", JSON.stringify(collection(houses(4))));
  await tab.sees("#scenario-name", /town.geojson/);
  await assertRunsAs(t, tab, [saved(t, "town.json", (await tab.save("Scenario")).buffer)]);
});

test("Experiment and the report run, and their files are saved", async (t) => {
  const { tab, page } = await open(t);
  await tab.dropFile("hall.json", readFileSync(fileOf(t, HALL)));
  await tab.button("Report").click();
  await page.getByRole("spinbutton", { name: "Runs" }).fill("2");
  await tab.button("Make the report").click();
  await tab.sees("#report-status", /ready: 95th percentile/);
  assert.match(`${(await tab.download(tab.button("Download"))).buffer}`, /id="results"/);
  await tab.button("Close").click();

  await tab.button("Experiment").click();
  await page.getByLabel("Runs of each").fill("1");
  await page.getByLabel("Ticks at most").fill("5");
  await tab.button("Run").click();
  await tab.sees("#experiment-status", /All \d+ runs are done/);
  assert.match(`${(await tab.download(tab.button("CSV"))).buffer}`, /seed/);
});

test("an embedded preset runs with its main sliders, and an unknown one is named", async (t) => {
  const small = { ...MOVING, viewport: { width: 740, height: 460 } };
  const { tab, page } = await open(t, "index.html?embed#preset=boids", small);
  await seesItMove(page);
  await page.locator("#form [type=range]").first().waitFor();
  assert.equal(await tab.field("seed").count(), 0);
  const full = await page.getByRole("link", { name: "Full page" }).evaluate(({ href }) => href);
  assert.equal(full, `${site.url}index.html#preset=boids`);

  await page.goto(`${site.url}index.html?embed#preset=boid`);
  await tab.sees(".notice", /boid.*boids/);
  assert.ok(await page.locator("#world").isHidden());
});

test("opened from disk, the site says that it needs a host", async (t) => {
  const tab = await visit(t, pathToFileURL(join(folder, "index.html")).href, STILL);
  await tab.sees(".notice", /only from a web host/);
});
