// The camera for three dimensions.
import assert from "node:assert/strict";
import { test } from "node:test";
import { extent, randomLcg, range } from "d3";
import { load } from "./module.mjs";

const { Orbit, Lens } = await load("world/orbit.ts", "world/lens.ts");
const WORLD = { model: { periodic: false, kinds: [{ radius: 1 }] }, layout: {} };

/** Fish on a ring of radius 10, whose axis leans from the vertical towards `yaw`. */
function mill(yaw, lean) {
  const place = (angle) => {
    const [a, b] = [Math.cos(angle) * Math.cos(lean), Math.sin(angle)];
    const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
    return [a * cos - b * sin, a * sin + b * cos, Math.cos(angle) * Math.sin(lean)];
  };
  return range(0, 2 * Math.PI, 0.2).map((angle) => {
    const [x, y, z] = place(angle).map((part) => 10 * part);
    const [u, v, w] = place(angle + Math.PI / 2);
    return { x, y, z, heading: Math.atan2(v, u), agent: { pitch: Math.asin(w) } };
  });
}

/** The least distance from the middle at which a fish is seen, once the view has settled. */
function seenCore(fish, prepare) {
  const lens = new Lens();
  const orbit = new Orbit(lens, WORLD);
  prepare?.(orbit);
  for (let ms = 0; orbit.track(fish, undefined, ms); ms += 100) assert.ok(ms < 20_000);
  const seen = fish.map(({ x, y, z }) => lens.project(x, y, z));
  return extent(seen, ({ screenX, screenY }) => Math.hypot(screenX, screenY))[0];
}

test("a mill about any axis is seen from its open side, until the user turns the view", () => {
  const random = randomLcg(1);
  for (let i = 0; i < 100; i++)
    assert.ok(seenCore(mill(2 * Math.PI * random(), Math.PI * random())) > 8.5);
  assert.ok(seenCore(mill(0, 0), (orbit) => orbit.rotate(0, -200)) < 2);
});
