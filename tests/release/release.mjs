// What the tests of releases share with make-samples.mjs, so that both observe in the same way.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { program, result, root, scratch } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

/** Each release's samples: { name, path(...parts), json(file) }. */
export const releases = readdirSync(join(root, "tests/samples"))
  .filter((name) => name.startsWith("release-"))
  .map((name) => {
    const path = (...parts) => join(root, "tests/samples", name, ...parts);
    return { name, path, json: (file) => JSON.parse(readFileSync(path(file), "utf8")) };
  });
assert.ok(releases.length > 0);

/** What `run` prints, less the time that it took. */
export function run(args, threads = 1) {
  const { seconds: _, ...printed } = result(["run", ...args, "--threads", threads]);
  return printed;
}

/** Goes on from a copy of a checkpoint, since resuming writes to it. */
export function resume(t, checkpoint, ticks, more = []) {
  const copy = join(scratch(t), "copy.ckpt");
  copyFileSync(checkpoint, copy);
  return run(["--resume", copy, "--ticks", ticks, ...more], 2);
}

/** What `run` prints of a served world, as it stands at that tick. */
export async function servedResult(t, client, tick) {
  const { file } = await client.command("save", { what: "checkpoint" });
  const path = join(scratch(t), "served.ckpt");
  writeFileSync(path, file.data, "base64");
  return resume(t, path, tick);
}

/** Opens a recording, and gives its timeline, its charts and the world at each of the ticks. */
export async function replay(t, recording, ticks) {
  const server = await startServer(t, ["--replay", recording, "--threads", 1]);
  const client = await server.connect();
  const seen = { timeline: client.state.timeline, history: client.history, worlds: [] };
  for (const tick of ticks) {
    await client.command("seek", { tick });
    seen.worlds.push(await servedResult(t, client, tick));
  }
  assert.equal((await server.stop()).status, 0);
  return seen;
}

/** Serves a state folder, and gives what it brings back and the world some ticks later. */
export async function restart(t, folder) {
  const server = await startServer(t, ["--state", folder, "--threads", 1]);
  const client = await server.connect();
  const { tick, layers } = await client.look({ layers: ["deaths"] });
  const { running, speed, values } = client.state;
  const seen = { tick, running, speed, values, layers, history: client.history };
  await client.command("step", { ticks: 40 });
  seen.later = await servedResult(t, client, tick + 40);
  assert.equal((await server.stop()).status, 0);
  return seen;
}

function inOrderOfId(agents) {
  if (!agents) return agents;
  const order = [...agents.id.keys()].sort((a, b) => agents.id[a] - agents.id[b]);
  const sorted = ([name, column]) => [
    name,
    Array.isArray(column) && name !== "origin" ? order.map((i) => column[i]) : column,
  ];
  return Object.fromEntries(Object.entries(agents).map(sorted));
}

/** Sends a command, and gives its reply and the messages that it causes. */
export async function exchange(client, { type, ...fields }) {
  if (type === "view") {
    const frame = await client.look(fields);
    const { history, state } = client;
    return { frame: { ...frame, agents: inOrderOfId(frame.agents) }, history, run: state.run };
  }
  const reply = await client.ask(type, fields);
  if (reply.type !== "ok") return { reply };
  if (type === "setup") return { reply, world: client.world, state: client.state };
  if (["adjust", "drop", "speed", "reset"].includes(type)) return { reply, state: client.state };
  return { reply };
}

/** Compiles C with the flags of the release's .pc files, and returns the path of the result. */
function compile(t, headers, words) {
  const output = join(scratch(t), "compiled");
  const flags = ["-std=c17", "-O2", "-ffp-contract=off", "-Werror=implicit-function-declaration"];
  execFileSync("cc", [...flags, `-I${headers}`, "-o", output, ...words]);
  return output;
}

export function compilePlugin(t, headers, source) {
  return compile(t, headers, ["-shared", "-fPIC", source, "-lm"]);
}

/** Links the sources with the library beside the program, runs that and returns its stdout. */
export function embed(t, headers, sources) {
  const libraries = [join(dirname(program), "libtileswarm.a"), "-lxxhash", "-lm", "-pthread"];
  return execFileSync(compile(t, headers, [...sources, ...libraries]), { encoding: "utf8" });
}
