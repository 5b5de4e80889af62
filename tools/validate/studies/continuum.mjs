// Hughes's exact solutions in a corridor [-1, 1], here 200 m long and 1 m wide, with V0 = ρmax = 1.
import { max } from "d3";
import { below, exactly, finding, near } from "../lab.mjs";

const HALF = 100;

const box = (from, to) => `POLYGON ((${from} 0, ${to} 0, ${to} 1, ${from} 1, ${from} 0))`;
const area = (name, role, from, to, more) => ({ name, role, shape: box(from, to), ...more });

function corridor(lab, left, right) {
  const areas = [
    area("left exit", "exit", -HALF - 1, -HALF),
    area("right exit", "exit", HALF, HALF + 1),
    area("left", "start", -HALF, 0, { count: Math.round(left * HALF) }),
    area("right", "start", 0, HALF, { count: Math.round(right * HALF) }),
  ];
  const map = { floor: box(-HALF - 1, HALF + 1), areas };
  return lab.log({ model: "continuum", map, map_cell: 0.25, speed: 1, max_density: 1 }, 1);
}

export function* emptying(lab) {
  for (const [density, time] of [
    [0.25, 1.333],
    [0.6, 2.4],
  ]) {
    const log = corridor(lab, density, density);
    const lost = max(log, (row) => Math.abs(row.remaining + row.arrived - 2 * HALF * density));
    const what = `Density ${density}`;
    yield finding(
      `${what}: time to empty`,
      exactly(log.at(-1).evacuation_time / HALF),
      near(time, 0.03),
    );
    yield finding(`${what}: people lost`, exactly(lost), below(1e-9));
    yield finding(
      `${what}: highest density`,
      exactly(max(log, (row) => row.highest_density)),
      below(1),
    );
  }
}
