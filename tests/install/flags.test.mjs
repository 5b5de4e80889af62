// The installed headers give the same bits whatever flags a user adds, or refuse to compile.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../support/program.mjs";
import { install, shell } from "./installed.mjs";

const source = join(root, "tests/install/arithmetic.c");

// From the headers and library of version 0.1.0, at -O0.
const RELEASED = `rotate 66aefb4c40063b40
add_scaled b3314bcc02283f60
cross 7fc1f27e0020ac5d
dot 462953d2afdbe20c
limit eab1a0115253c6a6
own b6a25c79cc847bc1
`;

const HARMLESS = [
  "-O0",
  "-O2 -march=native -ftree-slp-vectorize",
  "-O3 -march=native -ffp-contract=fast -ftree-vectorize -ftree-slp-vectorize",
];
const WARNED_OF = ["-ffast-math", "-Ofast", "-ffinite-math-only"];

for (const compiler of ["gcc", "clang"]) {
  const skip = !shell(`command -v ${compiler} || true`) && "not installed";

  test(compiler, { skip }, async (t) => {
    const user = install(t);
    // The user's flags come last, so they win over pkg-config's.
    const build = (flags) =>
      `${compiler} -Wall -Wextra '${source}' $(pkg-config --cflags --libs tileswarm) ${flags}`;

    for (const flags of HARMLESS) {
      const unstoppable = compiler === "clang" && process.arch === "arm64" && /=fast/.test(flags);
      await t.test(`${flags} changes no bit`, { skip: unstoppable && "a documented limit" }, () => {
        assert.equal(shell(`${build(flags)} -Werror; ./a.out`, user), RELEASED);
      });
    }
    for (const flags of WARNED_OF) {
      await t.test(`${flags} still compiles, with a warning`, () => {
        assert.match(shell(`${build(flags)} 2>&1`, user), /build without -ffast-math/);
      });
    }
  });
}
