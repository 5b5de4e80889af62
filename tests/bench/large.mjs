// `make bench-large [AGENTS=N]`: a hundred million boids beside a million, through the command itself.
// They are saved and resumed in the folder given, which needs 35 bytes for each.
import assert from "node:assert/strict";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { settings, start } from "../support/program.mjs";
import { usage } from "../support/usage.mjs";

const [folder, agents = 100_000_000] = process.argv.slice(2);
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

const setUp = await run(...flock(10_000_000), "--ticks", 0);
console.log(`10,000,000 boids are set up, hashed and freed in ${setUp.rest.toFixed(2)} s`);

const small = await run(...flock(1_000_000), "--ticks", 30);
const large = await run(...flock(agents), "--ticks", 3);
console.log(`an agent-step of 1,000,000 takes ${nanoseconds(small).toFixed(0)} ns`);
console.log(
  `an agent-step of ${Number(agents).toLocaleString("en")} takes ${nanoseconds(large).toFixed(0)} ns, ` +
    `${(nanoseconds(large) / nanoseconds(small)).toFixed(2)} times as long, in ${gigabytes(large.peak)}`,
);

try {
  const saved = await run(...flock(agents), "--ticks", 2, "--checkpoint", checkpoint);
  const size = statSync(checkpoint).size;
  console.log(`saved to ${gigabytes(size)} in ${gigabytes(saved.peak)} of memory`);
  const resumed = await run("--resume", checkpoint, "--ticks", 3);
  assert.equal(resumed.hash, large.hash);
  console.log(`resumed to the same hash in ${gigabytes(resumed.peak)} of memory`);
} finally {
  rmSync(checkpoint, { force: true });
}
