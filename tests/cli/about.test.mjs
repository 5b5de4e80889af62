// One text about each model serves the docs and the page.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { result, root } from "../support/program.mjs";

test("a model's text for visitors is the opening and three sections of its page", () => {
  const { presets } = result(["list", "--json"]);
  for (const name of new Set(presets.map(({ model }) => model))) {
    const { about } = result(["describe", name, "--json"]);
    const page = readFileSync(join(root, `docs/models/${name}.md`), "utf8");
    assert.deepEqual(
      about.match(/^## .*/gm),
      ["## How it works", "## Things to try", "## Sources"],
      name,
    );
    assert.match(about, /^# .*\n\n\w/, name);
    for (const line of about.split("\n")) assert.ok(page.includes(line), line);
  }
});

test("conditions name the values on which a parameter depends", () => {
  assert.deepEqual(result(["describe", "vicsek", "--json"]).conditions, [
    { name: "radius", on: "neighbourhood", values: ["metric"] },
    { name: "neighbours", on: "neighbourhood", values: ["topological"] },
  ]);
});
