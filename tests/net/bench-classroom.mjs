// Whether a class keeps its pace: `make bench-classroom`. Thirty visitors run the default outbreak
// and take every frame; then one more joins with the largest world allowed, flat out.
import { setTimeout as sleep } from "node:timers/promises";
import { connect, socketUrl, startServer } from "../support/server.mjs";
import { scrape } from "./raw.mjs";

const SECONDS = Number(process.argv[2] ?? 10);
const VISITORS = 30;

async function measure(name, server, visitors, meanwhile) {
  for (const visitor of visitors) await visitor.command("reset");
  // The clients only count frames meanwhile, as they share the server's CPUs.
  let frames = 0;
  const listeners = visitors.map(({ socket }) => socket.listeners("message")[0]);
  await Promise.all(visitors.map((visitor) => visitor.command("start")));
  for (const { socket } of visitors)
    socket.removeAllListeners("message").on("message", (data) => {
      frames += data.includes('{"type":"frame"') ? 1 : 0;
    });
  const [before, began] = [await scrape(server), performance.now()];
  await Promise.all([sleep(1000 * SECONDS), meanwhile?.()]);
  const cpu = (await scrape(server)).process_cpu_seconds_total - before.process_cpu_seconds_total;
  for (const [i, { socket }] of visitors.entries())
    socket.removeAllListeners("message").on("message", listeners[i]);
  const seconds = (performance.now() - began) / 1000;
  const replies = await Promise.all(visitors.map((visitor) => visitor.command("pause")));
  const slowest = Math.min(...replies.map(({ tick }) => tick)) / seconds;
  console.log(
    `${name}: the slowest makes ${slowest.toFixed(1)} of ${visitors[0].world.layout.pace} ticks/s;`,
    `${(frames / seconds / VISITORS).toFixed(1)} frames/s each; ${(cpu / seconds).toFixed(2)} CPUs`,
  );
}

const cleanups = [];
const args = ["outbreak", "--set", "stop_at_victory=false", "--classroom"];
const server = await startServer({ after: (cleanup) => cleanups.push(cleanup) }, args);
try {
  const visitors = [];
  while (visitors.length < VISITORS) visitors.push(await connect(socketUrl(server.url)));
  await measure(`${VISITORS} outbreaks`, server, visitors);
  const greedy = await connect(socketUrl(server.url));
  await measure("beside a huge world", server, visitors, async () => {
    await greedy.command("setup", { preset: "boids", set: { agents: 50_000, sight: 75 } });
    await greedy.command("speed", { speed: "max" });
    await greedy.command("start");
  });
} finally {
  for (const cleanup of cleanups) await cleanup();
}
