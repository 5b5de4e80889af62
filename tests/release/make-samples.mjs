// Stores what a release makes, for the tests here to hold every later one to. In the release's tree:
//
//   make && node tests/release/make-samples.mjs tests/samples/release-N
//
// Put c/plugin.c, c/plugin.json and c/host.c in that folder first. TILESWARM names a program built
// elsewhere, and TILESWARM_PYTHON a Python that has the release's package.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { program, result, root, scratch, start, succeeds } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";
import { conversation, MODELS, PLACES, STUDIES, VARIANTS } from "./cases.mjs";
import { compilePlugin, embed, exchange, replay, restart, resume, run } from "./release.mjs";

process.chdir(process.argv[2]);

function write(file, value) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${JSON.stringify(value)}\n`);
  return file;
}

/** Writes an object with a line for each key, so that a corrected result is a small diff. */
function writeIndex(file, index) {
  const lines = Object.entries(index).map(([key, value]) => `"${key}": ${JSON.stringify(value)}`);
  writeFileSync(file, `{\n${lines.join(",\n")}\n}\n`);
}

function emptied(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** The complete scenario for a line such as "boids agents=30". */
function complete(line) {
  const [name, ...settings] = line.split(" ");
  return result(["describe", name, "--scenario", ...settings.flatMap((s) => ["--set", s])]);
}

const small = (model) => complete(`${model} ${MODELS[model].small}`);

/** As many ticks as the model's share of agent-steps allows. */
function ticksFor(name, model) {
  const agents = run([name, "--ticks", 1]).agent_steps || 1000;
  return Math.min(2000, Math.max(30, 10 * Math.round(MODELS[model].steps / agents / 10)));
}

test("scenarios", () => {
  const [results, defaults] = [{}, {}];
  const add = (file, scenario, ticks = scenario.ticks) => {
    results[file] = run([write(file, scenario), "--ticks", ticks]);
  };
  const { presets, maps } = result(["list", "--json"]);
  for (const { name, model } of presets) {
    const scenario = { ...complete(name), ticks: ticksFor(name, model) };
    if ("average_from" in scenario) scenario.average_from = scenario.ticks / 2;
    add(`presets/${name}.json`, scenario);
  }
  for (const model of new Set(presets.map((preset) => preset.model))) {
    const file = write(`bare/${model}.json`, { version: small(model).version, model });
    results[file] = run([file, "--ticks", ticksFor(file, model) / 2]);
    const { parameters } = result(["describe", file, "--json"]);
    defaults[file] = Object.fromEntries(parameters.map((p) => [p.name, p.value]));
  }
  for (const [name, line] of Object.entries(VARIANTS)) add(`variants/${name}.json`, complete(line));

  const { version } = small("outbreak");
  const few = { version, model: "outbreak", humans: 6, zombies: 2, food: 2, ticks: 100 };
  const walkers = { version, model: "crowd", agents: 4, ticks: 600 };
  for (const { name } of maps) add(`maps/${name}.json`, { ...few, humans: 40, map: name });
  for (const map of readdirSync(join(root, "tests/samples/maps"))) {
    cpSync(join(root, "tests/samples/maps", map), `maps/${map}`);
    add(`maps/${map}.outbreak.json`, { ...few, map });
    add(`maps/${map}.crowd.json`, { ...walkers, map });
  }
  for (const [file, settings] of Object.entries(PLACES)) {
    const map = basename(file);
    cpSync(join(root, "tests", file), `maps/${map}`);
    add(`maps/${map}.json`, { ...few, ...settings, map });
  }
  add("maps/inline.json", { ...few, map: readFileSync("maps/yard.txt", "utf8").match(/.+/g) });
  writeIndex("scenarios.json", results);
  writeIndex("defaults.json", defaults);
});

test("checkpoints", (t) => {
  const results = {};
  const worlds = Object.fromEntries(Object.keys(MODELS).map((model) => [model, small(model)]));
  for (const walker of ["social-force", "contractile", "cellular", "game"]) {
    worlds[`crowd-${walker}`] = { ...small("crowd"), walker };
  }
  worlds["outbreak-own-map"] = complete("outbreak map=maps/yard.txt humans=8 zombies=0 food=2");
  emptied("checkpoints");
  for (const [name, world] of Object.entries(worlds)) {
    const [scenario, file] = [write(join(scratch(t), "s.json"), world), `checkpoints/${name}.ckpt`];
    run([scenario, "--ticks", 40, "--checkpoint", file]);
    results[file] = resume(t, file, 120);
    assert.deepEqual(results[file], run([scenario, "--ticks", 120]));
  }
  writeIndex("checkpoints.json", results);
});

/** Serves a small world, interferes with it, and branches its timeline. */
async function interfere(t, model, options, adjust, drop) {
  const scenario = write(join(scratch(t), "s.json"), small(model));
  const server = await startServer(t, [scenario, "--threads", 1, ...options]);
  const client = await server.connect();
  for (const [type, fields] of [
    ["step", { ticks: 15 }],
    ["adjust", adjust],
    ["step", { ticks: 25 }],
    ["drop", drop],
    ["step", { ticks: 5 }],
    ["seek", { tick: 30 }],
    ["drop", { ...drop, x: drop.x + 1 }],
    ["step", { ticks: 30 }],
    ["speed", { speed: 3 }],
  ]) {
    await client.command(type, fields);
  }
  assert.equal((await server.stop()).status, 0);
}

test("recordings and state", async (t) => {
  const record = (name) => ["--record", `recordings/${name}.rec`];
  emptied("recordings");
  const zombie = [
    { key: "zombie_speed", value: 2 },
    { kind: "zombie", x: 8, y: 9 },
  ];
  await interfere(t, "outbreak", [...record("outbreak"), "--state", emptied("state")], ...zombie);
  await interfere(t, "pursuit", record("pursuit"), ...zombie);
  const [{ name: kind }] = result(["describe", "crowd", "--json"]).kinds;
  await interfere(t, "crowd", record("crowd"), { key: "noise", value: 0.5 }, { kind, x: 4, y: 5 });
  const wolf = { kind: "wolf", x: 4, y: 5 };
  await interfere(t, "wolf-sheep", record("wolf-sheep"), { key: "wolf_gain", value: 9 }, wolf);
  const boids = write(join(scratch(t), "s.json"), small("boids"));
  run([boids, "--ticks", 60, ...record("boids"), "--record-every", 25]);

  const results = {};
  for (const name of readdirSync("recordings")) {
    results[`recordings/${name}`] = await replay(t, `recordings/${name}`, [60, 20, 45]);
  }
  writeIndex("recordings.json", results);
  const copy = scratch(t);
  cpSync("state", copy, { recursive: true });
  writeIndex("state.json", await restart(t, copy));
});

const rowsIn = (folder) => readFileSync(join(folder, "runs.csv"), "utf8").match(/\n/g).length - 1;

/** Interrupts a study until that leaves it about half done, and returns the runs that it has. */
async function interrupt(t, command, cwd, runs) {
  for (let wait = 50, tries = 0; tries < 100; tries++) {
    rmSync(join(cwd, "half"), { recursive: true, force: true });
    const study = start(t, command.split(" "), { cwd });
    await sleep(wait);
    study.child.kill("SIGINT");
    const done = (await study.ended).signal ? 0 : rowsIn(join(cwd, "half"));
    if (done > 0.3 * runs && done < 0.6 * runs) return done;
    wait *= done < runs / 2 ? 1.3 : 0.7;
  }
  assert.fail("the study never stopped half way");
}

test("studies", async (t) => {
  const index = {};
  for (const [study, { scenario, options, files }] of Object.entries(STUDIES)) {
    const cwd = emptied(`studies/${study}`);
    write(join(cwd, "scenario.json"), complete(scenario));
    const command = `${study} scenario.json ${options} --threads 1 --out half`;
    succeeds(command.split(" "), { cwd });
    for (const file of files) cpSync(join(cwd, "half", file), join(cwd, "finished", file));
    index[study] = { command, done: await interrupt(t, command, cwd, rowsIn(join(cwd, "half"))) };
  }
  writeIndex("studies.json", index);
});

async function transcribe(client, commands) {
  const lines = [];
  for (const sent of commands) lines.push({ sent, got: await exchange(client, sent) });
  return lines;
}

test("protocol", async (t) => {
  const client = await (await startServer(t, ["bare/boids.json", "--threads", 1])).connect();
  const scenarios = Object.fromEntries(Object.keys(MODELS).map((model) => [model, small(model)]));
  const commands = conversation(scenarios, readFileSync("maps/yard.txt", "utf8"));
  const lines = [client.hello, ...(await transcribe(client, commands))];
  writeFileSync("protocol.jsonl", lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
});

test("Python", () => {
  const results = {};
  emptied("python");
  for (const name of ["ants", "epidemic", "schelling", "wolf_sheep", "zombies"]) {
    const file = `python/${name}.py`;
    cpSync(join(root, "examples", `${name}.py`), file);
    results[file] = run(["--plugin", file, "--ticks", 20]);
  }
  writeIndex("python.json", results);
});

test("C", async (t) => {
  const tree = join(dirname(program), "..");
  cpSync(join(tree, "include"), "include", { recursive: true });
  cpSync(join(tree, "examples/embed.c"), "c/embed.c");
  const plugin = ["--plugin", compilePlugin(t, "include", "c/plugin.c")];
  const world = ["c/plugin.json", ...plugin];
  const choices = [[], ["--set", "update=ordered", "--set", "gait=jumpy", "--set", "motto=hide"]];
  run([...world, "--ticks", 40, "--checkpoint", "c/plugin.ckpt"]);
  writeIndex("c.json", {
    runs: choices.map((args) => ({ args, printed: run([...world, ...args]) })),
    resumed: resume(t, "c/plugin.ckpt", 100, plugin),
    served: await transcribe(await (await startServer(t, world)).connect(), [
      { type: "setup" },
      { type: "step", ticks: 20 },
      { type: "view", rect: [0, 0, 40, 40], layers: ["smell", "deaths"], select: [3], fps: 0 },
    ]),
    host: embed(t, "include", ["c/host.c", "c/plugin.c"]),
    embed: embed(t, "include", ["c/embed.c"]),
  });
});
