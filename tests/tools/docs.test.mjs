import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { root } from "../support/program.mjs";
import { files, pages } from "./pages.mjs";

const read = (file) => readFileSync(join(root, file), "utf8");
const found = (page, pattern) => [...read(page).matchAll(pattern)].map((match) => match[1]);

const links = pages.flatMap((page) =>
  found(page, /\]\((?!https?:)([^)\s]+)\)/g).map((link) => {
    const [path, anchor] = link.split("#");
    return { page, target: path ? join(dirname(page), path) : page, anchor };
  }),
);

function anchorsOf(page) {
  return found(page, /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("every link leads to a file, and to a heading in it", () => {
  const isDead = ({ target, anchor }) =>
    !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  assert.deepEqual(links.filter(isDead), []);
});

test("every page and picture is linked", () => {
  const isOrphan = (file) => !links.some(({ target }) => target === file);
  assert.deepEqual(files.filter(isOrphan), []);
});

test("the README lists every page, since the manual's sidebar is made from its tables", () => {
  const tables = found("README.md", /^## (?:Models|Docs)$(.*?)(?=^## |(?!.))/gms).join("");
  const isUnlisted = (page) => page.startsWith("docs/") && !tables.includes(`](${page})`);
  assert.deepEqual(pages.filter(isUnlisted), []);
});

test("every source path that a page names exists", () => {
  const path = /[`" ]((?:server|tests|tools|mk|web|docker)\/[a-z][\w./-]*\w)(?=[`" \n])/g;
  const named = pages.flatMap((page) => found(page, path));
  assert.ok(named.length > 10);
  const isMissing = (file) => !/[A-Z]/.test(file) && !existsSync(join(root, file));
  assert.deepEqual(named.filter(isMissing), []);
});
