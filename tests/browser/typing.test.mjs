// What the user types outlasts whatever a slow server sends meanwhile.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { until } from "../support/program.mjs";
import { useBrowser } from "./page.mjs";

const { open } = useBrowser(after);

/** Runs in the page: while `line.held` is a list, the server's messages wait in it. */
function installLine() {
  const line = { held: null, unanswered: 0 };
  window.line = line;
  window.WebSocket = class extends WebSocket {
    send(text) {
      if ("id" in JSON.parse(text)) line.unanswered++;
      super.send(text);
    }
    set onmessage(receive) {
      line.receive = receive;
      this.addEventListener("message", ({ data }) => {
        if ("id" in JSON.parse(data)) line.unanswered--;
      });
      super.onmessage = (event) => (line.held ? line.held.push(event) : receive(event));
    }
  };
}

/** A tab that hears nothing more from the server until the test lets it. */
async function openHeld(t, ticks = 0) {
  const opened = await open(t, ["outbreak"]);
  const { tab, page, client } = opened;
  if (ticks) await client.command("step", { ticks });
  await page.addInitScript(installLine);
  await page.reload();
  await tab.ready();
  // The replies to the page's own first questions are not to be held.
  await page.waitForFunction(() => window.line.unanswered === 0);
  await page.evaluate(() => {
    window.line.held = [];
  });

  /** Delivers the messages up to the first that has this text, and the page's reaction to each. */
  const deliver = async (text) => {
    await until(() =>
      page.evaluate((text) => window.line.held.some(({ data }) => data.includes(text)), text),
    );
    await page.evaluate(async (text) => {
      for (let event; !event?.data.includes(text); await new Promise((go) => setTimeout(go))) {
        event = window.line.held.shift();
        window.line.receive(event);
      }
    }, text);
  };
  return { ...opened, deliver };
}

const OK = '"type":"ok"';
const WORLD = '"type":"world"';

test("an arity typed just after picking a map is applied", async (t) => {
  const { tab, page, client, deliver } = await openHeld(t);
  await tab.field("map").click();
  await page.getByRole("button", { name: /^blocks/ }).click();
  await tab.type("arity", 4);
  await deliver('"map":"blocks"');
  assert.equal(await tab.field("arity").inputValue(), "4");
  await until(() => client.world.values.arity === 4);
  assert.equal(client.world.values.map, "blocks");
});

test("a value that is put back before the server answers is applied", async (t) => {
  const { tab, client, deliver } = await openHeld(t);
  const { arity } = client.world.values;
  await tab.type("arity", arity + 1);
  await until(() => client.world.values.arity === arity + 1);
  await tab.type("arity", arity);
  await deliver(WORLD);
  assert.equal(await tab.field("arity").inputValue(), `${arity}`);
  await until(() => client.world.values.arity === arity);
});

test("the reply to a reset leaves a later live value, and a later refusal", async (t) => {
  const { tab, deliver } = await openHeld(t);
  await tab.button("Reset").click();
  await deliver(WORLD);
  await tab.type("bite_chance", "0,7");
  await tab.type("seed", "12345678901234567890");
  await deliver(OK);
  assert.equal(await tab.field("bite_chance").inputValue(), "0.7");
  await tab.sees("#parameter-seed-error", /from 0 to 9007199254740991, not 12345678901234567890/);
  assert.equal(await tab.field("seed").inputValue(), "1");
});

test("opening a preset drops the changes made before it, and keeps those after", async (t) => {
  const { tab, page, client, deliver } = await openHeld(t, 1);
  await tab.type("humans", 33);
  await page.locator("#open-gallery").click();
  await page.getByRole("button", { name: /^Classic/ }).click();
  await tab.type("seed", 77);
  await deliver('"preset":"classic"');
  await deliver(OK);
  await until(() => client.world.preset === "classic");
  assert.equal(await tab.field("seed").inputValue(), "77");
  assert.equal(await tab.field("humans").inputValue(), `${client.world.values.humans}`);
});

for (const preset of ["classic", "crowd"]) {
  test(`someone else's ${preset} world leaves what waits and what is half typed`, async (t) => {
    const { tab, page, client, deliver } = await openHeld(t, 1);
    await tab.type("arity", 4);
    await tab.field("seed").fill("12");
    await client.command("setup", { preset });
    await deliver(`"preset":"${preset}"`);
    await deliver('"type":"state"');
    assert.equal(await tab.field("arity").inputValue(), "4");
    await page.keyboard.type("3");
    assert.equal(await tab.field("seed").inputValue(), "123");
    await page.keyboard.press("Tab");
    await until(() => client.world.values.seed === 123);
    assert.equal(client.world.run, 3);
  });
}

test("typing replaces a selected value, though a world has just changed it", async (t) => {
  const { tab, page, client, deliver } = await openHeld(t);
  await tab.field("seed").selectText();
  await client.command("setup", { set: { seed: 55 } });
  await deliver('"seed":55');
  await page.keyboard.type("8");
  assert.equal(await tab.field("seed").inputValue(), "8");
});

test("a late reply leaves a dialog opened since, and a size half typed in it", async (t) => {
  const { tab, page, deliver } = await openHeld(t);
  await tab.dropFile("room.txt", "..........\n".repeat(10));
  await deliver(OK); // The file is read first.
  await deliver(WORLD);
  await tab.field("map").click();
  await page.locator("#edit-map").click();
  await deliver(OK);
  assert.ok(await page.locator("#editor").isVisible());

  await page.locator("#editor-width").fill("4");
  await tab.dropFile("hall.txt", "............\n".repeat(12));
  await deliver('"width":12');
  assert.equal(await page.locator("#editor-height").inputValue(), "12");
  assert.equal(await page.locator("#editor-width").inputValue(), "4");
});
