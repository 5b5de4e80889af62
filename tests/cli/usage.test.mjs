import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { program, refuses, result, root, scratch, succeeds } from "../support/program.mjs";

const overview = succeeds(["--help"]);
const commands = [...overview.matchAll(/^ {2}([a-z]+) {2,}\S/gm)].map((match) => match[1]);

function optionsOf(command) {
  return [...succeeds([command, "--help"]).matchAll(/^ {2}(--[a-z-]+)/gm)].map((match) => match[1]);
}

test("--version, and help by every way of asking", () => {
  assert.match(succeeds(["--version"]), /^tileswarm \d+\.\d+\.\d+\n$/);
  assert.equal(succeeds(["-h"]), overview);
  assert.equal(succeeds(["help", "run"]), succeeds(["run", "--nonsense", "--help"]));
  for (const name of ["run", "list", "describe"]) assert.ok(commands.includes(name));
});

test("the man page and the manual cover every command and option", () => {
  const page = succeeds(["help", "--format", "man"]);
  const groff = spawnSync("groff", ["-man", "-ww", "-Tascii", "-P-cbou"], {
    input: page,
    encoding: "utf8",
  });
  assert.equal(groff.stderr, "");
  const manual = readFileSync(join(root, "docs/commands.md"), "utf8");
  for (const command of commands) {
    assert.ok(manual.includes(`\`${command}`), `docs/commands.md lacks ${command}`);
    for (const option of optionsOf(command)) assert.ok(groff.stdout.includes(option), option);
  }
  for (const option of ["run", "list", "describe", "help"].flatMap(optionsOf)) {
    assert.ok(manual.includes(option), `docs/commands.md lacks ${option}`);
  }
});

test("bash completes commands, options, presets, parameters and files", (t) => {
  const cwd = scratch(t);
  writeFileSync(join(cwd, "my file.csv"), "");
  const script = `${succeeds(["help", "--format", "bash"])}
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _tileswarm "$1"; printf '%s\\n' "\${COMPREPLY[@]}"`;
  const complete = (...words) =>
    execFileSync("bash", ["-c", script, "bash", program, ...words], { cwd, encoding: "utf8" })
      .split("\n")
      .filter(Boolean);
  assert.deepEqual(complete("des"), ["describe"]);
  assert.deepEqual(complete("run", "--thr"), ["--threads"]);
  assert.deepEqual(complete("run", "--threads", ""), ["per-tile"]);
  assert.deepEqual(complete("run", "--seed", ""), []);
  assert.deepEqual(complete("run", "--metrics", ""), ["my file.csv"]);
  assert.ok(complete("run", "outb").includes("outbreak"));
  assert.deepEqual(complete("run", "outbreak", "--set", "zombies"), ["zombies="]);
});

test("a slip is refused with what was probably meant", () => {
  const cases = [
    ["", /a command is needed/],
    ["rnu", /no command "rnu"; did you mean "run"/],
    ["run", /needs a SCENARIO/],
    ["run outbrake", /did you mean "outbreak"/],
    ["run none.json", /cannot read none.json: No such file/],
    ["run outbreak --tick 5", /did you mean "--ticks"/],
    ["run outbreak --humans 5", /--set humans=VALUE/],
    ["run outbreak humans=5", /did you mean --set humans=5/],
    ["run outbreak --ticks", /--ticks needs a value/],
    ["run outbreak --metrics --seed 1", /--metrics needs a value/],
    ["run outbreak --ticks -1", /ticks must be a whole number from 0/],
    ["run outbreak --threads 0", /per-tile or a whole number from 1/],
    ["run outbreak --set humans", /--set needs KEY=VALUE/],
    ["run outbreak --set humnas=5", /did you mean "humans"/],
    ["run outbreak --set humans=3e9", /from 0 to 2000000000/],
    ["run outbreak --set map=mase", /did you mean "maze"/],
    ["run outbreak --set map=none.txt", /none.txt/],
    ["run outbreak --set \x1b[2J=1", /parameter "\?\[2J"/],
    ["run outbreak --metrics-every 2", /needs --metrics/],
    ["run outbreak --checkpoint-every 2", /needs --checkpoint/],
    ["describe outbreak --set arity=1 --set humans=1e6", /agents|spots/],
    ["list --json=yes", /takes no value/],
    ["help --format pdf", /one of text, man, bash/],
  ];
  for (const [line, pattern] of cases) refuses(line.split(" ").filter(Boolean), pattern);
});

test("list and describe show the same in words and as JSON", () => {
  const { presets, maps } = result(["list", "--json"]);
  const listed = succeeds(["list"]);
  for (const { name } of [...presets, ...maps])
    assert.match(listed, new RegExp(`^  ${name}\\s`, "m"));
  assert.ok(maps.some((map) => map.name === "maze"));

  const args = ["describe", "outbreak", "--set=humans=1", "--set", "humans=33"];
  const table = result([...args, "--json"]);
  const words = succeeds(args);
  assert.equal(table.parameters.find((param) => param.name === "humans").value, 33);
  for (const { name, value } of table.parameters)
    assert.ok(words.includes(`  ${name}=${value}`), name);
  for (const { name } of table.metrics) assert.match(words, new RegExp(`^  ${name}\\s`, "m"));
});
