// The import step, and the maps that the browser keeps.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { office } from "../maps/dxf.mjs";
import { collection, drawing, feature, houses, ring } from "../maps/places.mjs";
import { until } from "../support/program.mjs";
import { findFaults } from "./layout.mjs";
import { PHONE, scene, useBrowser } from "./page.mjs";

const { open } = useBrowser(after);
const BLANK = Array(6).fill("........");

/** Waits for the dialog, and gives a way to drag over it in the file's coordinates. */
async function importStep(tab) {
  const dialog = tab.page.locator("#import");
  const settled = () => tab.page.locator('#import[open][aria-busy="false"]').waitFor();
  const press = (name) => dialog.getByRole("button", { name, exact: true }).click();
  await settled();
  const onScreen = async ([across, down]) => {
    const box = await tab.page.locator("#import-canvas").boundingBox();
    const { x, y, k } = await tab.camera("import-canvas");
    return [box.x + x + k * across, box.y + y + k * down];
  };
  const drag = async (tool, ...ends) => {
    await press(tool);
    await tab.drag(...(await Promise.all(ends.map(onScreen))));
    await settled();
  };
  const click = async (across, down) => {
    await tab.page.mouse.click(...(await onScreen([across, down])));
    await settled();
  };
  return { dialog, press, drag, click };
}

test("an architect's drawing becomes an evacuation at its true size", async (t) => {
  const { tab, page, client } = await open(t, scene(t, BLANK, { humans: 1 }));
  await tab.dropFile("floor.png", drawing());
  const { dialog, press, drag, click } = await importStep(tab);
  await tab.sees("#import-warnings", /no scale.*sealed off/);
  await press("Evacuation");
  await drag("Measure", [50, 30], [450, 30]);
  await page.keyboard.type("20\n");
  await tab.sees("#import-next", /Which openings are exits/);
  await press("Use this map");
  await tab.sees(".toast", /Which openings are exits/);
  await click(447, 155);
  await tab.sees("#import-summary", /^2[56](\.\d+)? × 1[45](\.\d+)? m, with 18\d m²/);
  await drag("Crop", [30, 30], [490, 270]);
  await dialog.getByRole("button", { name: "Opening 1, 1.5 m", pressed: true }).waitFor();
  await drag("Start", [60, 60], [240, 240]);
  await dialog.getByLabel("Head count").fill("12");
  await dialog.getByLabel("Head count").blur();
  assert.doesNotMatch(await page.locator("#import-warnings").innerText(), /sealed|no scale/);
  await tab.assertAccessible();
  assert.deepEqual(await page.evaluate(findFaults), []);

  await press("Use this map");
  await tab.sees("#kinds", /walker 12/);
  assert.ok(Math.abs(client.world.layout.width - 23) < 0.2);
  assert.deepEqual(client.world.warnings, []);
  await client.command("step", { ticks: 20_000 });
  await tab.sees("#outcome", /Everyone is out/);
});

test("doors that are drawn shut open at a click, and the floor gives the head count", async (t) => {
  const { tab, page, client } = await open(t, ["boids-small"]);
  await tab.dropFile("floor.png", drawing());
  const { dialog, press, drag, click } = await importStep(tab);
  await press("Keep thin lines");
  await drag("Crop", [30, 30], [500, 270]);
  await dialog.getByLabel("Whole width").fill("23.5");
  await page.keyboard.press("Enter");
  await tab.sees("#import-next", /Where do people leave/);
  await click(471, 161);
  await tab.sees("#import-warnings", /9\d\.\d m² of floor .* sealed off from every exit/);
  await click(266, 164);
  assert.doesNotMatch(await page.locator("#import-warnings").innerText(), /9\d\.\d m²/);
  await dialog.getByLabel("m² for each").fill("20");
  await press("Use this map");
  await tab.sees("#kinds", /walker 9/);
  await client.command("step", { ticks: 20_000 });
  await tab.sees("#outcome", /Everyone is out/);
});

test("a DXF drawing's layers are chosen, and then its exit", async (t) => {
  const { tab, page, client } = await open(t, ["boids-small"]);
  await tab.dropFile("office.dxf", office());
  const { dialog, press } = await importStep(tab);
  await dialog.getByLabel("Layer A-FURN").selectOption("obstacle");
  await tab.sees("#import-summary", /with 5[89] m²|with 60 m²/);
  await dialog.getByRole("button", { name: /^Opening 2, (0\.9|1\.0) m/ }).click();
  await tab.sees("#import-warnings", "Nothing looks amiss");
  await tab.assertAccessible();
  assert.deepEqual(await page.evaluate(findFaults), []);
  await press("Use this map");
  await tab.sees("#kinds", /walker 6/);
  await client.command("step", { ticks: 20_000 });
  await tab.sees("#outcome", /Everyone is out/);
});

