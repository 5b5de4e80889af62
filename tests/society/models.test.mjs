// The gallery's three models of agents that give, trade and know each other.
import assert from "node:assert/strict";
import { test } from "node:test";
import { refuses, result, settings } from "../support/program.mjs";

const run = (preset, set = {}, ...more) =>
  result(["run", preset, ...settings(set), "--threads", 1, ...more]);
const meanOver = (seeds, measure) =>
  Array.from({ length: seeds }, (_, i) => measure(i + 1)).reduce((a, b) => a + b) / seeds;

for (const [preset, hash] of [
  ["wealth", "aa9f04b2d9760119"],
  ["sugarscape", "2b71382a9e1460a8"],
  ["network-epidemic", "3dd082a850b02d47"],
]) {
  test(`${preset} keeps its hash`, () => {
    assert.equal(run(preset, {}, "--ticks", 30).hash, hash);
  });
}

test("wealth reaches Mesa's Gini of 0.652, within three standard errors", () => {
  const gini = meanOver(25, (seed) => run("wealth", { seed }).metrics.gini);
  assert.ok(Math.abs(gini - 0.652) < (3 * 0.033) / Math.sqrt(25), `${gini}`);
});

test("no coin is made or lost, on any tiles and with any tax", () => {
  for (const arity of [1, 2, 5])
    assert.equal(run("wealth", { arity, tax: 0.2, advantage: 0.5, coins: 3 }).metrics.total, 300);
});

test("the epidemic reaches the share that a plain program gives", () => {
  const { ill, recovered } = run("network-epidemic", { people: 30_000 }).metrics;
  assert.ok(Math.abs(ill + recovered - 0.68) < 0.03, `${ill + recovered}`);
});

test("an odd number of contacts is refused for a network that cannot have it", () => {
  refuses(
    ["run", "network-epidemic", ...settings({ network: "hubs", contacts: 3 })],
    /contacts must be even/,
  );
});

test("traders barter across the borders of tiles, at a price near 1", () => {
  const { deals, price } = run("sugarscape", { arity: 5 }, "--ticks", 3).metrics;
  assert.ok(deals > 100 && price > 0.7 && price < 1.4, `${deals} at ${price}`);
});
