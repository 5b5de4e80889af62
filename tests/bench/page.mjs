// Usage: page.mjs [SECONDS | dots | network]
// The page at scale, in Chromium with no GPU: the time to draw 10,000 agents, traffic and response
// in a world of 200,000, and whether time and memory stay flat over SECONDS. With `dots`, only
// how often a running town of 200,000 can be drawn. With `network`, only a network of 5,000.
import { median, quantile } from "d3";
import { launchBrowser } from "../browser/page.mjs";
import { settings } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

const ONLY_DOTS = process.argv[2] === "dots";
const ONLY_NETWORK = process.argv[2] === "network";
const SOAK_SECONDS = Number(process.argv[2] ?? 30);
const SAMPLE_SECONDS = 5;
const SOAK_PARTS = 5;
const VIEWPORT = { width: 1920, height: 1080 };

/** Runs in the page, before its own script: counts bytes and times each drawing. */
function instrument() {
  const probe = { bytes: 0, snapshots: 0, draws: [], last: "" };
  Object.assign(window, { probe });
  const request = window.requestAnimationFrame;
  window.requestAnimationFrame = (draw) =>
    request((time) => {
      const start = performance.now();
      draw(time);
      // Reading a pixel makes a canvas do the work that it would have put off.
      for (const canvas of document.querySelectorAll("#ground, #world")) {
        if (canvas.style.opacity !== "0") canvas.getContext("2d").getImageData(0, 0, 1, 1);
      }
      probe.draws.push(performance.now() - start);
    });
  // Dots move only when a snapshot comes. A view that never rests asks for every drawing there is.
  probe.sway = (time) => {
    const at = { clientX: innerWidth / 2, clientY: innerHeight / 2, bubbles: true };
    const deltaY = Math.floor(time / 500) % 2 ? 1 : -1;
    document.getElementById("world").dispatchEvent(new WheelEvent("wheel", { deltaY, ...at }));
    request(probe.sway);
  };
  window.WebSocket = class extends WebSocket {
    constructor(url) {
      super(url);
      this.addEventListener("message", ({ data }) => {
        probe.bytes += data.length;
        if (!/"type": ?"frame"/.test(data.slice(0, 40))) return;
        probe.snapshots++;
        probe.last = data;
      });
    }
  };
}

const OUTBREAK = { map: "blocks", food: 0, stop_at_victory: false };

async function withRun(browser, values, measure, model = "outbreak") {
  const cleanups = [];
  const scenario = settings({ ...(model === "outbreak" && OUTBREAK), ...values });
  const server = await startServer({ after: (f) => cleanups.push(f) }, [
    model,
    ...scenario,
    "--threads",
    1,
  ]);
  const page = await browser.newPage({ viewport: VIEWPORT });
  try {
    await page.addInitScript(instrument);
    await page.goto(server.url);
    await page.locator("#start").click();
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
    await sample(page, devtools, 2);
    await measure(page, (seconds) => sample(page, devtools, seconds));
  } finally {
    await page.close();
    for (const cleanup of cleanups) await cleanup();
  }
}

async function metricsOf(devtools) {
  const { metrics } = await devtools.send("Performance.getMetrics");
  return Object.fromEntries(metrics.map(({ name, value }) => [name, value]));
}

async function sample(page, devtools, seconds) {
  await page.evaluate(() =>
    Object.assign(probe, { bytes: 0, snapshots: 0, draws: [], start: performance.now() }),
  );
  const before = await metricsOf(devtools);
  await page.waitForTimeout(1000 * seconds);
  const after = await metricsOf(devtools);
  const { bytes, snapshots, draws, agents, elapsed } = await page.evaluate(() => ({
    bytes: probe.bytes,
    snapshots: probe.snapshots,
    draws: probe.draws.splice(0),
    agents: JSON.parse(probe.last).agents?.id.length ?? "dots",
    elapsed: (performance.now() - probe.start) / 1000,
  }));
  await devtools.send("HeapProfiler.collectGarbage");
  const { JSHeapUsedSize, Nodes } = await metricsOf(devtools);
  const round = (value) => Number(value.toFixed(2));
  return {
    agents,
    "draw ms": round(median(draws)),
    "95% ms": round(quantile(draws, 0.95)),
    "CPU ms": round((1000 * (after.TaskDuration - before.TaskDuration)) / draws.length),
    "draws/s": round(draws.length / elapsed),
    "snapshots/s": round(snapshots / elapsed),
    "MB/s": round(bytes / elapsed / 1e6),
    "heap MB": round(JSHeapUsedSize / 1e6),
    nodes: Nodes,
  };
}

