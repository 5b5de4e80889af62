import { above, below, finding, mean } from "../lab.mjs";

/** By the spread of ripening in seconds: the shares of the spawning spent split, and bridged. */
const UNITY = {
  10: [below(0.1), below(0.15)],
  300: [below(0.5), above(0.4)],
  1500: [above(0.7), below(0.15)],
};

export function* unity(lab) {
  const vary = ["ripening_spread", Object.keys(UNITY)];
  for (const [spread, runs] of lab.sweep("unity", "herring", { vary, runs: 3 })) {
    const [split, bridged] = UNITY[spread];
    yield finding(`Spread ${spread} s: time split`, mean(runs, "time_split"), split);
    yield finding(`Spread ${spread} s: time bridged`, mean(runs, "time_bridged"), bridged);
  }
}
