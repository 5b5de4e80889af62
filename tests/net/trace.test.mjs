// The trace in frames.
import assert from "node:assert/strict";
import { test } from "node:test";
import { settings } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const at = (client, tick) => client.frameWhere((frame) => frame.tick === tick);

async function serve(t, preset, set) {
  return (await startServer(t, [preset, ...settings(set), "--threads", 1])).connect();
}

test("the tiles' loads change by just those who crossed, and a rewind traces again", async (t) => {
  const client = await serve(t, "boids", { agents: 200, arity: 4 });
  const start = await client.look({ trace: "traffic", layers: ["tiles"] });
  assert.equal(start.trace.state, "awaited");
  await client.command("step");
  const { trace, layers } = await at(client, 1);
  const { agents, left, arrived } = layers.tiles.values;
  assert.deepEqual(
    agents,
    start.layers.tiles.values.agents.map((count, i) => count - left[i] + arrived[i]),
  );
  assert.ok(trace.requests.length > 0);
  assert.deepEqual(
    [sum(left), trace.stages[0].crossed],
    [trace.requests.length, trace.requests.length],
  );

  // Tick 100 has a keyframe, which holds no trace.
  await client.command("step", { ticks: 99 });
  const first = (await at(client, 100)).trace;
  await client.command("step", { ticks: 5 });
  await at(client, 105);
  await client.command("seek", { tick: 100 });
  assert.deepEqual((await at(client, 100)).trace, first);
});

test("a crowded view gets only the selected agent's phases", async (t) => {
  const client = await serve(t, "schelling", { arity: 2 });
  await client.look({ trace: "phases", select: [5] });
  await client.command("step");
  const { trace } = await at(client, 1);
  assert.deepEqual(
    [trace.whole, trace.stages[0].agents, trace.agents.map(({ id }) => id)],
    [false, 8000, [5]],
  );
  const near = (await client.look({ trace: "phases", rect: [0, 0, 10, 10] })).trace;
  assert.ok(near.whole && near.agents.length > 50 && near.agents.some(({ jumped }) => jumped));
  assert.equal((await client.ask("view", { trace: "all" })).key, "trace");
});
