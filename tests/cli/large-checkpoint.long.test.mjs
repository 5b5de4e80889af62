// A checkpoint of 16 MiB or more is mapped and read a little at a time.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { refuses, result, scratch, settings } from "../support/program.mjs";

const flock = ["run", "boids", ...settings({ agents: 560000, size: 9000 }), "--ticks"];

test("a mapped checkpoint", async (t) => {
  const cwd = scratch(t);
  result([...flock, 1, "--checkpoint", "large.ckpt"], { cwd });
  const bytes = readFileSync(join(cwd, "large.ckpt"));
  assert.ok(bytes.length >= 16 << 20, `${bytes.length} bytes would not be mapped`);

  await t.test("goes on to the same hash, and is replaced by the next", () => {
    const { hash } = result([...flock, 2]);
    assert.equal(result(["run", "--resume", "large.ckpt", "--ticks", 2], { cwd }).hash, hash);
    assert.ok(!readFileSync(join(cwd, "large.ckpt")).equals(bytes));
    assert.equal(result(["run", "--resume", "large.ckpt", "--ticks", 2], { cwd }).hash, hash);
  });

  await t.test("is refused if it is cut short or damaged near its end", () => {
    writeFileSync(join(cwd, "cut.ckpt"), bytes.subarray(0, -1000));
    refuses(["run", "--resume", "cut.ckpt"], /cut\.ckpt: .*cut short/, { cwd });
    bytes[bytes.length - 1000] ^= 1;
    writeFileSync(join(cwd, "damaged.ckpt"), bytes);
    refuses(["run", "--resume", "damaged.ckpt"], /damaged\.ckpt: .*checksum/, { cwd });
  });
});
