// `make bench-ranks`: two ranks beside two threads and beside one rank, and what each of 2 to 16
// ranks holds and sends as the world grows with them.
import { execFileSync } from "node:child_process";

const [program, only = ""] = process.argv.slice(2);
const AGENTS = 1_000_000;
const AGENTS_A_RANK = 100_000;
const ROUNDS = 3;

/** The figures that a run prints; the largest, where several ranks print one. */
function measure(ranks, threads, ...args) {
  // Open MPI yields when idle only if it has been oversubscribed.
  const launch = ranks > 1 ? ["mpirun", "--oversubscribe", "-n", ranks] : [];
  const [command, ...words] = [...launch, program, threads, ...args].map(String);
  const figures = {};
  for (const line of execFileSync(command, words, { encoding: "utf8" }).trim().split("\n")) {
    const [name, value] = line.split(" ");
    figures[name] = Math.max(figures[name] ?? 0, Number(value));
  }
  return figures;
}

function show(name, { seconds, kilobytes }) {
  const memory = `${(kilobytes / 1024).toFixed(0)} MiB a process`;
  console.log(`  ${name}: ${(seconds * 1e3).toFixed(1)} ms a tick, ${memory}`);
}

/** Two set-ups take turns, and each keeps its best round. */
function compare(title, sides) {
  const best = [];
  for (let round = 0; round < ROUNDS; round++) {
    Object.values(sides).forEach((args, side) => {
      const next = measure(...args);
      if (!(best[side]?.seconds <= next.seconds)) best[side] = next;
    });
  }
  console.log(title);
  for (const [side, name] of Object.keys(sides).entries()) show(name, best[side]);
  console.log(`  speed: ${(best[0].seconds / best[1].seconds).toFixed(2)}x`);
}

function growth() {
  console.log(`${AGENTS_A_RANK} boids for each rank; the most that any rank holds and sends`);
  for (const ranks of [2, 4, 8, 16]) {
    const figures = measure(ranks, 1, ranks * AGENTS_A_RANK);
    const held = `${(figures.worldKilobytes / 1024).toFixed(1)} MiB for the world`;
    const sent = `${(figures.relayBytes / 1000).toFixed(0)} kB a tick`;
    console.log(
      `  ${ranks} ranks: ${held}, ${(figures.kilobytes / 1024).toFixed(1)} in all, ${sent}`,
    );
  }
}

const sections = {
  threads: () =>
    compare("a million boids", { "two threads": [1, 2, AGENTS], "two ranks": [2, 1, AGENTS] }),
  bunched: () =>
    compare("a quarter of a million boids, in a quarter of their world", {
      "one rank": [1, 1, AGENTS / 4, "bunched"],
      "two ranks": [2, 1, AGENTS / 4, "bunched"],
    }),
  growth,
};
for (const [name, run] of Object.entries(sections)) if (name.includes(only)) run();
