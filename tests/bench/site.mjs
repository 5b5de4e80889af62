// Usage: node tests/bench/site.mjs [ROUNDS]
// The site's engine in Chromium against one native thread. Both get the same `step` command, and
// so both keep the history and the timeline. `run` keeps neither.
import { useEngine } from "../site/engine.mjs";
import { result, settings } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

const ROUNDS = Number(process.argv[2] ?? 5);
const CASES = [
  ["boids", {}, 2000],
  ["boids", { agents: 20_000, size: 1000, sight: 14 }, 100],
  ["outbreak", {}, 1000],
  ["wolf-sheep", {}, 500],
];

const cleanups = [];
const owner = { after: (cleanup) => cleanups.unshift(cleanup) };
const engine = await useEngine(owner.after)(owner);
const server = await (await startServer(owner, ["--threads", 1])).connect();
const inBrowser = (type, fields) => engine.ask({ type, ...fields });
const served = (type, fields) => server.command(type, fields);

/** Milliseconds a tick. */
async function timeOf(ask, preset, set, ticks) {
  await ask("view", { fps: 0, agents: 0 });
  await ask("setup", { preset, set });
  const began = performance.now();
  const { tick } = await ask("step", { ticks });
  return (performance.now() - began) / tick;
}

console.log("| Preset | Browser, ms a tick | `serve` | Speed | `run` | Speed |");
console.log("|---|---|---|---|---|---|");
for (const [preset, set, ticks] of CASES) {
  let [browser, serve, run] = [Infinity, Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    browser = Math.min(browser, await timeOf(inBrowser, preset, set, ticks));
    serve = Math.min(serve, await timeOf(served, preset, set, ticks));
    const plain = result(["run", preset, ...settings(set), "--ticks", ticks, "--threads", 1]);
    run = Math.min(run, (1000 * plain.seconds) / plain.ticks);
  }
  const name = `\`${preset}\`${set.agents ? `, ${set.agents.toLocaleString("en")}` : ""}`;
  const against = (time) => [time.toPrecision(3), (time / browser).toFixed(2)];
  const cells = [name, browser.toPrecision(3), ...against(serve), ...against(run)];
  console.log(`| ${cells.join(" | ")} |`);
}
for (const cleanup of cleanups) await cleanup();
