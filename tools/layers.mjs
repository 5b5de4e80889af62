// Usage: node tools/layers.mjs SERVER_FOLDER
// Fails on an include that points up or sideways in the layout of docs/architecture.md,
// and on a use of the system that belongs in server/platform.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

// Each folder may include its own headers, and those of all that it leads to.
const BELOW = {
  python: ["cli"],
  cli: ["net", "models"],
  net: ["protocol"],
  site: ["protocol"],
  protocol: ["live", "study"],
  live: ["io"],
  study: ["io"],
  io: ["world", "models"],
  world: ["scenario"],
  scenario: ["space"],
  space: ["runtime"],
  mpi: ["runtime"],
  models: [],
  runtime: ["platform"],
  platform: [],
};

// Libraries that one folder keeps to itself.
const KEPT = { "libwebsockets.h": "net", "mpi.h": "mpi" };

const anyOf = (...patterns) => new RegExp(patterns.map((pattern) => pattern.source).join("|"));

// Linux's own calls, and those that the platform folder has its own form of.
const PLATFORM_ONLY = anyOf(
  /<(linux|asm)\/.*>|<(semaphore|sched|dlfcn|link|elf|malloc|execinfo|spawn|threads)\.h>/,
  /<sys\/(?!(stat|types|socket|un|resource)\.h).*>/,
  /"\/(proc|sys)\b/,
  /\b(O_TMPFILE|O_PATH|O_DIRECT|LOCK_EX|CLOCK_[A-Z_]+|_SC_\w+)\b/,
  /\b((sem|sched|epoll|inotify|timerfd|memfd|pidfd)_\w+|pthread_(create|\w+_np|\w+_clock\w+))\(/,
  /\b(eventfd|signalfd|prctl|syscall|gettid|getrandom|getentropy|waitpid|[gs]etpriority|v?fork)\(/,
  /\b(mmap|mremap|madvise|ioctl|fallocate|renameat2|statx|sigaltstack|nanosleep|usleep)\(/,
  /\bdl(open|sym|close|error|addr1?)\(/,
);

// POSIX has these and a browser does not, so they are for the folders that only the program needs.
const PROGRAM_FOLDERS = ["cli", "net", "mpi", "python"];
const PROGRAM_ONLY = /<(signal|netdb|termios|sys\/(socket|un|resource)|(netinet|arpa)\/\w+)\.h>/;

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

function systemFaultOf(folder, line) {
  if (folder === "platform") return null;
  const used =
    PLATFORM_ONLY.exec(line) ?? (PROGRAM_FOLDERS.includes(folder) ? null : PROGRAM_ONLY.exec(line));
  return used && `${used[0].replace(/^"|\($/, "")} belongs in platform, not in ${folder}`;
}

/** Keeps strings, and the numbers of the lines. */
const withoutComments = (code) =>
  code.replace(/"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|\/\*[\s\S]*?\*\/|\/\/.*/g, (part) =>
    part.startsWith("/") ? part.replace(/.+/g, "") : part,
  );

function* faultsIn(root, path) {
  const [folder] = path.split("/");
  if (!(folder in BELOW)) {
    yield `${join(root, path)}: its folder has no place in tools/layers.mjs`;
    return;
  }
  const code = withoutComments(readFileSync(join(root, path), "utf8"));
  for (const [index, line] of code.split("\n").entries()) {
    const header = /^\s*#\s*include\s*["<](.+?)[">]/.exec(line)?.[1];
    const fault = (header && faultOf(path, header)) || systemFaultOf(folder, line);
    if (fault) yield `${join(root, path)}:${index + 1}: ${fault}`;
  }
}

const root = process.argv[2];
const faults = [...sources(root)].flatMap((path) => [...faultsIn(root, path)]);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
