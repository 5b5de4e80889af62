// What `export` writes, with a stand-in for the player. tests/site runs real exported files.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { program, result, saved, scratch, succeeds } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

const PLAYER = `<!doctype html><!-- Tileswarm ${succeeds(["--version"]).split(/\s/)[1]} -->\n`;
const HOSTILE = '</script><!--<script>alert("é")</script>';

// The program looks for the player beside itself.
const home = scratch();
const player = join(home, "tileswarm-player.html");
copyFileSync(program, join(home, "tileswarm"));

function exported(cwd, ...args) {
  return spawnSync(join(home, "tileswarm"), ["export", ...args], { cwd, encoding: "utf8" });
}

function dataIn(block) {
  const [, json] = /^<script type="application\/json" id="exhibit">([^<]*)<\/script>\n$/.exec(
    block,
  );
  return JSON.parse(json);
}

test("the file holds the scenario with its map, and a user's text cannot end its block", (t) => {
  writeFileSync(player, PLAYER);
  const cwd = scratch(t);
  writeFileSync(join(cwd, "yard.txt"), "H....\n.##..\n.....\n...Z.\n.....\n");
  const scenario = join(cwd, "yard.json");
  const values = { map: "yard.txt", humans: 3, zombies: 1, food: 0, description: HOSTILE };
  writeFileSync(scenario, JSON.stringify({ version: 3, model: "outbreak", ...values }));
  const seed = ["--seed", "9007199254740991"];
  const run = exported(
    cwd,
    scenario,
    ...seed,
    "--sliders",
    "zombies, bite_chance",
    "--out",
    "a.html",
  );
  assert.equal(run.status, 0, run.stderr);

  const text = readFileSync(join(cwd, "a.html"), "utf8");
  assert.ok(text.startsWith(PLAYER) && !text.includes(cwd));
  const data = dataIn(text.slice(PLAYER.length));
  assert.deepEqual([data.preset, data.sliders], [null, ["zombies", "bite_chance"]]);
  assert.equal(JSON.parse(data.scenario).description, HOSTILE);
  const hashOf = (...args) => result(["run", ...args, "--ticks", 20, "--threads", 1]).hash;
  assert.equal(hashOf(saved(t, "inner.json", data.scenario)), hashOf(scenario, ...seed));
});

test("a server's page gets the same block as the command writes", async (t) => {
  writeFileSync(player, PLAYER);
  const cwd = scratch(t);
  assert.equal(exported(cwd, "boids", "--sliders", "none", "--out", "b.html").status, 0);
  const client = await (await startServer(t, ["boids", "--threads", 1])).connect();
  const { file } = await client.command("export", { sliders: [] });
  assert.equal(file.name, "boids.html");
  assert.equal(PLAYER + file.text, readFileSync(join(cwd, "b.html"), "utf8"));
  assert.deepEqual([dataIn(file.text).preset, dataIn(file.text).sliders], ["boids", []]);
});

test("a refusal names its cause, and leaves the old file alone", (t) => {
  writeFileSync(player, PLAYER);
  const cwd = scratch(t);
  const old = '{"version": 3, "model": "boids"}';
  writeFileSync(join(cwd, "old.json"), old);
  const refuses = (status, args, pattern) => {
    const run = exported(cwd, ...args, "--out", "old.json");
    assert.equal(run.status, status, run.stderr);
    assert.match(run.stderr, pattern);
    assert.deepEqual(readdirSync(cwd), ["old.json"]);
    assert.equal(readFileSync(join(cwd, "old.json"), "utf8"), old);
  };
  refuses(2, ["outbreak", "--sliders", "zombis"], /sliders: .*zombis.*zombies/);
  refuses(2, ["outbreak", "--sliders", "map"], /map cannot be a slider/);
  refuses(2, ["outbreak", "--sliders", "food,food"], /food is named twice/);
  refuses(2, ["outbreak", "--ticks", "5"], /--ticks/);
  refuses(2, ["boids", "--set", "agents=2000000"], /too large for a browser tab.*1,?000,?000/);
  refuses(2, ["old.json"], /would overwrite old.json/);
  writeFileSync(player, "<!doctype html><!-- Tileswarm 0.0.1 -->");
  refuses(1, ["boids"], /not of version.*`make player`/);
  rmSync(player);
  refuses(1, ["boids"], /lacks the WebAssembly engine.*`make player`.*wheel/);
});
