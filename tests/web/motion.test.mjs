// Interpolation between snapshots.
import assert from "node:assert/strict";
import { test } from "node:test";
import { randomLcg } from "d3";
import { load } from "./module.mjs";

const { Motion, Snapshot, emptyMap, inWall, WALL } = await load(
  "world/motion.ts",
  "world/snapshot.ts",
  "world/space.ts",
  "maps/cell-map.ts",
);

const SCALE = 1 / 32;
const TICK_MS = 100;

function createWorld(map, periodic = false) {
  return {
    map,
    model: { periodic, kinds: [{ radius: 1 }] },
    layout: { width: 100, height: 100, cell: 5, pace: 10 },
  };
}

/** Agents are [x, y, heading], with their index as the id. */
function snapshot(world, tick, agents) {
  const column = (read) => agents.map(read);
  const columns = {
    origin: [0, 0],
    scale: SCALE,
    id: column((_, id) => id),
    kind: column(() => 0),
    action: column(() => 0),
    x: column(([x]) => Math.round(x / SCALE)),
    y: column(([, y]) => Math.round(y / SCALE)),
    heading: column(([, , heading = 0]) => heading),
  };
  return new Snapshot({ tick, agents: columns }, world);
}

/** Where one agent is shown at each millisecond from one snapshot until it rests at the next. */
function way(world, from, to) {
  const motion = new Motion(world);
  motion.take(snapshot(world, 0, [from]), 0, TICK_MS);
  motion.take(snapshot(world, 1, [to]), TICK_MS, TICK_MS);
  const shown = [];
  for (let ms = TICK_MS, moving = true; moving; ms++) {
    moving = motion.advance(ms);
    shown.push({ ...motion.movers[0] });
  }
  return shown;
}

const longestStep = (shown) =>
  Math.max(...shown.slice(1).map(({ x, y }, i) => Math.hypot(x - shown[i].x, y - shown[i].y)));

test("an agent glides from one snapshot to the next, and turns the short way", () => {
  const shown = way(createWorld(null), [10, 10, 350], [20, 10, 10]);
  assert.deepEqual([shown[0].x, shown.at(-1).x], [10, 20]);
  assert.ok(longestStep(shown) < 0.2);
  assert.ok(shown.every(({ heading }) => Math.cos(heading) > 0.98));
});

test("it leaves by a periodic edge instead of streaking across the world", () => {
  const shown = way(createWorld(null, true), [98, 1], [2, 99]);
  assert.ok(shown.every(({ x, y }) => (x >= 98 || x <= 2) && (y <= 1 || y >= 99)));
  assert.ok(shown.every(({ x, y }) => x >= 0 && x < 100 && y >= 0 && y < 100));
  assert.ok(new Set(shown.map(({ x }) => x)).size > 50);
});

test("it goes round a corner, and slides along a wall that rounding puts it in", () => {
  const map = emptyMap(20, 20);
  map.cells[2 * map.width + 2] = WALL;
  const world = createWorld(map);
  for (const shown of [way(world, [9, 13], [13, 9]), way(world, [9.999, 10.5], [9.999, 14.5])]) {
    assert.ok(shown.every(({ x, y }) => !inWall(world, x, y)));
    assert.ok(longestStep(shown) < 0.2 && Math.abs(shown[0].y - shown.at(-1).y) > 3.9);
  }
});

test("nobody is shown in a wall, whatever the map, the moves and the timing", () => {
  const random = randomLcg(1);
  const map = emptyMap(20, 20);
  for (let i = 0; i < map.cells.length; i++) if (random() < 0.3) map.cells[i] = WALL;
  const world = createWorld(map);
  const freeNear = ([x, y], reach) => {
    const place = [x + reach * (random() - 0.5), y + reach * (random() - 0.5)];
    return inWall(world, ...place) ? freeNear([x, y], reach) : place;
  };
  const motion = new Motion(world);
  let agents = Array.from({ length: 100 }, () => freeNear([50, 50], 100));
  for (let tick = 0, ms = 0; tick < 100; tick++) {
    agents = agents.map((agent) => freeNear(agent, 20));
    motion.take(snapshot(world, tick, agents), ms, TICK_MS);
    for (const end = ms + 2 * TICK_MS * random(); ms < end; ms += 7) {
      motion.advance(ms);
      assert.equal(
        motion.movers.find(({ x, y }) => inWall(world, x, y)),
        undefined,
      );
    }
  }
});

test("between distant ticks, a stirred crowd is shown only where it has been", () => {
  const world = createWorld(null);
  const ring = (turn) =>
    [0, 1, 2, 3].map((i) => [50 + 8 * Math.cos(turn + i), 50 + 8 * Math.sin(turn + i)]);
  const motion = new Motion(world);
  // Flat out, then a seek forwards and one back.
  for (const [i, [tick, tickMs]] of [[0, 0], [40, 0], [80, 0], [500], [20]].entries()) {
    motion.take(snapshot(world, tick, ring(3 * i)), 33 * i, tickMs);
    motion.advance(33 * i + 16);
    assert.ok(motion.movers.every(({ x, y }) => Math.abs(Math.hypot(x - 50, y - 50) - 8) < 0.1));
  }
});

test("an agent that is put elsewhere does not fly there", () => {
  for (const to of [
    [90, 10, 0],
    [20, 10, -1],
  ]) {
    assert.ok(way(createWorld(null), [10, 10], to).every(({ x }) => x === to[0]));
  }
});

test("agents that leave the view are forgotten", () => {
  const world = createWorld(null);
  const motion = new Motion(world);
  motion.take(
    snapshot(world, 0, [
      [1, 1],
      [2, 2],
    ]),
    0,
    TICK_MS,
  );
  motion.take(snapshot(world, 1, [[1, 1]]), TICK_MS, TICK_MS);
  assert.deepEqual([motion.movers.length, motion.find(1)], [1, undefined]);
});
