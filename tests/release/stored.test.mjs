// A release's checkpoints, recordings and server state open whole, and go on as they did.
import { cpSync } from "node:fs";
import { test } from "node:test";
import { scratch } from "../support/program.mjs";
import { assertKept } from "./kept.mjs";
import { releases, replay, restart, resume } from "./release.mjs";

for (const { name, path, json } of releases) {
  for (const [file, old] of Object.entries(json("checkpoints.json"))) {
    test(`${name}: ${file}`, (t) => assertKept(resume(t, path(file), old.ticks), old));
  }

  for (const [file, old] of Object.entries(json("recordings.json"))) {
    test(`${name}: ${file}`, async (t) => {
      const ticks = old.worlds.map((world) => world.ticks);
      assertKept(await replay(t, path(file), ticks), old);
    });
  }

  test(`${name}: server state`, async (t) => {
    const folder = scratch(t);
    cpSync(path("state"), folder, { recursive: true });
    assertKept(await restart(t, folder), json("state.json"));
  });
}
