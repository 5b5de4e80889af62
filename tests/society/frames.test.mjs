// What frames tell of links, groups and messages.
import assert from "node:assert/strict";
import { test } from "node:test";
import { settings } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

async function serve(t, preset, set = {}) {
  return (await startServer(t, [preset, ...settings(set), "--threads", 1])).connect();
}

const pairsOf = ({ source, target }) => source.map((id, i) => [id, target[i]]);
const endsOf = (set, id) =>
  pairsOf(set)
    .filter((pair) => pair.includes(id))
    .map(([a, b]) => (a === id ? b : a))
    .sort((a, b) => a - b);

async function stepTo(client, ticks) {
  const { tick } = await client.command("step", { ticks });
  return client.frameWhere((frame) => frame.tick === tick);
}

test("a network comes whole, and then not again until it changes", async (t) => {
  const client = await serve(t, "network-epidemic", { people: 200 });
  assert.equal(client.frame.network, undefined);
  const { network, agents, selected } = await client.look({ network: true, select: [7] });
  assert.equal(network.whole, true);
  assert.equal(agents.id.length, 200);
  assert.equal(new Set(pairsOf(network.links.contacts).map(String)).size, 1000);
  assert.deepEqual(selected[0].links[0].id, endsOf(network.links.contacts, 7));
  assert.deepEqual((await stepTo(client, 1)).network, { whole: true });

  await client.command("drop", { kind: "ill", x: 1, y: 1 });
  await stepTo(client, 1);
  const grown = await client.look({ network: true });
  assert.ok(endsOf(grown.network.links.contacts, 200).length >= 8);
});

test("a large network shows those nearest one agent, with all of that agent's links", async (t) => {
  const client = await serve(t, "network-epidemic", { people: 6000 });
  const { network, agents, selected } = await client.look({
    network: true,
    around: 4321,
    select: [4321],
  });
  assert.equal(network.whole, false);
  assert.equal(agents.id.length, 600);
  assert.deepEqual(endsOf(network.links.contacts, 4321), selected[0].links[0].id);
  const linked = new Set(pairsOf(network.links.contacts).flat());
  assert.deepEqual([...linked].sort(), agents.id.sort());
});

for (const arity of [1, 3]) {
  test(`an agent's messages account for its coins at arity ${arity}, after a rewind too`, async (t) => {
    const client = await serve(t, "wealth", { people: 8, size: 3, coins: 50, arity });
    const select = [0, 1, 2, 3, 4, 5, 6, 7];
    await client.look({ network: true, select });
    const { selected } = await stepTo(client, 8);
    const gifts = selected.flatMap(({ messages }) => messages.latest);
    assert.ok(gifts.length > 10);
    for (const { id, fields, messages } of selected) {
      assert.equal(messages.since, 1);
      assert.ok(
        messages.latest.every(
          ({ to, form, field }) => to === id && form === "add" && field === "coins",
        ),
      );
      assert.equal(
        fields.coins,
        50 + messages.count - gifts.filter(({ from }) => from === id).length,
      );
    }

    await client.command("seek", { tick: 5 });
    const past = await client.frameWhere(({ tick }) => tick === 5);
    assert.deepEqual(
      past.selected.flatMap(({ messages }) => messages.latest),
      gifts.filter(({ tick }) => tick <= 5),
    );
  });
}

test("a rewind brings back the links of that tick", async (t) => {
  const client = await serve(t, "sugarscape", { traders: 60, size: 20 });
  await client.look({ network: true });
  const early = (await stepTo(client, 2)).network.links;
  assert.ok(early.partners.source.length > 0);
  assert.notDeepEqual((await stepTo(client, 3)).network.links, early);
  await client.command("seek", { tick: 2 });
  assert.deepEqual((await client.frameWhere(({ tick }) => tick === 2)).network.links, early);
});

test("the outbreak's families are links, which end when a member is no longer human", async (t) => {
  const client = await serve(t, "families", { zombies: 60 });
  const relatives = async () => {
    const { network, agents } = await client.look({ network: true });
    const humans = agents.id.filter((_, i) => agents.kind[i] === 0);
    const kin = humans.flatMap((a) =>
      humans.filter((b) => a < b && Math.floor(a / 5) === Math.floor(b / 5)).map((b) => [a, b]),
    );
    assert.deepEqual(pairsOf(network.links.family).sort(), kin.sort());
    return kin.length;
  };
  assert.equal(await relatives(), 300);
  await stepTo(client, 150);
  assert.ok((await relatives()) < 300);
});