/** Milliseconds from pressing the button until the server's answer shows on it. */
function timeToggle(page) {
  return page.evaluate(() => {
    const button = document.getElementById("start");
    const start = performance.now();
    button.click();
    return new Promise((done) => {
      new MutationObserver(() => done(performance.now() - start)).observe(button, {
        childList: true,
      });
    });
  });
}

const browser = await launchBrowser();
const rows = {};
const pauses = [];

async function measureDots() {
  const town = { map: "town", arity: 141, humans: 196_000, zombies: 4000 };
  await withRun(browser, town, async (page, measure) => {
    await page.evaluate(() => probe.sway(0));
    rows["200,000, zooming, 1920 x 1080"] = await measure(SAMPLE_SECONDS);
    await page.getByRole("button", { name: "Layers" }).click();
    await page.getByLabel("Zombie density").check();
    await measure(1);
    rows["the same, with a heat map"] = await measure(SAMPLE_SECONDS);
    await page.setViewportSize({ width: 1366, height: 768 });
    await measure(1);
    rows["the same, 1366 x 768"] = await measure(SAMPLE_SECONDS);
  });
}

async function measureNetwork() {
  const watch = async (page, measure) => {
    await page.setViewportSize({ width: 1366, height: 768 });
    rows["network, being laid out"] = await measure(3);
    await page.locator("#world:not([aria-busy])").waitFor({ timeout: 300_000 });
    rows["network, at rest"] = await measure(SAMPLE_SECONDS);
    await page.evaluate(() => probe.sway(0));
    rows["network, zooming"] = await measure(SAMPLE_SECONDS);
  };
  await withRun(browser, { people: 5000, waning: 0.05 }, watch, "network-epidemic");
}

async function measureTheRest() {
  await withRun(browser, { arity: 141, humans: 196_000, zombies: 4000 }, async (page, measure) => {
    rows["200,000, whole"] = await measure(SAMPLE_SECONDS);
    await page.mouse.move(VIEWPORT.width / 2, VIEWPORT.height / 2);
    await page.mouse.wheel(0, -1600);
    await measure(1);
    rows["200,000, near"] = await measure(SAMPLE_SECONDS);
    for (let i = 0; i < 5; i++) {
      pauses.push(await timeToggle(page));
      await timeToggle(page);
      await measure(1); // A pause should meet the server in the middle of its work.
    }
  });
  await withRun(browser, { arity: 32, humans: 9900, zombies: 100 }, async (_, measure) => {
    for (let part = 1; part <= SOAK_PARTS; part++) {
      rows[`10,000, to ${(part * SOAK_SECONDS) / SOAK_PARTS} s`] = await measure(
        SOAK_SECONDS / SOAK_PARTS,
      );
    }
  });
}

try {
  if (!ONLY_NETWORK) await measureDots();
  if (!ONLY_DOTS) await measureNetwork();
  if (!ONLY_DOTS && !ONLY_NETWORK) await measureTheRest();
} finally {
  await browser.close();
}

console.table(rows);
console.log(`draw ms   the median time of a drawing, rasterised (target: under 16 for 10,000 agents)
CPU ms    all processor time of the page's main thread, for each drawing
draws/s   drawings a second (target: 30 or more while zooming; at rest, one for each snapshot)
MB/s      received by the page (target: under 2)`);
if (pauses.length > 0)
  console.log(
    `With 200,000 agents, Pause shows after a median of ${Math.round(median(pauses))} ms.`,
  );
