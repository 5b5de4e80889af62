import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { result, scratch, succeeds } from "../support/program.mjs";
import { install, make, shell } from "./installed.mjs";

const filesIn = (cwd) => shell("find . -type f -printf '%m %P\\n'", { cwd });

test("DESTDIR stages every file, and uninstall takes them all away", (t) => {
  const stage = join(scratch(t), "a stage");
  const places = `DESTDIR='${stage}' PREFIX='/opt/tile swarm'`;
  make(`install ${places}`);

  const prefix = join(stage, "opt/tile swarm");
  assert.deepEqual(filesIn(prefix).trim().split("\n").sort(), [
    "644 include/tileswarm/areas.h",
    "644 include/tileswarm/base.h",
    "644 include/tileswarm/calls.h",
    "644 include/tileswarm/cancel.h",
    "644 include/tileswarm/lattice.h",
    "644 include/tileswarm/legacy.h",
    "644 include/tileswarm/maths.h",
    "644 include/tileswarm/model.h",
    "644 include/tileswarm/patches.h",
    "644 include/tileswarm/social.h",
    "644 include/tileswarm/storeys.h",
    "644 include/tileswarm/world.h",
    "644 lib/libtileswarm.a",
    "644 lib/pkgconfig/tileswarm-plugin.pc",
    "644 lib/pkgconfig/tileswarm.pc",
    "644 lib/tileswarm/tileswarm-dxf.so",
    "644 lib/tileswarm/tileswarm-mpi.so",
    "644 share/bash-completion/completions/tileswarm",
    "644 share/doc/tileswarm/examples/embed.c",
    "644 share/doc/tileswarm/examples/spirals.c",
    "644 share/man/man1/tileswarm.1",
    "644 share/systemd/user/tileswarm.service",
    "755 bin/tileswarm",
  ]);

  // The files name where they will be, not where they are staged.
  const unit = readFileSync(join(prefix, "share/systemd/user/tileswarm.service"), "utf8");
  assert.match(unit, /^ExecStart="\/opt\/tile swarm\/bin\/tileswarm" serve /m);
  const flags = shell("PKG_CONFIG_PATH=lib/pkgconfig pkg-config --cflags tileswarm", {
    cwd: prefix,
  });
  assert.match(flags, /-I\/opt\/tile\\ swarm\/include /);

  make(`uninstall ${places}`);
  assert.equal(filesIn(stage), "");
});

test("the MPI module is built when Open MPI arrives after the program", (t) => {
  // A build folder that has an up-to-date program, and no module.
  const folder = scratch(t);
  shell(`touch '${folder}/tileswarm'`);
  for (const goal of ["all", "install"]) {
    const plan = make(`--dry-run --old-file='${folder}/tileswarm' BUILD='${folder}' ${goal}`);
    assert.match(plan, /-shared -o .*tileswarm-mpi\.so/);
  }
});

test("a relative PREFIX is refused", () => {
  assert.throws(() => make("install PREFIX=here"), /PREFIX must be an absolute path/);
});

test("each installed header stands alone, in strict C", (t) => {
  shell(
    `for header in prefix/include/tileswarm/*.h; do
       cc -std=c11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only \
         $(pkg-config --cflags tileswarm) -xc $header
     done`,
    install(t),
  );
});

test("the installed man page and completion are sound", (t) => {
  const user = install(t);
  const page = "prefix/share/man/man1/tileswarm.1";
  assert.equal(shell(`groff -man -ww -z -Tutf8 ${page} 2>&1`, user), "");
  const completion = shell(
    "source prefix/share/bash-completion/completions/tileswarm; complete -p tileswarm",
    user,
  );
  assert.match(completion, /-F \w+ tileswarm/);
});

const hasDpkg = shell("command -v dpkg || true") !== "";

test("the Debian package holds a program that runs", { skip: !hasDpkg && "not Debian" }, (t) => {
  const cwd = scratch(t);
  make(`deb DEBDIR='${cwd}'`);
  const field = (name) => shell(`dpkg-deb --field *.deb ${name}`, { cwd }).trim();
  assert.equal(`tileswarm ${field("Version")}`, succeeds(["--version"]).trim());
  assert.match(field("Depends"), /libjansson/);
  assert.doesNotMatch(field("Depends"), /-dev|node/);

  const printed = shell("dpkg-deb -x *.deb .; usr/bin/tileswarm run outbreak --ticks 20", { cwd });
  assert.equal(JSON.parse(printed).hash, result(["run", "outbreak", "--ticks", 20]).hash);
  assert.match(filesIn(cwd), /^644 usr\/lib\/systemd\/user\/tileswarm.service$/m);

  // A broken libxxhash.so, found first, stands for a machine without libxxhash-dev.
  const embedded = shell(
    `echo broken >usr/lib/libxxhash.so
     export PKG_CONFIG_PATH=usr/lib/pkgconfig
     cc usr/share/doc/tileswarm/examples/embed.c $(pkg-config --cflags --libs tileswarm \
       --define-variable=libdir=usr/lib --define-variable=includedir=usr/include)
     ./a.out`,
    { cwd },
  );
  assert.match(embedded, /^hash [0-9a-f]{16}$/m);
});
