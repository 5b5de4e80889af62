// Many, greedy and broken clients, on a server started here. Counts and sizes only: for speeds,
// see bench.mjs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { settings, until } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";
import { activity, usage } from "../support/usage.mjs";
import { frame, openSilent, request, scrape } from "./raw.mjs";

const MIB = 1 << 20;
const flock = (agents, size) => ["boids", ...settings({ agents, size }), "--threads", 1];
const many = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));
const clientsAre = (server, count) =>
  until(async () => (await scrape(server)).tileswarm_clients === count);

async function assertAsleep({ child }) {
  await sleep(300);
  await until(() => !activity(child.pid).busy);
  const before = activity(child.pid);
  await sleep(500);
  assert.deepEqual(activity(child.pid), before);
}

test("a paused server sleeps, with clients attached", async (t) => {
  const server = await startServer(t);
  assert.ok(usage(server.child.pid).threads > 2 * 25, "per-tile by default");
  const client = await server.connect();
  await client.command("start");
  await client.frameWhere((f) => f.tick > 2);
  await client.command("pause");
  await assertAsleep(server);

  await client.command("setup", { set: { arity: 11 } });
  assert.ok(usage(server.child.pid).threads < 2 * 121, "workers above arity 10");
});

test("100,000 agents cost a client under 2 MB/s, with 10,000 in view or all", async (t) => {
  const client = await (await startServer(t, flock(100_000, 2000))).connect();
  assert.equal(client.frame.agents, null);
  assert.equal(
    client.frame.layers.density.values.boid.reduce((a, b) => a + b),
    100_000,
  );
  const view = { rect: [0, 0, 640, 640], fps: 60, layers: ["density", "tiles"] };
  assert.ok((await client.look(view)).agents.id.length > 10_000);

  // Asking again and again gets frames as fast as any tick rate could.
  const [began, before] = [performance.now(), client.bytes];
  for (let i = 0; i < 15; i++) await client.look(view);
  const rate = (client.bytes - before) / ((performance.now() - began) / 1000);
  assert.ok(rate < 2e6, `${rate} bytes a second`);
});

const MISCHIEF = [
  function neverReads() {},
  function asksAndNeverReads(socket) {
    socket.write(Buffer.concat(Array(2000).fill(frame('{"type":"view","agents":20000}'))));
  },
  function vanishesInAMessage(socket) {
    socket.write(frame("x".repeat(30_000), { length: 60_000 }), () => socket.resetAndDestroy());
  },
  function stallsInAHugeMessage(socket) {
    socket.write(frame("x".repeat(2 * MIB), { length: 16 * MIB }));
  },
  function sendsFragmentsWithoutEnd(socket) {
    socket.write(frame("{", { last: false }));
    socket.write(Buffer.concat(Array(2000).fill(frame(" ", { opcode: 0, last: false }))));
  },
];

test("200 ill-behaved clients take bounded memory and hold nobody up", async (t) => {
  const server = await startServer(t, flock(5000, 500));
  const good = await server.connect();
  await good.command("start");
  const before = usage(server.child.pid);
  const sockets = await many(200, async (i) => {
    const socket = await openSilent(server);
    MISCHIEF[i % MISCHIEF.length](socket);
    return socket;
  });
  await clientsAre(server, 1 + 160);
  for (let i = 0; i < 3; i++) {
    await good.command("reset");
    await good.command("start");
    await good.frameWhere((f) => f.tick > 10);
  }
  assert.ok((await scrape(server)).tileswarm_frames_total <= good.frames + 2 + 2 * 200);
  const grown = usage(server.child.pid).peakMemory - before.memory;
  assert.ok(grown < 64, `grew by ${grown} MiB`);

  // The stalled messages hold the whole allowance, until their senders go.
  const large = `{"type": "pause"}${" ".repeat(MIB)}`;
  assert.match((await good.askRaw(large)).message, /busy/);
  for (const socket of sockets) socket.destroy();
  await clientsAre(server, 1);
  assert.equal((await good.askRaw(large)).type, "ok");
  await until(() => usage(server.child.pid).descriptors === before.descriptors);
});

