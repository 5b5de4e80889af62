// The site's engine does what a server does: files, maps, experiments, reports and limits.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { office } from "../maps/dxf.mjs";
import { embedded, fileOf, HALL, report } from "../study/evacuations.mjs";
import { result, root, scratch, succeeds, until } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";
import { onDisk, stateOf, useEngine } from "./engine.mjs";

const open = useEngine(after);
const native = async (t, ...args) => (await startServer(t, [...args, "--threads", 1])).connect();
const withoutId = ({ id, ...rest }) => rest;
const fetched = (engine) => engine.requests.map(({ path }) => basename(path));

function sample(path) {
  return { name: basename(path), data: readFileSync(join(root, "tests/samples", path), "base64") };
}

/** The status of the experiment or report, once it is no longer running. */
const ended = (engine, type) =>
  until(async () => {
    const status = (await engine.ask({ type, action: "status" }))[type];
    return status.state !== "running" && status;
  });

test("it says what a server says, and needs no reader for that", async (t) => {
  const [engine, server] = [await open(t), await native(t)];
  const step = { ticks: 30 };
  assert.deepEqual(
    withoutId(await engine.ask({ type: "step", ...step })),
    withoutId(await server.command("step", step)),
  );
  assert.deepEqual(await engine.latest("world"), server.world);
  const hello = await engine.latest("hello");
  assert.deepEqual({ ...hello, max_memory: 0 }, { ...server.hello, max_memory: 0 });
  assert.deepEqual(fetched(engine).sort(), ["engine.wasm", "worker.js"]);

  await engine.ask({ type: "start" });
  await engine.heard("frame", ({ tick }) => tick > 32);
});

test("recordings and scenarios travel both ways", async (t) => {
  const [engine, server] = [await open(t), await native(t)];
  const [here, there] = [
    (type, fields) => engine.ask({ type, ...fields }),
    server.command.bind(server),
  ];
  for (const [writer, reader] of [
    [here, there],
    [there, here],
  ]) {
    await writer("setup", { preset: "outbreak", set: { seed: 2 ** 53 - 1 } });
    await writer("step", { ticks: 5 });
    await writer("drop", { kind: "zombie", x: 100, y: 100 });
    const { metrics } = await writer("step", { ticks: 25 });
    await reader("setup", { recording: (await writer("save", { what: "recording" })).file });
    assert.deepEqual((await reader("seek", { tick: 30 })).metrics, metrics);
    const { file } = await server.command("save", { what: "checkpoint" });
    const { hash } = result(["run", "--resume", onDisk(t, file), "--ticks", 30]);
    assert.deepEqual(await stateOf(t, engine), { tick: 30, hash });
    assert.deepEqual(
      (await here("save", { what: "scenario" })).file,
      (await there("save", { what: "scenario" })).file,
    );
  }
});

const wkt = (text) => ({ name: "plan.wkt", text });
const MAPS = [
  ...["maps/yard.png", "maps/yard.raw.pgm", "maps/yard.txt"].map(sample),
  ...["", ".cmyk", ".grey", ".progressive", ".turned"].map((kind) =>
    sample(`pictures/room${kind}.jpg`),
  ),
  ...["plan.geojson", "room.wkt"].map((name) => sample(`release-2/maps/${name}`)),
  { name: "office.dxf", text: office() },
  wkt("polygon Z ((0 0 1, 9.1 0 1, 9.1 +6e0 1, 0 6 1, 0 0 1), (2 2 1, 3 2 1, 3 3 1, 2 2 1))"),
  wkt("MULTIPOLYGON ZM (((0 0 1 7, 8 0 1 7, 8 5 1 7, 0 0 1 7)))"),
  wkt(
    "GEOMETRYCOLLECTION (POLYGON ((0 0, 8 0, 8 5, 0 5, 0 0)), POINT EMPTY, LINESTRING (1 1, 4 1))",
  ),
  wkt("POLYGON ((0 0, 8 6, 8 0, 0 6, 0 0))"),
];

test("it reads each kind of map as the program does", async (t) => {
  const [engine, server] = [await open(t), await native(t)];
  for (const file of MAPS) {
    const fields = { file, preset: "crowd" };
    const expected = withoutId(await server.command("import_map", fields));
    const label = `${file.name} ${file.text?.slice(0, 20) ?? ""}`;
    assert.deepEqual(
      withoutId(await engine.send({ type: "import_map", ...fields })),
      expected,
      label,
    );
  }
  assert.deepEqual(fetched(engine).slice(2), ["pictures.js", "shapes.js", "dxf.js"]);
});

