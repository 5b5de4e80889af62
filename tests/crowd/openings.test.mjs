// A picture's openings are exits only on the user's word.
import assert from "node:assert/strict";
import { test } from "node:test";
import { info, png } from "../maps/places.mjs";
import { refuses, result, saved, settings, succeeds } from "../support/program.mjs";

/** A room of 8 m by 6 m at 10 pixels a metre. Its window is 1.5 m wide, and its door 0.9 m. */
function flat(t, margin) {
  const picture = png(80 + 2 * margin, 60 + 2 * margin, (column, row) => {
    const [x, y] = [column - margin, row - margin];
    const within = (by) => x >= by && y >= by && x < 80 - by && y < 60 - by;
    const gap = y < 30 ? x >= 20 && x < 35 : x >= 50 && x < 59;
    return within(0) && !within(3) && !gap ? 0 : 255;
  });
  return { map: saved(t, "flat.png", picture), map_width: 8 + margin / 5 };
}

const run = (values) =>
  result(["run", "crowd", ...settings({ agents: 12, ...values }), "--threads", 1]);
const usesOf = ({ places }) => Object.entries(places).map(([name, { people }]) => [name, people]);
const runFile = (scenario) => result(["run", "/dev/stdin"], { input: JSON.stringify(scenario) });

test("guessed exits give no time until they are named, with a margin or without", (t) => {
  for (const margin of [20, 0]) {
    const values = flat(t, margin);
    const { openings } = info(values.map, { map_width: values.map_width });
    assert.deepEqual(
      openings.map(({ number, x, width }) => [number, x - margin, width]),
      [
        [1, 27, 1.5],
        [2, 54, 0.9],
      ],
    );
    const guessed = run(values);
    assert.match(guessed.outcome, /exits were guessed/);
    assert.equal(guessed.metrics.evacuation_time, null);

    const named = run({ ...values, map_exits: 2 });
    assert.equal(named.outcome, "Everyone is out");
    assert.deepEqual(usesOf(named), [["exit 1", 12]]);
    assert.ok(named.metrics.evacuation_time > run({ ...values, map_exits: "all" }).ticks / 20);
  }
});

test("a stored scenario remembers the guess, and a drawn exit replaces it", (t) => {
  const values = flat(t, 20);
  const args = ["describe", "crowd", ...settings({ agents: 12, ...values }), "--scenario"];
  const stored = JSON.parse(succeeds(args));
  assert.match(runFile(stored).outcome, /exits were guessed/);
  const shape = "POLYGON ((70 79, 79 79, 79 82, 70 82, 70 79))";
  stored.map.areas = [{ name: "door", role: "exit", shape }];
  const drawn = runFile(stored);
  assert.deepEqual([drawn.outcome, usesOf(drawn)], ["Everyone is out", [["door", 12]]]);
});

test("people outside the building give no time, nor does a fluid at guessed exits", (t) => {
  const values = flat(t, 20);
  for (const [{ outcome, metrics }, words] of [
    [run({ ...values, map_outside: "floor", map_exits: 2 }), /started outside/],
    [runFile({ version: 3, model: "continuum", people: 5, map_cell: 0.3, ...values }), /guessed/],
  ]) {
    assert.match(outcome, words);
    assert.equal(metrics.evacuation_time, null);
  }
});

test("a choice that names no opening is refused, or leaves the guess standing", (t) => {
  const values = flat(t, 20);
  refuses(["run", "crowd", ...settings({ ...values, map_exits: "door" })], /map_exits must be/);
  const { outcome, warnings } = run({ ...values, map_exits: 3 });
  assert.match(outcome, /exits were guessed/);
  assert.match(warnings.join(), /map_exits is 3, but the openings in the outer wall number 2/);
});

/** Three rooms of 4 m in a row at 20 pixels a metre, with `ink` drawn over or rubbed out. */
function row(t, ink) {
  const picture = png(320, 160, (column, line) => {
    const [x, y] = [column - 40, line - 40];
    const wall = x >= 0 && y >= 0 && x < 246 && y < 86 && (x % 80 < 6 || y % 80 < 6);
    return (ink(x, y) ?? wall) ? 0 : 255;
  });
  return { map: saved(t, "row.png", picture), map_width: 16 };
}

