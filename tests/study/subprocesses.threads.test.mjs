// An experiment's runs are done in processes of their own, where a model can do the server no harm.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root, scratch, until } from "../support/program.mjs";
import { startServer } from "../support/server.mjs";

const plugin = join(scratch({ after: (remove) => process.on("exit", remove) }), "brittle.so");
execFileSync("cc", ["-shared", "-fPIC", "-Iinclude", "-o", plugin, "tests/study/brittle.c"], {
  cwd: root,
});

/** Nothing, if the process has gone. */
function procFile(path) {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

const isAlive = (pid) => /^State:\s+[^Z]/m.test(procFile(`${pid}/status`));

async function experiment(t, args, fields) {
  const server = await startServer(t, [...args, "--threads", 3]);
  const client = await server.connect();
  const ask = async (action, more) => await client.command("experiment", { action, ...more });
  const statusWhere = (holds) =>
    until(async () => {
      const { experiment } = await ask("status");
      return holds(experiment) && experiment;
    });
  const isChild = (pid) => procFile(`${pid}/status`).includes(`PPid:\t${server.child.pid}\n`);
  const children = () => readdirSync("/proc").filter((pid) => /^\d+$/.test(pid) && isChild(pid));
  await ask("start", fields);
  const ended = () => statusWhere(({ state }) => state !== "running");
  return { server, client, ask, statusWhere, ended, children };
}

// A plugin's process is a fork. GCC 12's AddressSanitizer, unlike the C library, does not unlock its
// allocator in one, so the child hangs if another thread was allocating at that moment.
const FORKS = { skip: process.env.SANITIZE === "address" && "a fork can hang in this sanitizer" };

const brittle = (how) => ["--plugin", plugin, "--set", `how=${how}`];

test("a run that crashes fails alone", FORKS, async (t) => {
  const causes = { pointer: /crashed \(Segm/, abort: /crashed \(Abort/, exit: /with status 7/ };
  for (const [how, cause] of Object.entries(causes)) {
    const { client, ended } = await experiment(t, brittle(how), { vary: ["depth=2,3"], runs: 3 });
    const { state, runs } = await ended();
    assert.equal(state, "finished");
    assert.equal(runs.map(({ values }) => values[0]).join(), ",3,,3,,3");
    assert.match(runs[4].error, cause);
    assert.equal((await client.command("step", { ticks: 5 })).tick, 5);
  }
});

test("a crash in the check of the values fails the experiment", FORKS, async (t) => {
  const { ended } = await experiment(t, brittle("configure"), { vary: ["depth=1,2"] });
  const { state, failure } = await ended();
  assert.equal(state, "failed");
  assert.match(failure, /^with depth=2: the model crashed/);
});

const STUCK = { vary: ["depth=1,2"], runs: 1 };

test("cancel ends a rule that never returns, and keeps what is done", FORKS, async (t) => {
  const { ask, statusWhere, ended, children } = await experiment(t, brittle("hang"), STUCK);
  await statusWhere(({ done }) => done === 1);
  assert.notDeepEqual(children(), []);
  await ask("cancel");
  const { state, done } = await ended();
  assert.deepEqual([state, done], ["cancelled", 1]);
  await until(() => children().length === 0);
});

for (const signal of ["SIGTERM", "SIGKILL"]) {
  test(`${signal} to the server ends such a rule too`, FORKS, async (t) => {
    const { server, statusWhere, children } = await experiment(t, brittle("hang"), STUCK);
    await statusWhere(({ done }) => done === 1);
    const pids = children();
    assert.notDeepEqual(pids, []);
    const { status } = await server.stop(signal);
    assert.equal(status, signal === "SIGTERM" ? 0 : null);
    await until(() => !pids.some(isAlive));
  });
}

test("a built-in model's process starts afresh, and holds none of the server's files", async (t) => {
  const { ask, statusWhere, children } = await experiment(t, ["boids-small"], {
    runs: 1,
    ticks: 2e9,
  });
  const isFresh = (pid) => procFile(`${pid}/cmdline`).includes("--experiment-runs");
  const pid = await until(() => children().find(isFresh));
  await until(() => readdirSync(`/proc/${pid}/fd`).join() === "0,1,2,3");
  assert.match(readlinkSync(`/proc/${pid}/fd/3`), /^socket/);
  await ask("cancel");
  await statusWhere(({ state }) => state === "cancelled");
});
