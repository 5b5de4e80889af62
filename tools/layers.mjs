// Usage: node tools/layers.mjs SERVER_FOLDER
// Fails on an include that points up or sideways in the layout of docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

// Each folder may include its own headers, and those of all that it leads to.
const BELOW = {
  python: ["cli"],
  cli: ["net", "models"],
  net: ["protocol"],
  protocol: ["live", "study"],
  live: ["io"],
  study: ["io"],
  io: ["world", "models"],
  world: ["scenario"],
  scenario: ["space"],
  space: ["runtime"],
  mpi: ["runtime"],
  models: [],
  runtime: [],
};

// Libraries that one folder keeps to itself.
const KEPT = { "libwebsockets.h": "net", "mpi.h": "mpi" };

const leadsTo = (from, to) => from === to || BELOW[from].some((next) => leadsTo(next, to));

function* sources(root, folder = "") {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = posix.join(folder, entry.name);
    if (entry.isDirectory()) yield* sources(root, path);
    else if (/\.[ch]$/.test(path)) yield path;
  }
}

function faultOf(path, header) {
  const [from] = path.split("/");
  const target = header.startsWith(".") ? posix.join(posix.dirname(path), header) : header;
  const [to] = target.split("/");
  if (header in KEPT && KEPT[header] !== from) return `only ${KEPT[header]} may use ${header}`;
  if (to in BELOW && !leadsTo(from, to)) return `${from} may not include ${target}`;
  return null;
}

function* faultsIn(root, path) {
  if (!(path.split("/")[0] in BELOW)) {
    yield `${join(root, path)}: its folder has no place in tools/layers.mjs`;
    return;
  }
  for (const [index, line] of readFileSync(join(root, path), "utf8").split("\n").entries()) {
    const header = /^\s*#\s*include\s*["<](.+?)[">]/.exec(line)?.[1];
    const fault = header && faultOf(path, header);
    if (fault) yield `${join(root, path)}:${index + 1}: ${fault}`;
  }
}

const root = process.argv[2];
const faults = [...sources(root)].flatMap((path) => [...faultsIn(root, path)]);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
