// Exported files, opened from disk and in frames.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { findFaults } from "../browser/layout.mjs";
import { shell } from "../install/installed.mjs";
import { drawing } from "../maps/places.mjs";
import { fileOf, HALL } from "../study/evacuations.mjs";
import { root, saved, scratch, succeeds, until } from "../support/program.mjs";
import { hostSite } from "./host.mjs";
import { assertRunsAs, HOSTILE, MOVING, STILL, seesItMove, useVisitors } from "./visitor.mjs";

const { open, visit } = useVisitors(after);
const urlOf = (path) => pathToFileURL(path).href;
const fieldsOf = (page) =>
  page.locator("#form .field > label").evaluateAll((all) => all.map(({ htmlFor }) => htmlFor));

function exported(t, ...args) {
  const out = join(scratch(t), "model.html");
  succeeds(["export", ...args, "--out", out]);
  return out;
}

test("a file runs from disk, with its map, its text and the chosen sliders", async (t) => {
  const map = saved(t, "floor.png", drawing());
  const values = { map, humans: 30, zombies: 3, description: HOSTILE };
  const scenario = saved(t, "floor.json", { version: 3, model: "outbreak", ...values });
  const tab = await visit(
    t,
    urlOf(exported(t, scenario, "--sliders", "zombies,bite_chance")),
    STILL,
  );
  const { page } = tab;
  await tab.sees("#kinds", /zombie 3/);
  assert.equal(await page.locator("#summary").innerText(), HOSTILE);
  assert.deepEqual(await fieldsOf(page), ["parameter-zombies", "parameter-bite_chance"]);
  assert.equal((await tab.button("Gallery").count()) + (await tab.button("Load…").count()), 0);
  await assertRunsAs(t, tab, [scenario]);
  await tab.assertAccessible();

  await page.getByRole("slider", { name: "Zombies slider" }).fill("9");
  await tab.button("Apply and reset").click();
  await tab.sees("#kinds", /zombie 9/);
  await tab.button("About").click();
  await tab.sees("#about h3", "Things to try");
});

test("a file has the workers that shapes, a network and Experiment need", async (t) => {
  const hall = fileOf(t, HALL);
  const tab = await visit(t, urlOf(exported(t, hall)), STILL);
  await tab.sees("#kinds", /walker 24/);
  await assertRunsAs(t, tab, [hall]);
  await tab.button("Experiment").click();
  await tab.page.getByLabel("Runs of each").fill("1");
  await tab.page.getByLabel("Ticks at most").fill("5");
  await tab.button("Run").click();
  await tab.sees("#experiment-status", /All \d+ runs are done/);

  await tab.page.goto(urlOf(exported(t, "network-epidemic")));
  await tab.sees("#hint", /follow its links/);
  await until(() => tab.page.workers().length === 2);
});

test("the button writes the command's file, on a server and on the site", async (t) => {
  const wanted = readFileSync(exported(t, "outbreak", "--sliders", "food"));
  const site = await hostSite(t);
  for (const tab of [(await open(t)).tab, await visit(t, site.url, STILL)]) {
    await tab.sees("#kinds", /\d/);
    await tab.button("Share").click();
    await tab.page.getByText(/Sliders \(\d\)/).click();
    const ticked = tab.page.locator("#share details :checked");
    while ((await ticked.count()) > 0) await ticked.first().click();
    await tab.page.locator("#share [value=food]").check();
    await tab.assertAccessible();
    const { name, buffer } = await tab.download(tab.button("Export as HTML"));
    assert.equal(name, "outbreak.html");
    assert.ok(buffer.equals(wanted));
  }
});

test("it runs in a sandboxed frame of any size, and leaves focus and wheel alone", async (t) => {
  const file = exported(t, "outbreak");
  const article = join(file, "../article.html");
  const iframe = '<iframe src="model.html" sandbox="allow-scripts" width="640" height="400">';
  writeFileSync(article, `<!doctype html>${iframe}</iframe><p style="height: 3000px">`);
  // Playwright's way of blocking service workers throws in a sandbox.
  const { page } = await visit(t, urlOf(article), { ...MOVING, serviceWorkers: "allow" });
  const frame = await (await page.$("iframe")).contentFrame();
  await seesItMove(frame);
  assert.equal(await page.evaluate(() => document.activeElement.localName), "body");
  await frame.locator("#start").click();

  const sizes = [
    [120, 90],
    [300, 150],
    [240, 200],
    [340, 420],
    [560, 260],
    [1200, 300],
    [1100, 700],
  ];
  for (const [width, height] of sizes) {
    await page.$eval("iframe", (it, size) => Object.assign(it, size), { width, height });
    await frame.waitForFunction(
      (size) => `${[innerWidth, innerHeight]}` === size,
      `${[width, height]}`,
    );
    const hasRoom = () => {
      const { clientWidth, clientHeight } = document.getElementById("clearing");
      return Math.min(clientWidth, clientHeight) >= Math.min(innerWidth, innerHeight) / 2;
    };
    await frame.waitForFunction(hasRoom);
    assert.deepEqual(await frame.evaluate(findFaults), [], `${width} x ${height}`);
    assert.ok(await frame.locator("#start").isVisible());
  }
  await page.mouse.move(550, 300);
  await page.mouse.wheel(0, 200);
  await page.waitForFunction(() => scrollY > 0);
});

test("a file that was cut short, or whose world is too large, says so", async (t) => {
  const whole = readFileSync(exported(t, "boids"));
  const tab = await visit(t, urlOf(saved(t, "cut.html", whole.subarray(0, -50))), STILL);
  await tab.sees(".notice", /cut short/);
  const huge = `${whole}`.replace(/(\\"agents\\": )\d+/, "$120000000");
  await tab.page.goto(urlOf(saved(t, "huge.html", huge)));
  await tab.sees(".notice", /20,?000,?000/);
});

test("the Debian package carries the engine", (t) => {
  const cwd = scratch(t);
  shell(`make deb DEBDIR='${cwd}'`, { cwd: root });
  shell("dpkg-deb -x *.deb .; usr/bin/tileswarm export boids --out boids.html", { cwd });
  assert.ok(readFileSync(join(cwd, "boids.html")).equals(readFileSync(exported(t, "boids"))));
});
