import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { refuses, scratch, succeeds } from "../support/program.mjs";

const RUN = ["run", "vicsek", "--set", "agents=20", "--threads", 1];

test("--metrics-final ends the file with the last tick, once, also after resuming", (t) => {
  const [metrics, checkpoint] = ["m.csv", "c.ckpt"].map((name) => join(scratch(t), name));
  const ticks = () => readFileSync(metrics, "utf8").match(/^\d+/gm).join(" ");
  const logged = [...RUN, "--metrics", metrics, "--metrics-every", 4];
  succeeds([...logged, "--ticks", 10]);
  assert.equal(ticks(), "0 4 8");
  succeeds([...logged, "--ticks", 10, "--metrics-final", "--checkpoint", checkpoint]);
  assert.equal(ticks(), "0 4 8 10");
  succeeds(["run", "--resume", checkpoint, "--ticks", 13]);
  assert.equal(ticks(), "0 4 8 12 13");
  succeeds(["run", "--resume", checkpoint, "--ticks", 16]);
  assert.equal(ticks(), "0 4 8 12 16");
  refuses([...RUN, "--metrics-final"], /--metrics-final needs --metrics FILE/);
});
