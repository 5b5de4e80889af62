// `make bench OLD=...`: this build beside an older one, on the same stored scenarios.
//
// Usage: older.mjs PROGRAM OLDER FOLDER [FILTER]. It fails if the two differ in any hash.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [program, older, folder, filter = ""] = process.argv.slice(2);

const outbreak = (map, agents, arity, ticks, rounds) => ({
  name: `outbreak, ${agents.toLocaleString("en")} on ${map}, two threads`,
  scenario: { model: "outbreak", map, arity, humans: agents * 0.95, zombies: agents / 20, ticks },
  threads: 2,
  rounds,
});

const LARGE_FLOCK = { model: "boids", agents: 150000, size: 2700, sight: 14, ticks: 20 };
const SMALL_FLOCK = { model: "boids", agents: 400, size: 150, sight: 15, ticks: 100 };
const smallFlock = (name, scenario, kernels) => ({
  name: `400 boids, ${name}`,
  scenario: { ...SMALL_FLOCK, ...scenario },
  seeds: 10,
  kernels,
});

const CASES = [
  outbreak("blocks", 100000, 100, 50, 5),
  outbreak("city", 100000, 100, 50, 5),
  outbreak("blocks", 1000000, 316, 20, 2),
  outbreak("city", 1000000, 316, 20, 2),
  { name: "pursuit, 50 humans", scenario: { model: "pursuit", humans: 50 }, seeds: 10 },
  { name: "150,000 boids", scenario: LARGE_FLOCK },
  { name: "150,000 boids, two threads", scenario: LARGE_FLOCK, threads: 2 },
  smallFlock("synchronous"),
  smallFlock("ordered", { update: "ordered" }),
  smallFlock("portable kernels", {}, "portable"),
];

/** The steps, seconds and hashes of a case's seeds together. */
function measure(command, file, { threads = 1, seeds = 1, kernels = "" }) {
  const total = { steps: 0, seconds: 0, hashes: "" };
  for (let seed = 1; seed <= seeds; seed++) {
    const args = ["run", file, "--set", `seed=${seed}`, "--threads", `${threads}`];
    const env = { ...process.env, TILESWARM_KERNELS: kernels };
    const result = JSON.parse(execFileSync(command, args, { env, encoding: "utf8" }));
    total.steps += result.agent_steps;
    total.seconds += result.seconds;
    total.hashes += ` ${result.hash}`;
  }
  return total;
}

/** The two take turns, and each keeps its best round: noise only ever slows. */
function compare(test) {
  const file = join(folder, "case.json");
  writeFileSync(file, JSON.stringify({ version: 1, ...test.scenario }));
  const rates = [0, 0];
  for (let round = 0; round < (test.rounds ?? 5); round++) {
    const results = [older, program].map((command) => measure(command, file, test));
    const [before, now] = results.map(({ hashes }) => hashes);
    if (before !== now) throw new Error(`${test.name}: the hashes were${before}, and are${now}`);
    results.forEach(({ steps, seconds }, i) => {
      rates[i] = Math.max(rates[i], steps / seconds / 1e6);
    });
  }
  const [before, now] = rates.map((rate) => rate.toFixed(2).padStart(6));
  const ratio = (rates[1] / rates[0]).toFixed(2);
  console.log(`  ${test.name.padEnd(44)} ${now} M/s  ${ratio}x the older's ${before}`);
}

mkdirSync(folder, { recursive: true });
const chosen = CASES.filter(({ name }) => `older ${name}`.includes(filter));
if (chosen.length > 0) console.log("beside the older build, with the same hashes");
chosen.forEach(compare);
