// Runs of small plans, for the crowd's tests.
import assert from "node:assert/strict";
import { refuses, result } from "../support/program.mjs";

export const inputOf = (map, values) =>
  JSON.stringify({ version: 3, model: "crowd", agents: 0, map_cell: 0.1, map, ...values });

export const run = (map, values, ...args) =>
  result(["run", "/dev/stdin", "--threads", 1, ...args], { input: inputOf(map, values) });

export const refusesPlan = (map, values, words) =>
  refuses(["run", "/dev/stdin"], words, { input: inputOf(map, values) });

export const assertNear = (value, wanted, margin) =>
  assert.ok(Math.abs(value - wanted) <= margin, `${value} is not ${wanted} ± ${margin}`);
