import { below, finding, mean, near } from "../lab.mjs";

/** Mixed at random, 2 × 1/3 × 2/3 of the neighbours are unlike. Equal masses are the control. */
export function* segregation(lab) {
  const set = { light: 200, heavy: 100, size: 18.8, ticks: 400 * 200 };
  const plan = { vary: ["mass_ratio", [10, 1]], runs: 3, set };
  for (const [ratio, runs] of lab.sweep("segregation", "granular", plan)) {
    const expected = ratio === 1 ? near(0.44, 0.04) : below(0.36);
    yield finding(
      `Mass ratio ${ratio}: unlike neighbours`,
      mean(runs, "unlike_neighbours"),
      expected,
    );
  }
}

export function* locking(lab) {
  const set = { heavy: 0, size: 4, friction: 0, ticks: 100 * 200 };
  const [[, runs]] = lab.sweep("locking", "granular", { vary: ["light", [1]], runs: 10, set });
  for (const wall of ["floor", "lid"]) {
    yield finding(
      `A lone grain: hits on the ${wall} a shake`,
      mean(runs, `${wall}_hits`),
      near(1, 0),
    );
  }
}
