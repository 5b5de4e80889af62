// Rank 0 copies only what each view shows of a large world, and the frames are those of one process.
import assert from "node:assert/strict";
import { test } from "node:test";
import { settings } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

const VIEWS = [
  {},
  { rect: [400, 500, 800, 700], layers: ["density"], select: [7] },
  { rect: [0, 0, 1000, 1000], agents: 100, dots: 30000 },
  { rect: [100, 100, 1200, 1200], agents: 100, dots: 1000 },
];

test("several views of 30,000 boids get the same frames from three ranks", async (t) => {
  async function framesFrom(options) {
    const flock = ["boids", ...settings({ agents: 30000, size: 1300, arity: 7 }), "--threads", 1];
    const server = await startServer(t, flock, options);
    const clients = await Promise.all(VIEWS.map(() => server.connect()));
    await Promise.all(clients.map((client, i) => client.look(VIEWS[i])));
    await clients[0].command("step", { ticks: 2 });
    const frames = await Promise.all(clients.map((it) => it.frameWhere(({ tick }) => tick === 2)));
    await server.stop();
    return frames.map(({ agents, dots, layers, selected }) => ({ agents, dots, layers, selected }));
  }
  const whole = await framesFrom({});
  const [everything, listed, dotted, crowded] = whole;
  assert.equal(
    everything.layers.density.values.boid.reduce((sum, count) => sum + count),
    30000,
  );
  assert.ok(listed.agents.id.length > 1000 && listed.selected.length === 1);
  assert.ok(dotted.dots && !crowded.dots && crowded.layers.density);
  assert.deepEqual(await framesFrom({ ranks: 3 }), whole);
});
