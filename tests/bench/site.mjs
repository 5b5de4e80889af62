// Usage: node tests/bench/site.mjs [ROUNDS]
// The site's engine in Chromium against one native thread. Both get the same `step` command, and
// so both keep the history and the timeline. `run` keeps neither.
import { useEngine } from "../site/engine.mjs";
import { result, settings } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

const ROUNDS = Number(process.argv[2] ?? 5);
const CASES = [
  ["boids", {}, 100],
  ["boids", {}, 1000], // by then they have shrunk into knots
  ["boids", { agents: 20_000, size: 1000, sight: 14 }, 50],
  ["outbreak", {}, 1000],
  ["wolf-sheep", {}, 500],
];

const cleanups = [];
const owner = { after: (cleanup) => cleanups.unshift(cleanup) };
const engine = await useEngine(owner.after)(owner);
const server = await (await startServer(owner, ["--threads", 1])).connect();

/** Milliseconds a tick. It is also run in the page, so that Playwright's delays do not count. */
async function timeOf(client, [preset, set, ticks]) {
  await client.send({ type: "view", fps: 0, agents: 0 });
  await client.send({ type: "setup", preset, set });
  const began = performance.now();
  const { tick } = await client.send({ type: "step", ticks });
  return (performance.now() - began) / tick;
}
const served = { send: ({ type, ...fields }) => server.command(type, fields) };

console.log("| Preset | Ticks | Browser, ms a tick | `serve` | Speed | `run` | Speed |");
console.log("|---|---|---|---|---|---|---|");
for (const [preset, set, ticks] of CASES) {
  let [browser, serve, run] = [Infinity, Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    browser = Math.min(browser, await engine.client.evaluate(timeOf, [preset, set, ticks]));
    serve = Math.min(serve, await timeOf(served, [preset, set, ticks]));
    const plain = result(["run", preset, ...settings(set), "--ticks", ticks, "--threads", 1]);
    run = Math.min(run, (1000 * plain.seconds) / plain.ticks);
  }
  const name = `\`${preset}\`${set.agents ? `, ${set.agents.toLocaleString("en")}` : ""}`;
  const against = (time) => [time.toPrecision(3), (time / browser).toFixed(2)];
  const cells = [name, ticks, browser.toPrecision(3), ...against(serve), ...against(run)];
  console.log(`| ${cells.join(" | ")} |`);
}
for (const cleanup of cleanups) await cleanup();
