// Over ranks the tiles follow the agents, memory is bounded, and slow work can be stopped.
import assert from "node:assert/strict";
import { test } from "node:test";
import { sloth } from "../net/sloth.mjs";
import { buildPlugin, refuses, result, settings, tileswarm, until } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

test("three ranks share a herd that crosses the world, and give the hash of one", () => {
  const run = ["run", "--plugin", buildPlugin("mpi/herd.c"), "--threads", 1];
  const { status, stdout, stderr } = tileswarm(run, { ranks: 3 });
  assert.equal(status, 0, stderr);
  const divided = JSON.parse(stdout);
  assert.equal(divided.hash, result(run).hash);
  const turns = [...stderr.matchAll(/took (\d+) turns/g)].map((match) => Number(match[1]));
  assert.equal(turns.length, 3);
  assert.ok(Math.max(...turns) < 0.45 * divided.agent_steps, `${turns}`);
});

test("--max-memory is for each rank", () => {
  const run = ["run", "boids", ...settings({ agents: 400000, size: 4500 }), "--ticks", 0];
  refuses([...run, "--max-memory", 20], /about \d+ MiB, and the limit is 20/);
  assert.equal(result([...run, "--max-memory", 20], { ranks: 2 }).ticks, 0);
  refuses([...run, "--max-memory", 8], /MiB on each rank, and the limit is 8/, { ranks: 2 });
});

test("a slow tick is stopped and undone on every rank, and so is a set-up", async (t) => {
  async function frameAfter(options) {
    const server = await startServer(t, [...sloth(), "--set", "arity=4"], options);
    const client = await server.connect();
    const stopped = async (type, fields, work) => {
      const reply = client.ask(type, fields);
      await until(() => client.busy?.work === work);
      await client.command("stop");
      await until(() => client.busy.work === null);
      return reply;
    };
    assert.equal((await stopped("step", { ticks: 5 }, "tick")).tick, 0);
    assert.equal((await stopped("setup", { set: { set_up_naps: 1e9 } }, "setup")).key, "stop");
    await client.command("adjust", { key: "naps", value: false });
    await client.command("step", { ticks: 2 });
    const { agents, metrics } = await client.frameWhere((frame) => frame.tick === 2);
    await server.stop();
    return { agents, metrics };
  }
  assert.deepEqual(await frameAfter({ ranks: 3 }), await frameAfter({}));
});
