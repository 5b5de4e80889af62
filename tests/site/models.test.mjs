// Python models and C plugins, exported and run on the site's engine in Node.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { python, refuses, result, root, saved, scratch, tileswarm } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";
import { load, modelIn, startEngine } from "./models/engine.mjs";

process.env.TILESWARM_PYTHON = python;
const TICKS = 12;
const SPIRALS = join(root, "examples/spirals.c");
const script = (name, ...args) =>
  execFileSync(python, [join(root, "tests/site/models", name), ...args], { cwd: root });

function assertRunsAsNative(t, models) {
  const exported = JSON.parse(script("native.py", scratch(t), ...models));
  for (const { file, runs } of exported) {
    const bytes = modelIn(readFileSync(file, "utf8"));
    assert.ok(!/[/\w]\/\w+\.py/.test(bytes.toString("latin1")), `${file} names a folder`);
    const run = load(bytes);
    for (const [values, native] of runs)
      assert.deepEqual(
        run(values, TICKS, native.metrics?.length),
        native,
        `${file} ${JSON.stringify(values)}`,
      );
  }
  return exported.map(({ runs }) => runs.map(([values, native]) => ({ values, ...native })));
}

test("every example gives the native hash, also with its sliders moved", (t) => {
  const examples = readdirSync(join(root, "examples"), { recursive: true })
    .map((name) => join(root, "examples", name))
    .filter((path) => path.endsWith(".py") && readFileSync(path, "utf8").includes("(ts.Model)"));
  assert.ok(examples.length >= 19);
  for (const [index, [usual, moved]] of assertRunsAsNative(t, examples).entries()) {
    assert.ok(usual.hash && moved.hash, examples[index]);
    assert.equal(usual.hash !== moved.hash, Object.keys(moved.values).length > 0, examples[index]);
  }
});

test("so do tables, long lists, messages and patches, and faults read the same", (t) => {
  const [runs] = assertRunsAsNative(t, ["tests/site/models/corners.py"]);
  assert.equal(runs[0].outcome, "It is late");
  const errors = runs.map(({ error }) => error).join("\n");
  assert.match(errors, /corners.py:\d+: index 3 is out.*\n.*64 bits.*\n.*1 is too few/);
});

test("so do the fuzzer's rules", (t) => {
  assertRunsAsNative(t, process.env.SEEDS?.split(" ") ?? ["1", "2"]);
});

test("the engine has every function that a rule can call, with the same signature", () => {
  const module = new WebAssembly.Module(script("every_call.py"));
  const engine = startEngine();
  const kept = new WebAssembly.Global({ value: "i32", mutable: true });
  assert.ok(WebAssembly.Module.imports(module).length > 60);
  new WebAssembly.Instance(module, { env: { ...engine, __linear_memory: engine.memory, kept } });
});

// ---- The command and the server ----

function exported(t, ...args) {
  const out = join(scratch(t), "model.html");
  const { status, stderr } = tileswarm(["export", ...args, "--out", out]);
  assert.equal(status, 0, stderr);
  return { html: readFileSync(out, "utf8"), stderr };
}

function assertHasHash(html, plugin) {
  const { hash } = result(["run", "--plugin", plugin, "--ticks", TICKS, "--threads", 1]);
  assert.equal(load(modelIn(html))({}, TICKS).hash, hash);
}

for (const plugin of [join(root, "examples/wealth.py"), SPIRALS])
  test(`the command and a server export ${plugin.split("/").pop()} alike`, async (t) => {
    const { html, stderr } = exported(t, plugin);
    assert.equal(stderr, "");
    assertHasHash(html, plugin);
    const client = await (await startServer(t, ["--plugin", plugin, "--threads", 1])).connect();
    const { file } = await client.command("export");
    assert.ok(modelIn(file.text).equals(modelIn(html)));
  });

/** The example, with headers and one more statement in its rule. */
function spiralsWith(t, statement) {
  const headers = ["assert", "stdio", "stdlib", "string"].map((name) => `#include <${name}.h>\n`);
  const source = readFileSync(SPIRALS, "utf8").replace(/ decide\(.*\)\n\{/, `$&${statement}`);
  assert.ok(source.includes(statement));
  return saved(t, "changed.c", headers.join("") + source);
}

test("a plugin may use the C library, and is warned of its inexact parts", (t) => {
  const plugin = spiralsWith(
    t,
    `char *words = calloc(2, 600);
     snprintf(words, 600, "%.2f", self->position.x);
     memcpy(words + 600, words, 590 + self->id % 2);
     qsort(words, 2, 600, (int (*)(const void *, const void *))strcmp);
     assert(context->tick < 20);
     if (self->id == 0) fprintf(stderr, "%s\\n", words);
     if (strtod(words + 600, NULL) < 9 || sin(self->position.y) > 2) self->kind = 0;
     free(words);`,
  );
  const { html, stderr } = exported(t, plugin);
  assert.match(stderr, /warning: .* may differ .* sin;/);
  assert.ok(!modelIn(html).includes(join(plugin, "..")));
  assertHasHash(html, plugin);
  assert.throws(() => load(modelIn(html))({}, 30), /line \d+ failed: context->tick < 20/);
});

test("what cannot be exported is refused with its cause, and nothing is written", async (t) => {
  const out = join(scratch(t), "model.html");
  const reads = spiralsWith(t, 'if (self->id == 1000000) fopen("rules.txt", "r");');
  refuses(["export", reads, "--out", out], /changed.c: a page has no files.*open/);
  const library = join(scratch(t), "spirals.so");
  execFileSync("cc", ["-shared", "-fPIC", "-Iinclude", SPIRALS, "-o", library], { cwd: root });
  refuses(["export", library, "--out", out], /needs its source/);

  const wealth = readFileSync(join(root, "examples/wealth.py"), "utf8");
  const prints = saved(
    t,
    "prints.py",
    wealth.replace(/def step\(.*\n/, "$&            print(1)\n"),
  );
  refuses(["export", prints, "--debug", "--out", out], /prints.py:\d+: `print`.*take it out/);
  assert.ok(!existsSync(out));

  const edited = spiralsWith(t, ";");
  const client = await (await startServer(t, ["--plugin", edited, "--threads", 1])).connect();
  writeFileSync(edited, "");
  await assert.rejects(client.command("export"), /has changed since it was loaded/);
});

test("a world exports the constants that it was made with, or nothing", (t) => {
  const program = `import sys, tileswarm as ts
SPEED = 1
class Slow(ts.Model):
    class Walker(ts.Agent):
        def step(self, p):
            self.move(ts.Vec(SPEED, 0))
world = ts.World(Slow)
SPEED = 2
try:
    world.export(sys.argv[1])
except ts.InputError as error:
    print(error)`;
  const out = join(scratch(t), "slow.html");
  assert.match(`${execFileSync(python, ["-c", program, out])}`, /has changed.*make a new World/);
  assert.ok(!existsSync(out));
});