test("a picture for each storey and a drawn stair make a building", async (t) => {
  const { tab, page, client } = await open(t, ["boids-small"]);
  await tab.dropFile("floor.png", drawing());
  const { dialog, press, drag, click } = await importStep(tab);
  await dialog.getByLabel("Whole width").fill("26");
  await page.keyboard.press("Enter");
  await click(447, 155);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Add a storey…")]);
  await chooser.setFiles({ name: "upper.png", mimeType: "image/png", buffer: drawing() });
  await tab.sees("#import-next", /Draw the stairs down from floor 1/);
  await drag("Stairs", [100, 220], [110, 220]);
  await tab.sees("#import-next", /stair 1/);
  await press("Undo");
  await drag("Stairs", [100, 220], [200, 220]);
  await tab.sees("#import-warnings", "Nothing looks amiss");
  await dialog.getByLabel("People", { exact: true }).fill("16");
  await tab.assertAccessible();
  assert.deepEqual(await page.evaluate(findFaults), []);
  await press("Use this map");
  await tab.sees("#kinds", /walker 16/);
  const [{ lower, upper, foot, head }] = client.world.map.stairs;
  assert.deepEqual([lower, upper, Math.round(foot[0][0] - head[0][0])], ["ground", "floor 1", 5]);

  const whole = await tab.camera();
  await page.locator("#storey-choice").selectOption("floor 1");
  assert.ok((await tab.camera()).k > 1.2 * whole.k);
  await client.command("step", { ticks: 20_000 });
  await tab.sees("#outcome", /Everyone is out/);
});

test("an SVG's gap is walled up, rubbed out again, and undone, on a phone too", async (t) => {
  const { tab, page } = await open(t, scene(t, BLANK, { humans: 1 }));
  const walls = '<path d="M1 1H119V59H1Z M40 1V25 M40 35V59" fill="none" stroke="grey"/>';
  await tab.dropFile(
    "a.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 120 60">${walls}</svg>`,
  );
  const { press, drag } = await importStep(tab);
  const isParted = async () => /parts/.test(await page.locator("#import-warnings").innerText());
  assert.equal(await isParted(), false);
  await drag("Wall", [800, 480], [800, 720]);
  assert.equal(await isParted(), true);
  await drag("Erase", [700, 600], [900, 600]);
  assert.equal(await isParted(), false);
  await press("Undo");
  await until(isParted);
  await page.setViewportSize(PHONE.viewport);
  assert.deepEqual(await page.evaluate(findFaults), []);
});

test("one drop makes a town an outbreak, and a ROS map asks for its image", async (t) => {
  const { tab, client } = await open(t, ["boids-small"]);
  await tab.dropFile("town.json", JSON.stringify(collection(houses(4))));
  await tab.sees("#kinds", /zombie/);
  assert.equal(client.world.layout.cell, 1);
  assert.equal(client.world.values.bite_chance, 0.5, "it spreads as in the preset town");
  await tab.sees("#kinds", "Move the start");
  await tab.sees("#keys", "Arrival");

  await tab.dropFile("lab.yaml", "image: lab.pgm\nresolution: 20\n");
  await tab.sees("#import-warnings", /needs its image, "lab.pgm"/);
  await tab.dropFile("lab.pgm", "P2 3 2 255 254 0 254 254 254 0");
  await tab.sees("#import-summary", "60 × 40 m");
  await tab.button("Use this map").click();
  await tab.sees("#map-warnings", /400 m² of floor .* sealed off/);
});

test("coordinates in doubt can be named", async (t) => {
  const { tab, client } = await open(t, scene(t, BLANK, { humans: 1 }));
  const hall = collection([feature({}, "Polygon", [ring(60, 30, 160, 80)])]);
  await tab.dropFile("hall.geojson", JSON.stringify(hall));
  const { dialog, press } = await importStep(tab);
  await tab.sees("#import-warnings", /seem to be degrees.*“Coordinates are” to metres/);
  await dialog.getByLabel("Coordinates are").selectOption("ft");
  await tab.sees("#import-summary", /with 46\d m²/);
  await press("Use this map");
  await until(() => client.world.values.map === "hall.geojson");
  assert.ok(Math.abs(client.world.map.width * client.world.layout.cell - 30.5) < 0.3);
});

test("a drawing outlasts a reload and another map, which waits for the reset", async (t) => {
  const { tab, page, client } = await open(t, scene(t, BLANK, { humans: 1 }));
  await tab.field("map").click();
  await tab.button("Draw").click();
  await page.locator("#editor-canvas").click();
  await page.reload();
  await tab.ready();
  await client.command("step", { ticks: 2 });
  await tab.sees("#tick", "2");

  const pick = async (name) => {
    await tab.field("map").click();
    await page.locator(`.card[data-map="${name}"]`).click();
  };
  await pick("open");
  await tab.sees(".map-choice", "open");
  assert.equal(client.state.tick, 2);
  await tab.button("Apply and reset").click();
  await until(() => client.world.values.map === "open");
  await pick("drawn.txt");
  await until(() => client.world.values.map === "drawn.txt");
  const walls = Buffer.from(client.world.map.walls, "base64");
  assert.equal(walls.filter(Boolean).length, 1);
  await pick("scene.txt");
  await until(() => client.world.values.map === "scene.txt");
});
