// The page has no code for any one model: all comes from the tables.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { until } from "../support/program.mjs";
import { PHONE, useBrowser } from "./page.mjs";

const { open } = useBrowser(after);

/** The box that holds all that is drawn on the agents' canvas, or null. */
function inkedBox(page) {
  return page.locator("#world").evaluate((canvas) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
    const box = { left: width, top: height, right: 0, bottom: 0 };
    for (let i = 0; i < width * height; i++) {
      if (data[4 * i + 3] < 100) continue;
      const [x, y] = [i % width, Math.floor(i / width)];
      Object.assign(box, {
        left: Math.min(box.left, x),
        right: Math.max(box.right, x),
        top: Math.min(box.top, y),
        bottom: y,
      });
    }
    return box.right > 0 ? box : null;
  });
}

test("every model gets its form, legend, agents, inspector and charts", async (t) => {
  const { tab, page, client } = await open(t, [], { viewport: { width: 1000, height: 600 } });
  for (const name of new Set(client.hello.presets.map(({ model }) => model))) {
    await client.command("setup", { preset: name });
    const { run } = await client.command("step", { ticks: 3 });
    const { model } = client.world;
    await tab.frameWhere((frame) => frame.run === run && frame.tick === 3);
    await tab.sees("#chart-list", model.metrics[0].name.replaceAll("_", " "));

    const ids = await page
      .locator("#form label")
      .evaluateAll((all) => all.map((label) => label.htmlFor));
    const wanted = model.parameters
      .filter(({ name }) => name !== "ticks")
      .map(({ name }) => `parameter-${name}`);
    assert.deepEqual(ids.sort(), wanted.sort(), name);
    if (model.kinds.length === 0) continue;
    await tab.sees("#kinds", model.kinds[0].name);
    await until(() => inkedBox(page));
    await page.locator("#world:not([aria-busy])").press("Enter");
    await tab.sees(".agent", model.spaceless ? /Messages/ : /Position/);
  }
});

test("choices, switches and text of several lines reach the server", async (t) => {
  const { tab, page, client } = await open(t, ["chemistry"]);
  const recipe =
    "12 * (60, 2, 6, 0.8, 0.3, 10, 0.02, 0.5)\n5 * (90, 3, 8, 0.4, 0.2, 40, 0.02, 0.5)";
  await tab.type("recipe", recipe);
  await tab.button("Reset").click();
  await tab.sees("#kinds", /\b17\b/);
  await tab.sees("#keys", /0.*1/);
  await page.locator("summary", { hasText: /^Engine$/ }).click();
  await tab.field("update").selectOption("ordered");
  await until(() => client.world.values.update === "ordered");

  await client.command("setup", { preset: "outbreak" });
  const hasNoEffect = () => tab.field("melee_range").evaluate((box) => box.parentElement.hidden);
  await tab.field("combat").waitFor();
  assert.ok(await hasNoEffect());
  await tab.field("combat").check();
  await until(() => client.state.values.combat === true);
  assert.ok(!(await hasNoEffect()));
});

test("a group in three dimensions stays in sight as it travels, and a drag turns it", async (t) => {
  const { tab, page, client } = await open(t, ["couzin-parallel"]);
  const { x, y, width, height } = await page.locator("#clearing").boundingBox();
  const inSight = (box) =>
    box && box.left > x && box.right < x + width && box.top > y && box.bottom < y + height;
  await client.command("step", { ticks: 600 });
  await tab.sees("#tick", "600");
  await until(async () => inSight(await inkedBox(page)));

  // From straight above, the round floor is as tall as it is wide.
  const floorReachesTop = () =>
    page
      .locator("#ground")
      .evaluate(
        (canvas, [x, y]) => canvas.getContext("2d").getImageData(x, y, 1, 1).data[3] > 0,
        [x + width / 2, y + 20],
      );
  assert.ok(!(await floorReachesTop()));
  await tab.drag([640, 200], [640, 500]);
  await until(floorReachesTop);
});

test("a model's own layer and scenery are drawn", async (t) => {
  const { tab, page, client } = await open(t, ["pursuit"], PHONE);
  const [arena] = client.world.scenery;
  const opacityAt = async (x, y) => (await tab.pixels("ground", x, y, 0))[0][3];
  assert.deepEqual([await opacityAt(arena.x, arena.y), await opacityAt(1, 1)], [255, 0]);

  await client.command("setup", { preset: "scent" });
  await tab.button("Layers").click();
  await page.locator("#layers").getByLabel("Smell").check();
  await tab.sees("#keys", /Smell.*[1-9]/);
  const { width } = client.world.layout;
  await until(async () =>
    (await tab.pixels("ground", width / 2, width / 2, 60)).some(([red]) => red > 80),
  );
});
