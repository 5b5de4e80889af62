// Which processes under a launcher are one job, and how they are stopped.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  program,
  result,
  scratch,
  start,
  succeeds,
  tileswarm,
  until,
} from "../support/program.mjs";

const RUN = ["run", "boids-small", "--ticks", 5];

/** One rank for each list of arguments. */
const two = (first, second, options) =>
  tileswarm([...first, ":", "-n", 1, program, ...second], { ranks: 1, ...options });

test("ranks with different jobs are refused, or run apart on request", (t) => {
  const cwd = scratch(t);
  const jobs = [1, 2].map((seed) => [...RUN, "--seed", seed, "--metrics", `${seed}.csv`]);
  const { status, stderr } = two(...jobs, { cwd });
  assert.equal(status, 2);
  assert.equal(stderr.match(/rank 0 has "1" where rank 1 has "2".*TILESWARM_MPI=0/g).length, 1);
  assert.deepEqual(readdirSync(cwd), []);

  assert.equal(two(...jobs, { cwd, env: { ...process.env, TILESWARM_MPI: "0" } }).status, 0);
  assert.deepEqual(readdirSync(cwd), ["1.csv", "2.csv"]);

  mkdirSync(join(cwd, "other"));
  const apart = tileswarm([...RUN, ":", "-n", 1, "-wdir", join(cwd, "other"), program, ...RUN], {
    ranks: 1,
    cwd,
  });
  assert.match(apart.stderr, /rank 1 in .*other/);
});

test("ranks may differ in their threads", () => {
  const { stdout } = two([...RUN, "--threads", 1], [...RUN, "--threads=2"]);
  assert.equal(JSON.parse(stdout).hash, result(RUN).hash);
});

test("a launcher's variables alone do not start MPI", () => {
  succeeds(RUN, { env: { ...process.env, PMI_SIZE: "2" } });
  const env = { ...process.env, OMPI_COMM_WORLD_SIZE: "2" };
  for (const words of [["--version"], ["list"], ["describe", "boids"], ["run", "--help"]])
    assert.equal(spawnSync(program, words, { env }).status, 0, words.join(" "));
});

test("SIGUSR1 to mpirun stops a run with its last checkpoint, however long that takes", async (t) => {
  const path = join(scratch(t), "a.ckpt");
  const env = { ...process.env, OMPI_MCA_odls_base_sigkill_timeout: "0" };
  const run = start(t, ["run", "boids-small", "--ticks", 1e9, "--checkpoint", path], {
    ranks: 2,
    env,
  });
  await until(() => existsSync(path) && /kills its ranks 0 s after/.test(run.stderr));
  run.child.kill("SIGUSR1");
  const { status, stdout } = await run.ended;
  assert.equal(status, 0);
  const { ticks, hash } = JSON.parse(stdout);
  assert.equal(result(["run", "--resume", path, "--ticks", ticks]).hash, hash);
});
