// The page's modules form layers: none imports, even for a type, one that leads back to it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { root } from "../support/program.mjs";

const WEB = join(root, "web");
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?"(\.[^"]*?)(?:\.ts)?"/g;

function modulesIn(folder) {
  return readdirSync(join(WEB, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? modulesIn(path) : path.endsWith(".ts") ? [path] : [];
  });
}

function importsOf(module) {
  const matches = readFileSync(join(WEB, module), "utf8").matchAll(RELATIVE_IMPORT);
  return [...matches].map(([, path]) => join(dirname(module), `${path}.ts`));
}

test("no modules of the page import each other in a circle", () => {
  const imports = new Map(modulesIn(".").map((module) => [module, importsOf(module)]));
  assert.ok(imports.get("main.ts").includes("app.ts"), "the imports were not read");

  const circles = [];
  const seen = new Set();
  const visit = (module, path) => {
    if (path.includes(module))
      circles.push([...path.slice(path.indexOf(module)), module].join(" > "));
    if (seen.has(module)) return;
    seen.add(module);
    for (const next of imports.get(module) ?? []) visit(next, [...path, module]);
  };
  for (const module of imports.keys()) visit(module, []);
  assert.deepEqual(circles, []);
});
