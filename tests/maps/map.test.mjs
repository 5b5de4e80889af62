import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { refuses, result, root, scratch, tileswarm } from "../support/program.mjs";

const samples = join(root, "tests/samples/maps");
const yard = join(samples, "yard.txt");
const YARD_INFO = { width: 8, height: 8, blocked: 44, cell: null };

function sizes(file, options) {
  const { width, height, blocked, cell } = result(["map", "info", file], options);
  return { width, height, blocked, cell };
}

test("the same yard reads alike in every format", () => {
  const names = readdirSync(samples);
  assert.equal(names.length, 6);
  for (const name of names) {
    const file = join(samples, name);
    assert.deepEqual(sizes(file), YARD_INFO, name);
    assert.deepEqual(result(["map", "path", file, "1,1", "6,1"]), { length: 9 }, name);
  }
});

test("text formats read alike as Windows saves them, under any name", (t) => {
  const file = join(scratch(t), "saved.png");
  for (const name of ["yard.txt", "yard.swarmer.txt", "yard.map", "yard.plain.pgm"]) {
    const text = `\uFEFF${readFileSync(join(samples, name), "utf8").replaceAll("\n", "\r\n")}`;
    const wide = Buffer.from(text, "utf16le");
    for (const bytes of [text, wide, Buffer.from(wide).swap16().subarray(2)]) {
      writeFileSync(file, bytes);
      assert.deepEqual(sizes(file), YARD_INFO, name);
    }
  }
});

test("a path takes diagonals, cuts no corner, and is null if there is none", () => {
  const length = (from, to) => result(["map", "path", yard, from, to]).length;
  assert.equal(length("5,3", "6,4"), Math.SQRT2);
  assert.equal(length("1,1", "1,1"), 0);
  assert.equal(length("5,4", "4,5"), null);
  assert.equal(length("1,1", "1,6"), null);

  const { status, stdout, stderr } = tileswarm(["map", "path", yard, "0,0", "1,1"]);
  assert.equal(status, 0);
  assert.deepEqual(JSON.parse(stdout), { length: null });
  assert.match(stderr, /0,0 is a wall/);
});

test("bad usage says what is allowed", () => {
  refuses(["map", "inof", yard], /"inof".*"info"/);
  refuses(["map", "info"], /map info FILE/);
  refuses(["map", "info", yard, "1,1"], /map info FILE/);
  refuses(["map", "path", yard, "1,1"], /map path FILE X,Y X,Y/);
  for (const cell of ["1", "1,", ",1", "1,2,3", "1.5,2", "1,-2", ""]) {
    refuses(["map", "path", yard, "1,1", cell], /is not a cell; give X,Y/);
  }
  for (const cell of ["8,0", "0,8", "4294967297,1"]) {
    refuses(["map", "path", yard, cell, "1,1"], /outside the map; X is from 0 to 7/);
  }
});

test("an error names the file, the line and the column", (t) => {
  const file = join(scratch(t), "slip.txt");
  refuses(["map", "info", file], /slip\.txt/);
  writeFileSync(file, "###\n#?#\n");
  refuses(["map", "info", file], /slip\.txt: line 2, column 2: unexpected '\?'/);
});

test("the ants' nest can be marked, and is kept in a checkpoint", (t) => {
  const folder = scratch(t);
  const [map, saved] = [join(folder, "yard.txt"), join(folder, "ants.ckpt")];
  const run = (rows) => {
    writeFileSync(map, rows);
    return result(["run", "ants", "--set", `map=${map}`, "--ticks", 2, "--checkpoint", saved]).hash;
  };
  const unmarked = run("....\n.#.F\n");
  const marked = run("N...\n.#.F\n");
  assert.notEqual(marked, unmarked);
  assert.equal(result(["run", "--resume", saved]).hash, marked);
});

test("a letter that the model lacks is refused, and without a model is a warning", (t) => {
  const file = join(scratch(t), "crosses.txt");
  writeFileSync(file, "#...\n..X.\n");
  refuses(["run", "ants", "--set", `map=${file}`], /X in row 2, column 3 is no mark of model ants/);
  assert.match(result(["map", "info", file]).warnings.join(), /X in row 2, column 3/);
});

test("a listed map's name is not taken for a missing file", (t) => {
  const cwd = scratch(t);
  for (const name of ["maze", "ring"]) {
    refuses(["map", "info", name], /own maps, and this command reads only files/, { cwd });
  }
  writeFileSync(join(cwd, "maze"), readFileSync(yard));
  assert.deepEqual(sizes("maze", { cwd }), YARD_INFO);
});
