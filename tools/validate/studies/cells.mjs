import { below, finding, mean, near } from "../lab.mjs";

const CELLS = 400;

/** By density, in units of 2 cells for each unit of area. The others only locate the transition. */
const ORDER = {
  0.01: near(0.11, 0.1),
  0.1: near(0.93, 0.1),
  0.5: near(1, 0.1),
};

export function* migration(lab) {
  const densities = [0.01, 0.05, 0.07, 0.1, 0.18, 0.5];
  const vary = ["size", densities.map((density) => Math.sqrt(CELLS / (2 * density)).toFixed(2))];
  const set = { agents: CELLS, ticks: 30000, average_from: 15000 };
  for (const [i, [, runs]] of lab.sweep("migration", "cells", { vary, runs: 5, set }).entries()) {
    yield finding(`Density ${densities[i]}: order`, mean(runs, "mean_order"), ORDER[densities[i]]);
  }
}

/** So thin a layer takes this long to settle. Szabó and others find disorder below a density of 0.18. */
export function* onset(lab) {
  const set = { size: 81.65, ticks: 200000, average_from: 100000 };
  const [[, runs]] = lab.sweep("onset", "cells", { vary: ["agents", [CELLS]], runs: 4, set });
  yield finding("Density 0.03: settled order", mean(runs, "mean_order"), near(1, 0.1));
}

/** Mixed at random, 2 × 0.35 × 0.65 of the contacts are unlike. Equal adhesion is the control. */
export function* sorting(lab) {
  const equal = { mixed_adhesion: 1.5, sticky_adhesion: 1.5 };
  const cases = [
    ["Unequal", {}, below(0.3), below(0.6)],
    ["Equal", equal, near(0.455, 0.05), near(1, 0.15)],
  ];
  for (const [name, set, unlike, distance] of cases) {
    const plan = { vary: ["agents", [300]], runs: 5, set };
    const [[, runs]] = lab.sweep(`sorting-${name}`, "cells-sorting", plan);
    yield finding(`${name} adhesion: unlike neighbours`, mean(runs, "unlike_neighbours"), unlike);
    yield finding(`${name} adhesion: sticky distance`, mean(runs, "sticky_distance"), distance);
  }
}
