import assert from "node:assert/strict";
import { test } from "node:test";
import { lost } from "./kept.mjs";

const speed = { name: "speed", value: 1, min: 0, max: 5, help: "How fast.", choices: ["a"] };
const old = { hash: "00ff", outcome: null, x: [1, 2], parameters: [speed] };
const withSpeed = (change) => ({ ...old, parameters: [{ ...speed, ...change }] });

test("additions, wider ranges and new wording lose nothing", () => {
  for (const now of [
    { ...old, more: 1 },
    { ...old, parameters: [{ name: "new" }, speed] },
    withSpeed({ min: -1, max: 6, help: "Its speed.", choices: ["a", "b"] }),
  ]) {
    assert.deepEqual(lost(now, old), []);
  }
});

test("items of one name are matched in order", () => {
  const [first, second] = ["a", "b"].map((on) => ({ name: "x", on }));
  assert.deepEqual(lost([first, { name: "new" }, second], [first, second]), []);
  assert.deepEqual(lost([first], [first, second]), ["[x] is gone"]);
});

test("whatever is changed or gone is named", () => {
  for (const [now, sentence] of [
    [{ ...old, hash: "00fe" }, '.hash was "00ff", and is "00fe"'],
    [{ ...old, outcome: undefined }, ".outcome is gone"],
    [{ ...old, x: [1, 2, 3] }, ".x had 2 items, and has 3"],
    [{ ...old, x: null }, ".x was [1,2], and is null"],
    [{ ...old, parameters: [] }, ".parameters[speed] is gone"],
    [withSpeed({ max: 4 }), ".parameters[speed].max was 5, and is 4"],
    [withSpeed({ help: undefined }), ".parameters[speed].help is gone"],
    [withSpeed({ choices: [] }), ".parameters[speed].choices[0] is gone"],
  ]) {
    assert.deepEqual(lost(now, old), [sentence]);
  }
});
