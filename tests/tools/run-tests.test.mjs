// The runner's closing line and exit status must be true, however a test goes wrong.
import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";

const cwd = mkdtempSync(join(tmpdir(), "tileswarm runner "));
mkdirSync(join(cwd, "build/address"), { recursive: true });
after(() => rmSync(cwd, { recursive: true }));

function runTests(...args) {
  const { status, stdout } = spawnSync(
    process.execPath,
    [resolve("tools/run-tests.mjs"), ...args],
    { cwd, encoding: "utf8" },
  );
  return { status, stdout, totals: stdout.trim().split("\n").at(-1) };
}

/** Builds a cmocka program of two tests, the second with this body. */
function cmockaTest(name, body) {
  const input = `
    #include <setjmp.h>
    #include <stdarg.h>
    #include <stdint.h>
    #include <stdio.h>
    #include <stdlib.h>
    #include <cmocka.h>
    static void first(void **state) { assert_true(1); }
    static void second(void **state) { ${body} }
    int main(void) {
      const struct CMUnitTest tests[] = {cmocka_unit_test(first), cmocka_unit_test(second)};
      return cmocka_run_group_tests(tests, NULL, NULL);
    }`;
  const flags = `-w -fsanitize=address,undefined -fno-sanitize-recover=all -o build/address/${name}`;
  execSync(`cc ${flags} -xc - -lcmocka`, { cwd, input });
  return `address:${name}.c`;
}

function nodeTest(name, body, build = "optimised") {
  writeFileSync(join(cwd, `${name}.mjs`), `import { test } from "node:test"; ${body}`);
  return `${build}:${name}.mjs`;
}

test("adds up both kinds of test", () => {
  const { status, totals } = runTests(
    cmockaTest("skips", "skip();"),
    nodeTest("passes", `test("a", () => {}); test("b", () => {});`),
  );
  assert.deepEqual([status, totals], [0, "3 passed, 0 failed, 1 skipped"]);
});

test("counts failures, and shows them alone", () => {
  const { status, stdout, totals } = runTests(
    cmockaTest("fails", "assert_int_equal(1, 2);"),
    nodeTest("throws", `test("sound", () => {}); test("b", () => { throw Error("the cause"); });`),
  );
  assert.deepEqual([status, totals], [1, "2 passed, 2 failed"]);
  assert.match(stdout, /1 != (0x)?2/);
  assert.match(stdout, /the cause/);
  assert.doesNotMatch(stdout, /first|sound/);
});

test("what a test prints is not taken for a verdict", () => {
  const chatty = cmockaTest("prints", `printf("[ RUN      ] a\\nskip: b\\nno newline");`);
  assert.equal(runTests(chatty).totals, "2 passed, 0 failed");
});

test("a test that ends its process early has failed", () => {
  assert.equal(runTests(cmockaTest("exits", "exit(0);")).totals, "1 passed, 1 failed");
});

for (const [fault, code, report] of [
  ["a use after free", "volatile char *p = malloc(1); free(p); *p = 0;", /heap-use-after-free/],
  ["an overflow", "volatile int most = 2147483647; most++;", /add_overflow/],
]) {
  test(`${fault} in a child counts, though the test ignores it`, () => {
    cmockaTest("faulty", code);
    const body = `import { spawnSync } from "node:child_process";
      test("a", () => void spawnSync("build/address/faulty"));`;
    const { stdout, totals } = runTests(nodeTest("ignores", body, "address"));
    assert.equal(totals, "1 passed, 1 failed");
    assert.match(stdout, report);
  });
}

test("an empty or missing test has failed", () => {
  assert.equal(runTests(nodeTest("empty", ""), "optimised:absent.c").totals, "0 passed, 2 failed");
});

test("a test that hangs is stopped", () => {
  const hangs = nodeTest("hangs", "setTimeout(() => {}, 60000);");
  const { status, stdout } = runTests("--timeout", "0.3", hangs);
  assert.equal(status, 1);
  assert.match(stdout, /stopped after 0.3 s/);
});
