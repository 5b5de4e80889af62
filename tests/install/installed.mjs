// Installing into a scratch folder, and working there as a user would.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root, scratch } from "../support/program.mjs";

/** Runs a bash command that must succeed, and returns its stdout. */
export function shell(command, options) {
  const { status, stdout, stderr } = spawnSync("bash", ["-ec", command], {
    encoding: "utf8",
    ...options,
  });
  assert.equal(status, 0, `${command}\n${stdout}${stderr}`);
  return stdout;
}

/** The player needs Emscripten, so tests/site checks that it is installed. */
export function make(args) {
  return shell(`make PLAYER= ${args}`, { cwd: root });
}

/** Installs under a new prefix. Returns the spawn options of a user in the folder above it. */
export function install(t) {
  const cwd = scratch(t);
  const prefix = join(cwd, "prefix");
  make(`install PREFIX='${prefix}'`);
  const env = {
    ...process.env,
    PATH: `${prefix}/bin:${process.env.PATH}`,
    PKG_CONFIG_PATH: `${prefix}/lib/pkgconfig`,
    EXAMPLES: `${prefix}/share/doc/tileswarm/examples`,
  };
  return { cwd, env };
}
