// The model of sloth.c, whose tick takes 150 s: any answer during one shows that it was cut short.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { root, scratch } from "../support/program.mjs";

/** Builds the plugin, and returns the arguments that load it. */
export function sloth(t) {
  const plugin = join(scratch(t), "sloth.so");
  execFileSync("cc", ["-shared", "-fPIC", "-Iinclude", "-o", plugin, "tests/net/sloth.c"], {
    cwd: root,
  });
  return ["--plugin", plugin, "--threads", 1];
}
