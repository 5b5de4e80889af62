// node tests/bench/crowd.mjs PROGRAM FOLDER PYTHON [accuracy|300|10000]
// The crowd beside JuPedSim on the same plans. PYTHON must have the package jupedsim.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "d3";
import { EXPERIMENTS } from "../../tools/validate/crowd/juelich.mjs";
import { exit, floorOf, start } from "../../tools/validate/crowd/plans.mjs";

const [program, folder, python, only] = process.argv.slice(2);
const PEERS = ["collision-free", "anticipation"];
const OUTPUT = { encoding: "utf8", maxBuffer: 1 << 28 };

function saved(name, map) {
  mkdirSync(folder, { recursive: true });
  const file = join(folder, `${name}.json`);
  writeFileSync(file, JSON.stringify({ version: 3, model: "crowd", agents: 0, map }));
  return file;
}

function peer(file, model) {
  const script = new URL("crowd_peer.py", import.meta.url).pathname;
  return JSON.parse(execFileSync(python, [script, file, model], OUTPUT));
}

/** Ours is the CPU time of the whole process, with reading the plan and setting up. */
function ours(file) {
  const timed = 'TIMEFORMAT="%U %S"; { time "$0" run "$1" --threads 1; } 2>&1';
  const lines = execFileSync("bash", ["-c", timed, program, file], OUTPUT).trim().split("\n");
  const [user, system] = lines.at(-1).split(" ").map(Number);
  return { ...JSON.parse(lines.at(-2)), seconds: user + system };
}

/** A hall with doors along both of its long walls, one in the middle of each `bay` of them. */
function hall(count, [length, depth], bay, door) {
  const doors = range((bay - door) / 2, length, bay).flatMap((x) => [
    { passage: [x, -1, door, 1], end: [x, -1, door, 0.5] },
    { passage: [x, depth, door, 1], end: [x, depth + 0.5, door, 0.5] },
  ]);
  return {
    floor: floorOf([0, 0, length, depth], ...doors.map(({ passage }) => passage)),
    areas: [
      start("hall", [0, 0, length, depth], { count }),
      ...doors.map(({ end }, i) => exit(`door ${i + 1}`, end)),
    ],
  };
}

function accuracy() {
  console.log(`| Run | Measured | ${PEERS.join(" | ")} |\n|---|---|---|---|`);
  for (const { name, people, map, measure, measured } of EXPERIMENTS) {
    const results = PEERS.map((model) => peer(saved(name, map), model));
    for (const [quantity, value] of Object.entries(measured)) {
      const cells = results.map((result) => {
        const { remaining } = result.metrics;
        const figure = remaining < people / 5 ? measure(result)[quantity] : Number.NaN;
        const stuck = remaining > 0 ? ` (${remaining} stuck)` : "";
        return `${Number.isFinite(figure) ? figure.toFixed(2) : "none"}${stuck}`;
      });
      console.log(`| ${name}: ${quantity} | ${value} | ${cells.join(" | ")} |`);
    }
  }
}

function speed(people, map, models) {
  const file = saved(`hall-${people}`, map);
  console.log(`\n| ${people} people | Evacuation, s | CPU, s | Over ours |\n|---|---|---|---|`);
  const own = ours(file);
  const print = (name, { metrics, seconds }) => {
    const cells = [
      metrics.evacuation_time?.toFixed(1) ?? `${metrics.remaining} stuck`,
      seconds.toFixed(2),
    ];
    console.log(`| ${name} | ${cells.join(" | ")} | ${(seconds / own.seconds).toFixed(1)} |`);
  };
  print("Tileswarm", own);
  for (const model of models) print(`JuPedSim, ${model}`, peer(file, model));
}

const PARTS = {
  accuracy,
  300: () => speed(300, hall(300, [20, 15], 20, 1.2), PEERS),
  10000: () => speed(10000, hall(10000, [200, 25], 10, 4), PEERS.slice(0, 1)),
};
for (const [name, part] of Object.entries(PARTS)) if (!only || only === name) part();
