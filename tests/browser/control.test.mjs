// Setting up and steering a run.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { settings, until } from "../support/program.mjs";
import { agentsOf, scene, useBrowser } from "./page.mjs";

const { open, visit } = useBrowser(after);
const ROOM = Array(20).fill(".".repeat(20));
const QUIET = [
  "outbreak",
  ...settings({ humans: 20, zombies: 0, food: 0, stop_at_victory: false }),
];

test("a newcomer sets up, starts, pauses, steps and resets a run", async (t) => {
  const { tab, page, client } = await open(t);
  const [first] = agentsOf(client.frame).filter(({ kind }) => kind === 1);
  await until(() => tab.shows(client.world.model.kinds[1].colour, first.x, first.y));

  await tab.field("map").click();
  await page.getByRole("button", { name: /^blocks/ }).click();
  const wanted = { arity: 4, humans: 37, zombies: 0, food: 5, seed: 9 };
  for (const [name, value] of Object.entries(wanted)) await tab.type(name, value);
  await until(() => client.world.values.seed === 9);
  assert.deepEqual(client.world.values, { ...client.world.values, ...wanted, map: "blocks" });
  await tab.sees("#kinds", /human 37/);
  await client.command("adjust", { key: "stop_at_victory", value: false });

  await tab.button("Start").click();
  await tab.sees("#tick", /\d\d/);
  await tab.button("Pause").click();
  await until(() => !client.state.running);
  const { tick } = client.state;
  await tab.button("Step").click();
  await tab.sees("#tick", new RegExp(`^${(tick + 1).toLocaleString("en")}$`));
  await tab.button("Reset").click();
  await tab.sees("#tick", /^0$/);
  await page.keyboard.press("Space");
  await until(() => client.state.running);
});

test("sliders act during the run, and other settings wait for a reset", async (t) => {
  const { tab, page, client } = await open(t, QUIET);
  await tab.button("Start").click();
  await tab.sees("#tick", /[1-9]/);
  const { run } = client.world;

  await page.getByRole("slider", { name: "Zombie sight" }).fill("60");
  await until(() => client.state.values.zombie_sight === 60);
  await tab.type("humans", 33);
  await tab.button("Apply and reset").waitFor();
  assert.equal(await page.locator(".field.pending:has(.needs-reset)").count(), 1);
  await tab.field("map").click();
  await page.getByRole("button", { name: /^blocks/ }).click();
  await tab.sees(".field.pending", "blocks");
  await client.command("speed", { speed: 1 });
  assert.deepEqual([client.world.run, client.state.running], [run, true]);

  await tab.button("Apply and reset").click();
  await tab.sees("#kinds", /human 33/);
  assert.equal(tab.received.world.values.zombie_sight, 60);
  assert.equal(tab.received.world.values.map, "blocks");

  await page.getByRole("slider", { name: "Playback speed" }).press("End");
  await until(() => client.state.speed === "max");
  await page.getByRole("slider", { name: "Playback speed" }).press("Home");
  await until(() => client.state.speed === 0.05);
});

test("an error shows at its field, and leaves the world as it was", async (t) => {
  const { tab, client } = await open(t, QUIET);
  await tab.type("arity", 9999);
  await tab.sees("#parameter-arity-error", /512/);
  await tab.type("bite_chance", 7);
  await tab.sees("#parameter-bite_chance-error", /bite_chance/);
  assert.equal(await tab.field("arity").getAttribute("aria-invalid"), "true");
  assert.equal(client.world.run, 1);
  await tab.assertAccessible();

  // What only the server can refuse does not come back with the next change either.
  await tab.type("humans", "900 000");
  await tab.sees("#parameter-humans-error", /./);
  assert.equal(await tab.field("humans").inputValue(), "20");
  await tab.type("arity", 3);
  await until(() => client.world.values.arity === 3);
  assert.equal(client.world.values.humans, 20);
  await tab.page.locator("#parameter-arity-error").waitFor({ state: "hidden" });
});

test("the form says so when a map decides the arity", async (t) => {
  const { tab } = await open(t, scene(t, ROOM, { humans: 1 }));
  await tab.type("arity", 7);
  await tab.sees("#parameter-arity-error", /own size/);
  assert.equal(await tab.field("arity").inputValue(), "2");
});