const seen = ({ map, ...values }) => info(map, values);

test("the outline is closed across windows that are nearly as wide as their rooms", (t) => {
  const values = row(t, (x, y) => (y < 6 && x % 80 >= 12 && x % 80 < 72 ? false : undefined));
  const { openings, floor } = seen({ ...values, map_exits: "none" });
  assert.deepEqual(
    openings.map(({ width }) => Math.round(width)),
    [3, 3, 3],
  );
  assert.ok(Math.abs(floor - 3 * 3.7 * 3.7) < 2.5, `${floor}`);
});

test("a thin pier between two windows is not taken for a letter", (t) => {
  const values = row(t, (x, y) => (x < 6 && y >= 6 && y < 80 ? y >= 28 && y < 58 : undefined));
  assert.equal(seen({ ...values, map_lines: 3 }).openings.length, 2);
});

test("a short post keeps a door apart from the window beside it", (t) => {
  const values = row(t, (x, y) => (x < 6 && y >= 14 && y < 74 ? y >= 32 && y < 38 : undefined));
  const { openings } = seen({ ...values, map_lines: 3 });
  assert.deepEqual(
    openings.map(({ width }) => width),
    [0.9, 1.8],
  );
});

test("door swings that are drawn in green are no exits", (t) => {
  const picture = png(200, 100, (x, y) => {
    const within = (by) => x >= by && y >= by && x < 200 - by && y < 100 - by;
    if (within(10) && !within(14)) return y > 50 && x >= 30 && x < 48 ? 255 : 0;
    const isSwing = within(14) && y >= 40 && Math.abs(Math.hypot(x % 50, y - 40) - 18) < 1;
    return isSwing ? [0, 220, 60] : 255;
  });
  const { outcome, warnings } = run({ map: saved(t, "green.png", picture), map_width: 10 });
  assert.match(warnings.join(), /Green is a colour of the drawing/);
  assert.match(outcome, /exits were guessed/);
});

test("map_doors opens a thin line from jamb to jamb, and a solid wall by 0.9 m", (t) => {
  const values = row(t, (x, y) => (x < 6 && y >= 30 && y < 54 ? x === 3 : undefined));
  assert.equal(seen(values).openings, undefined);
  const widths = (map_doors) => seen({ ...values, map_doors }).openings.map(({ width }) => width);
  assert.deepEqual(widths("46,78"), [1.2]);
  assert.deepEqual(widths("283,80"), [0.9]);

  const outer = { ...values, map_exits: 1, map_doors: "46,78" };
  assert.match(seen(outer).warnings.join(), /sealed off.*2 parts.*map_doors/);
  // The scale comes last, and the doors must follow it.
  const { map_width, ...rest } = { ...outer, map_doors: "46,78; 122,80; 204,90" };
  const { outcome, warnings } = run({ ...rest, map_width });
  assert.deepEqual([outcome, warnings], ["Everyone is out", undefined]);

  assert.match(seen({ ...values, map_doors: "5,5" }).warnings.join(), /No door was opened at 5,5/);
  refuses(["map", "info", values.map, "--set", "map_doors=1,2,3"], /map_doors must be places/);
});

test("rooms that are filled with colour are floor once map_ink is grey", (t) => {
  const picture = png(100, 80, (x, y) => {
    const within = (by) => x >= by && y >= by && x < 100 - by && y < 80 - by;
    if (within(14)) return x < 50 ? [190, 140, 40] : [30, 140, 80];
    return within(10) && !(y > 40 && x >= 30 && x < 40) ? 120 : 255;
  });
  const values = { map: saved(t, "painted.png", picture), map_width: 10, map_exits: 1 };
  assert.match(seen(values).warnings.join(), /set map_ink to grey/);
  const { floor, openings, warnings } = seen({ ...values, map_ink: "grey" });
  assert.deepEqual([Math.round(floor), openings.length, warnings], [38, 1, []]);
});
