// The page in a real Chromium, against a real server.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { root, scratch, settings, until } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

export function launchBrowser(flags = []) {
  return chromium.launch({
    executablePath: execFileSync(join(root, "tools/browser.sh"), ["find"]).toString().trim(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      ...flags,
    ],
  });
}

/** Arguments for an outbreak that holds only what the rows of a text map place. */
export function scene(t, rows, values = {}) {
  const map = join(scratch(t), "scene.txt");
  writeFileSync(map, `${rows.join("\n")}\n`);
  const bare = { humans: 0, zombies: 0, food: 0, stop_at_victory: false };
  return ["outbreak", ...settings({ map, ...bare, ...values })];
}

/** Gives a test file one browser. `after` is node:test's. */
export function useBrowser(after) {
  const launched = launchBrowser();
  after(async () => (await launched).close());

  /** A new visitor. The test fails if the page logs an error or asks anything of another host. */
  async function visit(t, url, device = DESKTOP) {
    const context = await (await launched).newContext({
      reducedMotion: "reduce",
      colorScheme: "dark",
      ...device,
    });
    const tab = new Tab(await context.newPage(), new URL(url).origin);
    t.after(async () => {
      await context.close();
      assert.deepEqual(
        tab.problems.filter((problem) => !tab.expected?.test(problem)),
        [],
      );
    });
    await tab.page.goto(url);
    return tab;
  }

  /** A server, a script's client on it, and a tab that shows its world. */
  async function open(t, args = [], device = DESKTOP) {
    // The tab must close before the server does, or it would log the lost connection.
    const cleanups = [];
    const owner = { after: (cleanup) => cleanups.unshift(cleanup) };
    t.after(() => runAll(cleanups));
    const server = await startServer(owner, [...args, "--threads", 1]);
    const client = await server.connect();
    const tab = await visit(owner, server.url, device);
    await tab.ready();
    return { server, client, tab, page: tab.page, owner };
  }

  return { visit, open };
}

async function runAll([first, ...rest]) {
  try {
    await first?.();
  } finally {
    if (first) await runAll(rest);
  }
}

class Tab {
  problems = [];
  /** A pattern for the problems that a test brings about on purpose. */
  expected;
  /** The last message of each type that the page received. */
  received = {};

  constructor(page, origin) {
    this.page = page;
    page.setDefaultTimeout(Number(process.env.PAGE_TIMEOUT_MS ?? 120_000));
    page.on("pageerror", (error) => this.problems.push(error.stack));
    page.on("console", (message) => {
      if (message.type() === "error") this.problems.push(message.text());
    });
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== origin) this.problems.push(request.url());
    });
    page.on("websocket", (socket) => {
      socket.on("framereceived", ({ payload }) => {
        const message = JSON.parse(payload);
        this.received[message.type] = message;
      });
    });
  }

  /** Waits until the page has drawn the latest frame that it received. */
  async ready() {
    await this.frameWhere(() => true);
    if (this.received.frame.counts.length > 0) await this.sees("#kinds", /\d/);
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  field(name) {
    return this.page.locator(`#parameter-${name}`);
  }

  async type(name, value) {
    await this.field(name).fill(`${value}`);
    await this.field(name).blur();
  }

  /** Waits until a visible element has matching text. */
  sees(selector, hasText) {
    return this.page.locator(selector).filter({ hasText }).first().waitFor();
  }

  camera(id = "world") {
    return this.page.evaluate((id) => ({ ...document.getElementById(id).__zoom }), id);
  }

  /** The pixel of a point in a flat world. */
  async pixelOf(x, y) {
    const camera = await this.camera();
    return [camera.x + camera.k * x, camera.y + camera.k * y];
  }

  async clickAt(x, y) {
    await this.page.mouse.click(...(await this.pixelOf(x, y)));
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 4 });
    await this.page.mouse.up();
  }

  /** The pixels of a canvas in a square about a point of the world, as [r, g, b, a]. */
  async pixels(id, x, y, reach = 2) {
    const read = ([id, [x, y], reach]) => {
      const context = document.getElementById(id).getContext("2d");
      const { data } = context.getImageData(x - reach, y - reach, 2 * reach + 1, 2 * reach + 1);
      return Array.from({ length: data.length / 4 }, (_, i) => [...data.slice(4 * i, 4 * i + 4)]);
    };
    return this.page.evaluate(read, [id, await this.pixelOf(x, y), reach]);
  }

  /** Whether the agents' canvas has that colour about a point of the world. */
  async shows(colour, x, y, reach = 4) {
    const wanted = colour.match(/\w\w/g).map((pair) => Number.parseInt(pair, 16));
    const matches = (pixel) =>
      pixel[3] > 25 && wanted.every((value, i) => Math.abs(pixel[i] - value) < 24);
    return (await this.pixels("world", x, y, reach)).some(matches);
  }

  /** Waits for a frame of the page's that meets the condition. */
  frameWhere(condition) {
    return until(
      () => this.received.frame && condition(this.received.frame) && this.received.frame,
    );
  }

  async download(locator) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), locator.click()]);
    return { name: file.suggestedFilename(), buffer: readFileSync(await file.path()) };
  }

  /** `what` is "Scenario", "Checkpoint" or "Recording". */
  async save(what) {
    await this.button("Save").click();
    return this.download(this.button(what));
  }

  /** As if dragged in from the desktop. */
  dropFile(name, bytes) {
    return this.page.evaluate(
      ([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      },
      [name, [...Buffer.from(bytes)]],
    );
  }

  async assertAccessible() {
    if (!(await this.page.evaluate(() => "axe" in window))) await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate(() =>
      window.axe.run({ preload: false, resultTypes: ["violations"] }),
    );
    const describe = ({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(", ")}`;
    assert.deepEqual(violations.map(describe), []);
  }
}

/** The agents of a frame as { id, kind, x, y }. */
export function agentsOf({ agents: { id, kind, x, y, origin, scale } }) {
  return id.map((id, i) => ({
    id,
    kind: kind[i],
    x: origin[0] + scale * x[i],
    y: origin[1] + scale * y[i],
  }));
}
