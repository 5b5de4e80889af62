// All that a release's server said to a script is still said.
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { startServer } from "../support/server.mjs";
import { assertKept } from "./kept.mjs";
import { exchange, releases } from "./release.mjs";

for (const { name, path } of releases) {
  test(`${name}: the protocol's transcript`, async (t) => {
    const lines = readFileSync(path("protocol.jsonl"), "utf8").match(/.+/g);
    const [hello, ...exchanges] = lines.map((line) => JSON.parse(line));
    const client = await (
      await startServer(t, [path("bare/boids.json"), "--threads", 1])
    ).connect();
    assertKept(client.hello, hello, "hello");
    for (const [i, { sent, got }] of exchanges.entries()) {
      assertKept(await exchange(client, sent), got, `line ${i + 2}, ${sent.type}: `);
    }
  });
}