test("peers that vanish with requests unanswered leave nothing behind", async (t) => {
  const server = await startServer(t, flock(2, 100));
  const { descriptors } = usage(server.child.pid);
  const steps = await openSilent(server);
  steps.write(Buffer.concat(Array(5000).fill(frame('{"type":"step","ticks":100}'))));
  await until(async () => (await scrape(server)).tileswarm_tick > 0);
  steps.resetAndDestroy();
  await many(20, async (i) => {
    const socket = net.connect(server.port, "127.0.0.1").on("error", () => {});
    socket.write("GET /main.js HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(500));
    await once(socket, i % 2 ? "readable" : "ready");
    socket.resetAndDestroy();
  });
  await clientsAre(server, 0);
  await until(() => usage(server.child.pid).descriptors === descriptors);
  await assertAsleep(server);
});

test("a flood of commands takes turns with the others", async (t) => {
  const server = await startServer(t, flock(2, 100));
  const [flooder, polite] = [await server.connect(), await server.connect()];
  // Both are waiting when the server wakes. Each step adds a tick, so ticks count the turns.
  server.child.kill("SIGSTOP");
  const flood = many(2000, () => flooder.command("step"));
  const few = many(10, () => polite.command("step"));
  server.child.kill("SIGCONT");
  const { tick } = (await few).at(-1);
  assert.ok(tick < 100, `the last of ten commands had turn ${tick}`);
  await flood;
  assert.equal((await polite.command("pause")).tick, 2010);
});

test("frames keep coming while another client steers without a break", async (t) => {
  const server = await startServer(t, flock(2, 100));
  const [flooder, watcher] = [await server.connect(), await server.connect()];
  for (const mode of ["start", "pause"]) {
    await flooder.command(mode);
    const before = watcher.frames;
    const deadline = Date.now() + 30_000;
    while (watcher.frames < before + 10) {
      assert.ok(Date.now() < deadline, "the watcher is starved");
      await many(500, (i) => flooder.command("speed", { speed: 1 + i }));
    }
  }
});

test("the 257th client is turned away until one leaves", async (t) => {
  const server = await startServer(t, flock(2, 100));
  const sockets = await many(256, () => openSilent(server, server.watchToken));
  await assert.rejects(server.connect(), /503/);
  assert.equal((await request(new URL("/healthz", server.url))).status, 200);
  sockets.pop().destroy();
  await clientsAre(server, 255);
  await server.connect();
  for (const socket of sockets) socket.destroy();
});

test("each limit is refused without the memory it would take", async (t) => {
  const server = await startServer(t, ["classic", "--threads", 1]);
  const client = await server.connect();
  const { pid } = server.child;
  const cap = Math.ceil(usage(pid).addressSpace + 128) * MIB;
  execFileSync("prlimit", [`--pid=${pid}`, `--as=${cap}`]);

  const refusal = async (fields) => (await client.ask("setup", fields)).message;
  assert.match(await refusal({ set: { arity: 513 } }), /512/);
  assert.match(await refusal({ set: { arity: 512, humans: 1_000_001 } }), /1,?000,?000/);
  assert.match(await refusal({ set: { humans: 3e9 } }), /2,?000,?000,?000/);
  assert.match(await refusal({ set: { arity: 1, humans: 900_000 } }), /free|room|fit/);
  assert.match(await refusal({ map: { text: "P5 5121 5121 255\n" } }), /5,?120/);
  assert.match((await client.askRaw(" ".repeat(16 * MIB + 1))).message, /16 MiB/);
  assert.match((await client.askRaw(`[${"[],".repeat(5 * MIB)}[]]`)).message, /50000 values/);
  assert.equal((await client.askRaw('{"type": "pause"}'.padEnd(16 * MIB))).type, "ok");

  // Within the limits but beyond the cap: the old world stands.
  assert.match(await refusal({ set: { arity: 400, humans: 990_000 } }), /memory/);
  const { run, tick } = await client.command("step");
  assert.deepEqual([run, tick], [1, 1]);
});