test("the pointer drops the kind chosen in the legend", async (t) => {
  const { tab, page, client } = await open(t, scene(t, ROOM, { humans: 1 }));
  await page.locator("#kinds").getByRole("button", { name: "zombie" }).click();
  await tab.clickAt(30, 70);
  const frame = await client.frameWhere(({ counts }) => counts[1] === 1);
  const zombie = agentsOf(frame).find(({ kind }) => kind === 1);
  assert.ok(Math.hypot(zombie.x - 30, zombie.y - 70) < 2);

  const camera = await tab.camera();
  await page.locator("#kinds").getByRole("button", { name: "food" }).click();
  await tab.drag(await tab.pixelOf(20, 20), await tab.pixelOf(80, 20));
  await tab.sees("#kinds", /food 5/);
  assert.deepEqual(await tab.camera(), camera);
});

test("the gallery lists every preset with its line, and opens one", async (t) => {
  const { tab, page, client } = await open(t);
  await page.locator("#open-gallery").click();
  for (const { description } of client.hello.presets) await tab.sees("#presets .card", description);
  await tab.assertAccessible();
  await page.getByRole("button", { name: /^Classic/ }).click();
  await tab.sees("#scenario-name", "Classic");
  await until(() => client.world.preset === "classic");
});

test("a scenario comes back from a download, and from a link", async (t) => {
  const { tab, page, client, server, owner } = await open(t, QUIET);
  const saved = await tab.save("Scenario");
  await tab.type("humans", 3);
  await tab.sees("#kinds", /human 3\D/);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    tab.button("Load…").click(),
  ]);
  await chooser.setFiles({ ...saved, mimeType: "application/json" });
  await tab.sees("#kinds", /human 20/);

  await tab.dropFile("<b>bad.json", '{"version": 1, "model": "outbreak", "humens": 3}');
  await tab.sees("#toasts", /humens.*humans/);

  await client.command("step");
  const scenario = JSON.stringify({ version: 1, model: "outbreak", humans: 77 });
  const linked = await visit(owner, `${server.url}#scenario=${encodeURIComponent(scenario)}`);
  await linked.sees("#toasts", /ends the current run/);
  assert.equal(client.world.values.humans, 20);
  await linked.button("Open").click();
  await tab.sees("#kinds", /human 77/);
});

test("a checkpoint brings back the run, whatever its file is called", async (t) => {
  const { tab, client } = await open(t, QUIET);
  await client.command("step", { ticks: 25 });
  const before = agentsOf(await client.frameWhere(({ tick }) => tick === 25));
  const saved = await tab.save("Checkpoint");
  await tab.button("Reset").click();
  await tab.sees("#tick", /^0$/);
  await tab.dropFile("cut", saved.buffer.subarray(0, 200));
  await tab.sees("#toasts", /cut/);
  await tab.dropFile("renamed", saved.buffer);
  await tab.sees("#tick", "25");
  assert.deepEqual(agentsOf(await client.frameWhere(({ run }) => run === 3)), before);
});

test("a banner tells how the run ended, and offers another", async (t) => {
  const { tab, client } = await open(
    t,
    scene(t, ["HZ"], { stop_at_victory: true, bite_chance: 1 }),
  );
  await client.command("step", { ticks: 5000 });
  await tab.sees("#outcome", client.state.outcome);
  await tab.assertAccessible();
  await tab.button("Another run").click();
  await until(() => client.world.values.seed !== 1);

  await client.command("setup", { set: { stop_at_victory: false } });
  await client.command("step", { ticks: 5000 });
  await tab.sees("#outcome", "No human is left");
});

test("charts show a late visitor the whole run, by hover, as shares and as CSV", async (t) => {
  const { tab, page, client } = await open(t, [
    "outbreak",
    ...settings({ arity: 2, humans: 30, zombies: 10, stop_at_victory: false }),
  ]);
  const { metrics } = await client.command("step", { ticks: 5001 });
  await page.reload();
  const population = page.locator(".metric", { hasText: "Population" });
  const legend = population.locator(".chart-legend");
  await legend.getByText(`zombies${metrics.zombies}`).waitFor();

  await population.getByRole("img").hover({ position: { x: 5, y: 50 } });
  await population.getByText("tick 0").waitFor();
  await legend.getByText("humans30").waitFor();
  await tab.button("Population in %").click();
  await population.getByRole("img").hover({ position: { x: 5, y: 50 } });
  await legend.getByText("humans75%").waitFor();

  const csv = await tab.download(tab.button("Download CSV"));
  const rows = csv.buffer
    .toString()
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  assert.deepEqual(rows[0], ["tick", ...Object.keys(metrics)]);
  assert.deepEqual(rows[1].slice(0, 3), ["0", "30", "10"]);
  assert.deepEqual(rows.at(-1).slice(0, 3), ["5001", `${metrics.humans}`, `${metrics.zombies}`]);
  assert.ok(rows.length > 1000 && rows.length <= 2050, `${rows.length} rows`);
});
