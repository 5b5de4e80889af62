// Choosing, drawing, uploading and downloading maps.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { result, root, until } from "../support/program.mjs";
import { scene, useBrowser } from "./page.mjs";

const { open } = useBrowser(after);
const BLANK = Array(6).fill("........");
const rowsOf = ({ buffer }) => buffer.toString().trim().split("\n");

async function openEditor(tab) {
  await tab.field("map").click();
  await tab.button("Draw").click();
  await until(async () => (await tab.camera("editor-canvas")).k > 1);
  const box = await tab.page.locator("#editor-canvas").boundingBox();
  const { x, y, k } = await tab.camera("editor-canvas");
  const pixel = (column, row) => [box.x + x + k * (column + 0.5), box.y + y + k * (row + 0.5)];
  return async (tool, from, to = from) => {
    await tab.page.locator("#editor").getByRole("button", { name: tool }).click();
    await tab.drag(pixel(...from), pixel(...to));
  };
}

test("the picker has a different preview for each map", async (t) => {
  const { tab, page, client } = await open(t);
  await tab.field("map").click();
  const previews = await page
    .locator(".map-preview")
    .evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));
  assert.equal(new Set(previews).size, client.hello.maps.length);
  await tab.assertAccessible();
});

test("a map is drawn with every tool, downloaded and used", async (t) => {
  const { tab, page, client } = await open(t, scene(t, BLANK, { humans: 1 }));
  const draw = await openEditor(tab);
  await draw("Rectangle", [0, 0], [4, 3]);
  await draw("Line", [0, 5], [7, 5]);
  await draw("Brush", [6, 0], [6, 2]);
  await draw("Erase", [4, 1]);
  await draw("Zombie", [2, 2]);
  await draw("Wall", [7, 0], [7, 4]);
  await page.keyboard.press("Control+z");
  await tab.button("Undo").click();
  await tab.button("Redo").click();
  const drawn = ["#####.#.", "#.....#.", "#.Z.#.#.", "#####...", "........", "########"];
  assert.deepEqual(rowsOf(await tab.download(page.locator("#editor-save"))), drawn);
  await tab.assertAccessible();

  await tab.button("Use this map").click();
  await tab.sees("#kinds", /zombie 1/);
  await until(() => client.world.map.marks.Z?.[0] === 2 * 8 + 2);
  await tab.field("map").click();
  assert.deepEqual(rowsOf(await tab.download(page.locator("#save-map"))), drawn);
});

test("the editor works by keyboard, resizes, and keeps a drawing that was closed", async (t) => {
  const { tab, page } = await open(t, scene(t, BLANK, { humans: 1 }));
  await openEditor(tab);
  await page.mouse.move(0, 0);
  await page.locator("#editor-canvas").focus();
  for (const key of ["Space", "ArrowLeft", "ArrowUp", "Space", "Escape"])
    await page.keyboard.press(key);
  await openEditor(tab);
  await page.getByLabel("Height").fill("4");
  await page.getByLabel("Height").blur();
  const saved = await tab.download(page.locator("#editor-save"));
  assert.deepEqual(rowsOf(saved), ["........", "........", "...#....", "...##..."]);
});

test("an exit drawn in the editor lets a crowd out", async (t) => {
  const { tab, client } = await open(t, ["crowd"]);
  const room = ["########", ...Array(6).fill("#......#"), "#E######"].join("\n");
  await client.command("setup", { set: { agents: 3 }, map: { name: "room.txt", text: room } });
  await tab.sees(".map-choice", "room.txt");
  const draw = await openEditor(tab);
  await draw("Wall", [1, 7]);
  await draw("Exit", [7, 2], [7, 5]);
  await tab.button("Use this map").click();
  await until(() => client.world.map.marks.E.length === 4);
  await tab.sees("#keys", "exit");
  await client.command("step", { ticks: 5000 });
  await tab.sees("#outcome", client.state.outcome);
  await tab.sees("#kinds", "walker 0");
});

test("a dropped file of any format becomes the map, and a wrong one is explained", async (t) => {
  const { tab, client } = await open(t, scene(t, BLANK, { humans: 1 }));
  for (const name of ["yard.txt", "yard.map", "yard.png", "yard.raw.pgm", "yard.swarmer.txt"]) {
    const path = join(root, "tests/samples/maps", name);
    await tab.dropFile(name, readFileSync(path));
    if (/png|pgm/.test(name)) await tab.page.locator("#import-use").click();
    await tab.sees(".map-choice", name);
    const { width, height } = result(["map", "info", path]);
    assert.deepEqual(
      [tab.received.world.map.width, tab.received.world.map.height],
      [width, height],
    );
  }
  await tab.dropFile("wide.txt", Buffer.from("\ufeff#..\r\n..#", "utf16le"));
  await until(() => client.world.map.width === 3);

  await tab.dropFile("typo.txt", "###\n#?#\n");
  await tab.sees("#toasts", /2.*2/);
  assert.equal(client.world.values.map, "wide.txt");
});
