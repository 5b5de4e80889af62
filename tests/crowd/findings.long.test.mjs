// The yardsticks of `make validate-crowd`, the slowest with fewer runs.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as d3 from "d3";
import { Lab } from "../../tools/validate/lab.mjs";
import {
  corner,
  doors,
  gates,
  hurry,
  imo,
  juelich,
  lanes,
  narrowDoor,
  rimea,
} from "../../tools/validate/studies/crowd.mjs";
import { weidmann } from "../../tools/validate/weidmann.mjs";
import { program, result, scratch } from "../support/program.mjs";

const EXPERIMENTS = {
  juelich: (lab) => juelich(lab, ["time-gap"], 1),
  rimea: (lab) => rimea(lab, [1, 2, 3, 5, 6, 7, 10, 12, 13, 15, 16]),
  imo: (lab) => imo(lab, [1, 2, 3, 4, 7, 8, 11]),
  gates: (lab) => gates(lab, 1),
  corner: (lab) => corner(lab, 1),
  narrowDoor,
  doors,
  lanes,
  hurry: (lab) => hurry(lab, [0.8, 1.5, 5], 3),
};

for (const [name, experiment] of Object.entries(EXPERIMENTS)) {
  test(`the findings of "${name}" hold`, (t) => {
    const findings = [...experiment(new Lab(program, scratch(t), 1))];
    assert.ok(findings.length > 0);
    for (const { met, row } of findings) {
      t.diagnostic(row);
      assert.ok(met, row);
    }
  });
}

test("speed falls with density, on average within 0.25 m/s of Weidmann's curve", (t) => {
  const lab = new Lab(program, scratch(t), 1);
  for (const [walker, ticks] of [
    ["time-gap", 300],
    ["social-force", 1500],
    ["contractile", 300],
    ["cellular", 300],
  ]) {
    const set = { walker, ticks, average_from: ticks / 3 };
    const plan = { vary: ["agents", [44, 352, 528]], runs: 1, set };
    const runs = lab.sweep(walker, "crowd-ring", plan).map(([, [run]]) => run);
    const speeds = runs.map((run) => run.steady_speed);
    const miss = d3.mean(runs, (run) => Math.abs(run.steady_speed - weidmann(run.density)));
    assert.ok(
      speeds[0] > speeds[1] && speeds[1] > speeds[2] && miss < 0.25,
      `${walker}: ${speeds}`,
    );
  }
});

test("the building empties", () => {
  const { outcome, metrics } = result(["run", "crowd-building", "--threads", 1]);
  assert.equal(outcome, "Everyone is out");
  assert.equal(metrics.arrived, 700);
});
