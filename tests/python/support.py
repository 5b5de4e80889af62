"""What the Python tests share."""

import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
PROGRAM = os.environ.get("TILESWARM", str(ROOT / "build" / "tileswarm"))
ENVIRONMENT = {**os.environ, "TILESWARM_PYTHON": sys.executable}


def mpirun(ranks):
    return "mpirun", "--allow-run-as-root", "--oversubscribe", "-np", str(ranks)


def program(*words, env=ENVIRONMENT, launcher=(), **options):
    """Runs the C program, which hands .py models over to this Python."""
    command = [*launcher, PROGRAM, *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, env=env, timeout=120, **options)


def result(*words, **options):
    done = program(*words, **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


def write_model(folder, text, name="model.py"):
    path = folder / name
    path.write_text(textwrap.dedent(text).lstrip("\n"))
    return path
