import { above, below, finding, mean } from "../lab.mjs";

/** After five minutes the birds are neither in knots nor scattered, and seldom hit a wall. */
export function* lasting(lab) {
  const plan = { vary: ["map", ["open", "blocks", "city"]], runs: 2, set: { ticks: 6000 } };
  for (const [map, runs] of lab.sweep("lasting", "flock", plan)) {
    const each = runs.map(({ bumps }) => ({ bumps: bumps / 350 / 5 }));
    yield finding(`${map}: spacing, m`, mean(runs, "spacing"), above(2));
    yield finding(
      `${map}: order within flocks`,
      mean(runs, "flock_order"),
      map === "city" ? undefined : above(0.5),
    );
    yield finding(`${map}: bumps a bird and minute`, mean(each, "bumps"), below(1));
  }
}
