// `make bench-large [AGENTS=N] [OLD=...]`: the set-up of ten million boids, and a hundred million
// beside a million, through the command itself. They are saved and resumed in the folder given, which
// needs 60 bytes for each while one checkpoint replaces another.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { settings, start } from "../support/program.mjs";
import { usage } from "../support/usage.mjs";

const [folder, agents = 100_000_000] = process.argv.slice(2);
const TICKS = 2;
const checkpoint = join(folder, "large.ckpt");

const flock = (count) => [
  "boids",
  ...settings({ agents: count, size: Math.round(Math.sqrt(count * 50)) }),
];

/** The result, with the seconds outside the ticks and the peak memory in bytes. */
async function run(...args) {
  const began = performance.now();
  const { child, ended } = start({ after() {} }, ["run", ...args]);
  let peak = 0;
  const watch = setInterval(() => {
    try {
      peak = usage(child.pid).peakMemory * 2 ** 20;
    } catch {
      // It has just ended.
    }
  }, 20);
  const { status, stdout, stderr } = await ended;
  clearInterval(watch);
  assert.equal(status, 0, stderr);
  const result = JSON.parse(stdout);
  return { ...result, peak, rest: (performance.now() - began) / 1000 - result.seconds };
}

const nanoseconds = ({ seconds, agent_steps }) => (seconds / agent_steps) * 1e9;
const gigabytes = (bytes) => `${(bytes / 1e9).toFixed(2)} GB`;

const SET_UP = [...flock(10_000_000), "--ticks", 0];
const setUp = await run(...SET_UP);
console.log(`10,000,000 boids are set up, hashed and freed in ${setUp.rest.toFixed(2)} s`);
if (process.env.OLD_PROGRAM) {
  const began = performance.now();
  execFileSync(process.env.OLD_PROGRAM, ["run", ...SET_UP].map(String));
  const seconds = (performance.now() - began) / 1000;
  console.log(`the older program takes ${(seconds / setUp.rest).toFixed(1)} times as long`);
}

// Flocks grow denser and dearer, so both sizes run the same ticks. The short run keeps its best.
let small = Infinity;
for (let round = 0; round < 3; round++) {
  small = Math.min(small, nanoseconds(await run(...flock(1_000_000), "--ticks", TICKS)));
}
console.log(`an agent-step of 1,000,000 takes ${small.toFixed(0)} ns`);

try {
  const saving = ["--checkpoint", checkpoint, "--checkpoint-every", 86400];
  const large = await run(...flock(agents), "--ticks", TICKS, ...saving);
  console.log(
    `an agent-step of ${Number(agents).toLocaleString("en")} takes ${nanoseconds(large).toFixed(0)} ns, ` +
      `${(nanoseconds(large) / small).toFixed(2)} times as long`,
  );
  const size = statSync(checkpoint).size;
  console.log(`run and saved to ${gigabytes(size)} in ${gigabytes(large.peak)} of memory`);
  const resumed = await run("--resume", checkpoint);
  assert.equal(resumed.hash, large.hash);
  console.log(`resumed to the same hash in ${gigabytes(resumed.peak)} of memory`);
} finally {
  rmSync(checkpoint, { force: true });
}
