// node tests/bench/lone_walker.mjs PROGRAM FOLDER
// What a tick of one walker costs on 600 by 600 m, against the same walker in a corridor.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { exit, floorOf, start } from "../../tools/validate/crowd/plans.mjs";

const [program, folder] = process.argv.slice(2);
const TICKS = 640; // in which it does not reach the corridor's end

/** Microseconds: the best of three runs, which leave the set-up out. */
function tickOn([width, depth], routes) {
  const areas = [
    start("one", [width - 49, 2, 1, 1], { count: 1 }),
    exit("end", [width - 1, 0, 1, 5]),
  ];
  const map = { floor: floorOf([0, 0, width, depth]), areas };
  const file = join(folder, "walker.json");
  writeFileSync(file, JSON.stringify({ version: 3, model: "crowd", agents: 0, routes, map }));
  const args = ["run", file, "--threads", "1", "--ticks", `${TICKS}`];
  const run = () => JSON.parse(execFileSync(program, args, { encoding: "utf8", stdio: "pipe" }));
  return (1e6 * Math.min(...Array.from({ length: 3 }, () => run().seconds))) / TICKS;
}

mkdirSync(folder, { recursive: true });
console.log("| routes | 600 × 600 m, µs | 50 × 5 m, µs | Ratio |\n|---|---|---|---|");
for (const routes of ["shortest", "quickest"]) {
  const [field, corridor] = [tickOn([600, 600], routes), tickOn([50, 5], routes)];
  const cells = [field, corridor, field / corridor].map((value) => value.toFixed(1));
  console.log(`| ${routes} | ${cells.join(" | ")} |`);
}