test("it says what is wrong with a map, or what it lacks for it", async (t) => {
  const refusal = async (engine, file) => (await engine.send({ type: "read_map", file })).message;
  const whole = await open(t);
  for (const file of [sample("maps/yard.png"), sample("pictures/room.jpg")]) {
    const cut = { ...file, data: file.data.slice(0, 80) };
    assert.match(await refusal(whole, cut), /the (PNG|JPEG) image is damaged/);
  }
  assert.match(
    await refusal(whole, wkt("POLYGON ((0 0, 4 0, 4 4, 0 4))")),
    /WKT is faulty.*closed/,
  );
  assert.match(await refusal(whole, wkt("POLYGON ((0 0, 4 x, 4 4, 0 0))")), /WKT is faulty/);
  const british = wkt("SRID=27700;POLYGON ((0 0, 4 0, 4 4, 0 0))");
  assert.match(await refusal(whole, british), /needs the installed program/);

  const bare = await open(t, { without: ["pictures", "shapes", "dxf"] });
  for (const file of MAPS.filter(({ name }) => /yard.png|room.wkt|office/.test(name))) {
    const message = await refusal(bare, file);
    assert.match(message, /this page has no reader of .*installed program/);
    assert.doesNotMatch(message, /faulty/);
  }
});

test("an experiment has a worker for each core, and the rows of its command", async (t) => {
  const engine = await open(t, { preset: "boids-small" });
  const start = { type: "experiment", action: "start", vary: ["sight=3,6"] };

  await engine.ask({ ...start, runs: 100, ticks: 1e9 });
  const cores = Math.min(8, await engine.page.evaluate(() => navigator.hardwareConcurrency));
  await until(() => engine.page.workers().length === 1 + cores);
  await engine.ask({ type: "step" });
  await engine.ask({ type: "experiment", action: "cancel" });
  assert.equal((await ended(engine, "experiment")).state, "cancelled");
  await until(() => engine.page.workers().length === 1);

  await engine.ask({ ...start, runs: 3, ticks: 20 });
  const { state, design } = await ended(engine, "experiment");
  assert.equal(state, "finished");
  const cwd = scratch(t);
  succeeds(design.command.split(" ").slice(1), { cwd });
  const { file } = await engine.ask({ type: "experiment", action: "csv" });
  assert.equal(file.text, readFileSync(join(cwd, "experiment/runs.csv"), "utf8"));
});

test("it makes the program's evacuation report, and can cancel one", async (t) => {
  const engine = await open(t);
  await engine.ask({ type: "setup", scenario: HALL });
  const ask = (action, fields) => engine.ask({ type: "report", action, ...fields });
  await ask("start", { runs: 1000 });
  await until(async () => (await ask("status")).report.done > 0);
  await ask("cancel");
  assert.equal((await ended(engine, "report")).state, "cancelled");

  await ask("start", { runs: 2, compare: { speed: "2" } });
  const { summary } = await ended(engine, "report");
  const { printed, variants } = report(t, fileOf(t, HALL), "--runs", 2, "--compare", "speed=2");
  assert.deepEqual({ ...summary, file: printed.file }, printed);
  assert.deepEqual(embedded((await ask("file")).file.text, "results").variants, variants);
});

test("a world too large for the tab is refused, and the old one stays", async (t) => {
  const engine = await open(t, { preset: "boids-small" });
  const before = await stateOf(t, engine);
  for (const [preset, set] of [
    ["boids", { agents: 2e9 }],
    ["boids", { agents: 1e6 + 1, size: 1e4 }],
    ["boids", { agents: 1e6, sight: 1000, arity: 90 }],
  ]) {
    const { message } = await engine.send({ type: "setup", preset, set });
    assert.match(message, /in a browser tab \(the installed program takes more\)/);
  }
  assert.deepEqual(await stateOf(t, engine), before);
});

test("a slow tick is told of, and undone by pause or stop", async (t) => {
  const engine = await open(t, { preset: "boids-small" });
  // Each sees all the others, so that a tick would take minutes.
  await engine.ask({ type: "setup", set: { agents: 200_000, size: 100, sight: 50 } });
  const before = await stateOf(t, engine);

  await engine.ask({ type: "start" });
  await engine.heard("busy", ({ work }) => work === "tick");
  assert.equal((await engine.ask({ type: "pause" })).tick, 0);
  await engine.heard("busy", ({ work }) => work === null);

  const step = engine.ask({ type: "step" });
  await engine.heard("busy", ({ work }) => work === "tick");
  await engine.ask({ type: "stop" });
  assert.equal((await step).tick, 0);
  assert.deepEqual(await stateOf(t, engine), before);
});

test("it says why it cannot start", async (t) => {
  const { code, reason } = await (await open(t, { preset: "nothing" })).heard("closed");
  assert.equal(code, 4001);
  assert.match(reason, /^The engine cannot start: .*nothing/);
});
