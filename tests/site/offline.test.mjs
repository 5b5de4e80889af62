// The site after its host has gone, and after its host has got a newer one.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { DESKTOP } from "../browser/page.mjs";
import { drawing } from "../maps/places.mjs";
import { root, scratch, until } from "../support/program.mjs";
import { hostSite, site as SITE } from "./host.mjs";
import { stepTo, useVisitors } from "./visitor.mjs";

const { visit } = useVisitors(after);
const isKept = (page) =>
  until(() => page.evaluate(() => navigator.serviceWorker.controller !== null));

test("after one visit, all of it works offline", async (t) => {
  const site = await hostSite(t);
  const tab = await visit(t, site.url, DESKTOP);
  const { page } = tab;
  tab.expected = new RegExp(`${tab.expected.source}|fetching the script`); // of the look for a newer site
  await isKept(page);
  await site.close();

  await page.goto(`${site.url}index.html?from=mail#preset=crowd`);
  await tab.sees("#kinds", /walker/);
  await stepTo(tab, 1);
  await tab.button("Share").click();
  assert.equal((await tab.download(tab.button("Export as HTML"))).name, "crowd.html");
  await tab.button("Close").click();
  await page.goto(site.url);
  await tab.sees("#kinds", /zombie/);
  await tab.dropFile("floor.png", drawing());
  await tab.sees("#import-warnings", /no scale/);
  await page.goto(`${site.url}manual/`);
  await tab.sees("h1", /Tileswarm/);
});

test("a newer site is offered, and replaces the old one whole", async (t) => {
  const folder = scratch(t);
  cpSync(SITE, folder, { recursive: true, filter: (path) => path !== join(SITE, "manual") });
  const publish = () => execFileSync("node", [join(root, "tools/site/offline.mjs"), folder]);
  publish();
  const site = await hostSite(t, folder);
  const tab = await visit(t, site.url, DESKTOP);
  const { page } = tab;
  await isKept(page);
  assert.ok(await page.locator("#newer-site").isHidden());

  appendFileSync(join(folder, "main.js"), "window.isNewer = true;");
  publish();
  await page.reload();
  await tab.sees("#newer-site", /newer version/);
  assert.equal(await page.evaluate(() => window.isNewer), undefined);
  await Promise.all([page.waitForEvent("load"), tab.button("Reload").click()]);
  assert.equal(await page.evaluate(() => window.isNewer), true);
  await until(async () => (await page.evaluate(() => caches.keys())).length === 1);
});
