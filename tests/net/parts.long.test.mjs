// Checkpoints and recordings too large for one message.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratch, settings, succeeds } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

async function download(client, what) {
  const { file } = await client.command("save", { what, parts: true });
  let bytes = Buffer.alloc(0);
  while (bytes.length < file.size) {
    const { data } = await client.command("read_part", { offset: bytes.length });
    bytes = Buffer.concat([bytes, Buffer.from(data, "base64")]);
  }
  return bytes;
}

async function upload(client, bytes) {
  for (let offset = 0; offset < bytes.length; offset += 3e6) {
    const data = bytes.subarray(offset, offset + 3e6).toString("base64");
    await client.command("write_part", { offset, size: bytes.length, data });
  }
  return { name: "large", parts: true };
}

test("a large run is saved and opened in parts", async (t) => {
  const world = settings({ agents: 450_000, size: 5000 });
  const client = await (await startServer(t, ["boids", ...world, "--threads", 1])).connect();
  const { metrics } = await client.command("step");
  assert.match((await client.ask("save", { what: "recording" })).message, /"parts": true/);
  const recording = await download(client, "recording");
  assert.ok(recording.length > 12 << 20);
  await client.command("setup", { recording: await upload(client, recording) });
  assert.equal(client.world.preset, "boids");
  assert.deepEqual((await client.command("seek", { tick: 1 })).metrics, metrics);
});

test("parts that are out of place, too many or missing are refused", async (t) => {
  const client = await (await startServer(t, ["boids-small", "--max-memory", 64])).connect();
  const refused = async (type, fields, pattern) =>
    assert.match((await client.ask(type, fields)).message, pattern);
  await refused("read_part", { offset: 0 }, /no file is waiting/);
  await refused("write_part", { offset: 0, size: 33 << 20, data: "" }, /limit is 32 MiB/);
  await refused("write_part", { offset: 3, data: "AAAA" }, /"offset" is 0/);
  await client.command("write_part", { offset: 0, size: 5, data: "AAAA" });
  await refused("write_part", { offset: 3, data: "AAAA" }, /past the file's/);
  await refused("setup", { checkpoint: { name: "a", parts: true } }, /no whole file/);
  assert.ok((await client.command("save", { what: "checkpoint", parts: true })).file.data);
});

test("the patches that a client saves are those that `run` writes", async (t) => {
  const client = await (await startServer(t, ["wolf-sheep-small"])).connect();
  const { file } = await client.command("save", { what: "patches", parts: true });
  const path = join(scratch(t), "patches.csv");
  succeeds(["run", "wolf-sheep-small", "--ticks", 0, "--patches", path]);
  assert.equal(file.name, "wolf-sheep-0.csv");
  assert.equal(`${Buffer.from(file.data, "base64")}`, readFileSync(path, "utf8"));
});
