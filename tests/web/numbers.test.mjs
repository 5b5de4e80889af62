// Numbers as people type them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { randomLcg } from "d3";
import { load } from "./module.mjs";

const { readNumber } = await load("ui/numbers.ts");

test("points, commas, groups and signs read as they were meant", () => {
  const cases = {
    "0,8": 0.8,
    ",5": 0.5,
    "0,125": 0.125,
    "1.500": 1.5,
    " −2,5 ": -2.5,
    "1e-3": 0.001,
    "10 000": 10000,
    "1,234.5": 1234.5,
    "1.234,5": 1234.5,
    "1,000,000": 1e6,
  };
  for (const [text, value] of Object.entries(cases))
    assert.deepEqual(readNumber(text), { value }, text);
  for (const text of ["2,000", "2.000", "2'000"])
    assert.deepEqual(readNumber(text, true), { value: 2000 }, text);
});

test("what could be two numbers, or is none, is refused", () => {
  assert.match(readNumber("1,500").problem, /1\.5 or 1500/);
  for (const text of ["", "abc", "1,2,3", "1 2", "0x10", "5%", "Infinity", "1..2", "1,234,5"])
    assert.ok(readNumber(text).problem, text);
});

test("a number written in any of these languages never reads as another", () => {
  const random = randomLcg(1);
  for (const language of ["en", "de", "fr", "de-CH", "sv"]) {
    const { format } = new Intl.NumberFormat(language, { minimumFractionDigits: 2 });
    for (let i = 0; i < 300; i++) {
      const value = Math.round((random() - 0.5) * 10 ** (2 + 8 * random())) / 100 + 0;
      assert.deepEqual(readNumber(format(value)), { value }, format(value));
    }
  }
});
