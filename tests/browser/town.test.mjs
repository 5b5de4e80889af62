// A town's outbreak starts where the user clicks.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { settings, until } from "../support/program.mjs";
import { agentsOf, useBrowser } from "./page.mjs";

const { open } = useBrowser(after);

async function startsNear(client, x, y) {
  const isNear = ({ start_x, start_y }) => Math.hypot(start_x - x, start_y - y) < 0.01;
  await until(() => isNear(client.world.values));
}

test("among dots a click moves the start, and the arrival layer is on", async (t) => {
  const { tab, client } = await open(t, ["town"]);
  await tab.sees("#hint", "Click any street");
  await tab.sees("#keys", "Arrival");
  await tab.clickAt(0.2 * 1400, 0.7 * 1400);
  await startsNear(client, 0.2, 0.7);
  const { layers } = await tab.frameWhere((f) => f.run === client.world.run && f.layers?.arrival);
  const { columns, values } = layers.arrival;
  const reached = values.value.flatMap((tick, i) => (tick === null ? [] : i));
  assert.ok(reached.length > 0);
  for (const i of reached)
    assert.ok(Math.hypot((i % columns) / columns - 0.2, i / columns / columns - 0.7) < 0.05);

  await client.command("setup", { preset: "outbreak" });
  await tab.button("Move the start").waitFor({ state: "detached" });
  await tab.page.locator("#keys .key", { hasText: "Arrival" }).waitFor({ state: "hidden" });
});

test("among agents the button comes first, and Esc takes it back", async (t) => {
  const { tab, page, client } = await open(t, ["town", ...settings({ arity: 6, humans: 50 })]);
  await tab.button("Move the start").click();
  await page.keyboard.press("Escape");
  const [{ x, y }] = agentsOf(tab.received.frame);
  await tab.clickAt(x, y);
  await tab.sees(".agent", /Position/);

  await tab.button("Move the start").click();
  await tab.sees("#hint", "Click where");
  await tab.assertAccessible();
  await tab.clickAt(240, 60);
  await startsNear(client, 0.8, 0.2);
});

test("the header names a preset until its map is changed", async (t) => {
  const { tab, client } = await open(t, ["outbreak", "--set", "humans=20"]);
  await tab.sees("#scenario-name", "Outbreak in a maze");
  await client.command("setup", { set: { map: "city" } });
  await tab.sees("#scenario-name", "Outbreak · city");
  await client.command("setup", { set: { map: "maze" } });
  await tab.sees("#scenario-name", "Outbreak in a maze");
});
