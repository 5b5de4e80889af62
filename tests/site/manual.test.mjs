// The manual in build/site, as files and in Chromium.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { PHONE, useBrowser } from "../browser/page.mjs";
import { result, root, scratch, until } from "../support/program.mjs";
import { hostSite, site } from "./host.mjs";
import { MOVING, STILL, seesItMove } from "./visitor.mjs";

const LAPTOP = { viewport: { width: 1366, height: 768 } };

const read = (file) => readFileSync(file, "utf8");
const pages = ["manual", "manual/models", "manual/source"].flatMap((folder) =>
  readdirSync(join(site, folder))
    .filter((name) => name.endsWith(".html"))
    .map((name) => join(site, folder, name)),
);

const { visit } = useBrowser(after);
const host = await hostSite();
after(() => host.close());

test("every address is relative and leads somewhere, and only links lead to other hosts", () => {
  const texts = new Map(pages.map((page) => [page, read(page)]));
  const faults = [];
  for (const [page, text] of texts) {
    for (const [, tag, address] of text.matchAll(/<(\w+)\b[^<>]*? (?:href|src)="([^"]*)"/g)) {
      if (tag === "a" && address.startsWith("https://")) continue;
      const url = new URL(address, pathToFileURL(page));
      const file = url.protocol === "file:" ? fileURLToPath(url) : "";
      const lacksAnchor =
        url.hash && texts.get(file)?.includes(`id="${url.hash.slice(1)}"`) === false;
      if (!file.startsWith(site) || !existsSync(file) || lacksAnchor) faults.push([page, address]);
    }
  }
  assert.ok(pages.length > 50);
  assert.deepEqual(faults, []);
});

test("each model's page runs a preset of that model", () => {
  const { presets } = result(["list", "--json"]);
  for (const model of new Set(presets.map(({ model }) => model))) {
    const shown = read(join(site, `manual/models/${model}.html`)).match(
      /<iframe .*#preset=([\w-]+)/,
    );
    assert.equal(presets.find(({ name }) => name === shown?.[1])?.model, model);
  }
});

test("a broken link, anchor or picture fails the build, and is named with its line", (t) => {
  const checkout = scratch(t);
  const files = {
    "README.md": "# A\n\n## Docs\n\n| Part | Pages |\n|---|---|\n| All | [page](docs/page.md) |\n",
    "docs/index.md": "# Front\n\n[sound](page.md#a-pages-part)\n",
    "docs/page.md": [
      "# Page",
      "[a](absent.md)",
      "[b](index.md#no-such-part)",
      "[c](#nor-this)",
      "[d](../absent.c)",
      "![e](absent.png)",
      "## A page's part\n",
    ].join("\n\n"),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(checkout, name)), { recursive: true });
    writeFileSync(join(checkout, name), text);
  }
  const { status, stderr } = spawnSync(
    join(root, "build/venv/manual/bin/python"),
    [join(root, "tools/manual/render.py"), ".", "out", "out.d"],
    { cwd: checkout, encoding: "utf8" },
  );
  assert.equal(status, 1, stderr);
  const blamed = stderr.match(/docs\/\w+\.md:\d+/g).sort();
  assert.deepEqual(blamed, [3, 5, 7, 9, 11].map((line) => `docs/page.md:${line}`).sort(), stderr);
  assert.ok(!existsSync(join(checkout, "out")));
});

const playerOf = (page) => page.frameLocator(".running iframe");

async function search(page, words) {
  await page.getByRole("search").getByRole("textbox").fill(words);
  await page.keyboard.press("Enter");
}

const found = (page, name) => page.locator("#search-results").getByRole("link", { name }).first();

test("the front page is one click from the simulator, fits one screen and runs", async (t) => {
  const tab = await visit(t, host.url, STILL);
  const front = await tab.page.getByRole("link", { name: "Manual" }).evaluate(({ href }) => href);

  const { page } = await visit(t, front, { ...MOVING, ...LAPTOP });
  await seesItMove(playerOf(page));
  const { y, height } = await page.locator("article table").boundingBox();
  assert.ok(y + height <= LAPTOP.viewport.height, `it ends at ${y + height}`);
  await page.getByRole("link", { name: "Open the simulator" }).click();
  await seesItMove(page);
});

test("on a phone a model runs in its page, and no page is wider than the screen", async (t) => {
  const { page } = await visit(t, `${host.url}manual/models/boids.html`, { ...MOVING, ...PHONE });
  await seesItMove(playerOf(page));
  await playerOf(page)
    .locator("#kinds", { hasText: /b(oi|ir)d/ })
    .waitFor();
  for (const name of ["python-reference", "protocol", "guide", "source/examples-boids-py"]) {
    await page.goto(`${host.url}manual/${name}.html`);
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    assert.equal(width, PHONE.viewport.width, name);
  }
});

test("after a visit to one page, search and the models work offline", async (t) => {
  const brief = await hostSite(t);
  const tab = await visit(t, `${brief.url}manual/install.html`, LAPTOP);
  const { page } = tab;
  tab.expected = /fetching the script/; // of the look for a newer site
  await until(() => page.evaluate(() => navigator.serviceWorker.controller !== null));
  await brief.close();

  await search(page, "--max-memory");
  await found(page, "Commands").waitFor();
  await search(page, "pheromone trails");
  await found(page, "Ant trails").click();
  await playerOf(page)
    .locator("#kinds", { hasText: /searcher/ })
    .waitFor();
});
