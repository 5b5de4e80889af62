// The layout of a network, and messages in words.
import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "./module.mjs";

const { Forces } = await load("network/forces.ts");
const { describeMessage } = await load("network/messages.ts");

const ids = Array.from({ length: 60 }, (_, id) => id);
const apart = (places, a, b) =>
  Math.hypot(places[2 * a] - places[2 * b], places[2 * a + 1] - places[2 * b + 1]);
const meanOf = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;

function settle(forces, agents, ties) {
  forces.take(agents, { links: {}, groups: {}, ...ties });
  while (!forces.settled) forces.step();
  return forces.places();
}

// Those who are tied start on opposite sides of the circle.
const opposite = { source: ids.slice(0, 30), target: ids.slice(30) };
for (const [name, ties] of [
  ["a link", { links: { friends: opposite } }],
  ["a group", { groups: { home: { id: ids, group: ids.map((id) => id % 30) } } }],
]) {
  test(`${name} draws its agents together, inside the unit square`, () => {
    const places = settle(new Forces(), ids, ties);
    assert.ok(places.every((value) => value > 0 && value < 1));
    const tied = meanOf(opposite.source.map((id) => apart(places, id, id + 30)));
    const untied = meanOf(opposite.source.map((id) => apart(places, id, id + 7)));
    assert.ok(tied < untied / 2, `${tied} and ${untied}`);
  });
}

test("a newcomer appears beside its link, and the others stay about where they were", () => {
  const forces = new Forces();
  const ring = { source: ids, target: ids.map((id) => (id + 1) % 60) };
  const before = settle(forces, ids, { links: { ring } });
  const after = settle(forces, [...ids, 60], {
    links: { ring, more: { source: [60], target: [9] } },
  });
  assert.ok(apart(after, 60, 9) < 0.15);
  assert.ok(meanOf([...before].map((value, i) => Math.abs(value - after[i]))) < 0.05);
});

test("a message is told by its field's names", () => {
  const model = { fields: [{ name: "state", labels: ["well", "ill"] }] };
  const told = (message) => describeMessage({ returned: false, ...message }, model);
  assert.equal(told({ form: "set", field: "state", values: [1] }), "set state to ill");
  assert.equal(
    told({ form: "add", field: "spare_coins", values: [-2] }),
    "took 2 from spare coins",
  );
  assert.equal(told({ form: "message", type: 0, values: [0, 1.5, 0, 0] }), "sent 0, 1.5");
  assert.equal(
    told({ form: "add", field: "coins", values: [3], returned: true }),
    "had gone, so 3 coins came back",
  );
});
