"""Runs random rules compiled, in the debug mode and in plain Python, and compares what they give.

python fuzz_rules.py SECONDS [FIRST_SEED]    tries one seed after another
python fuzz_rules.py --show SEED             prints that seed's model
"""

import collections
import functools
import math
import operator
import random
import re
import sys
import tempfile
import time
import types
import warnings
from pathlib import Path

import numpy as np
import random_rules

import tileswarm as ts

WHOLES = [0, 1, -1, 2, 3, 5, -4, 7, 12, -9, 100, 2_000_000_000]
REALS = [0.0, 1.0, 0.5, -0.5, 2.5, 2.675, -3.75, 0.1, 1e-7, 123456.789, 2.0**53, 1e200]

# Where Python has an answer, a rule may be refused only for a limit that the reference states.
LIMITS = re.compile(
    "64 bits|cannot be made a whole number|below 2\\^53|NaN|a shift must be|NumPy|too much memory"
)


class Kept:
    """An agent's fields in plain Python, which take their types as they are set."""

    def __init__(self):
        self.real, self.count_, self.past, self.marks = 1.5, 4, [0.5, 2.0, -1.0], [1, 2]

    def __setattr__(self, name, value):
        kept = {"real": lambda number: float(number) + 0.0, "count_": int}.get(name)
        super().__setattr__(name, kept(value) if kept else value)


def in_python(module, inputs):
    """Its numbers; or the exception, which is None if a rule need not raise it too."""
    agent = type("Agent", (Kept, module.Fields), {})()
    try:
        with np.errstate(all="raise"), warnings.catch_warnings():
            warnings.simplefilter("error")
            agent.rule(**inputs)
    except (OverflowError, FloatingPointError, RuntimeWarning, MemoryError):
        return None
    except (ArithmeticError, AssertionError, LookupError, TypeError, ValueError) as error:
        # A rule gives NaN for the sine of infinity, and takes NumPy's True and False as numbers.
        lenient = "domain" in str(error) or "numpy" in str(error) or "complex" in str(error)
        return None if lenient else error
    return [float(each) for each in agent.seen]


def in_tileswarm(model, inputs, debug):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            agents = ts.World(model, debug=debug, threads=1, **inputs).agents
    except ts.ModelError as error:
        return error
    return agents.to_numpy()[0, -random_rules.SEEN :].tolist()


def fault_in(expected, compiled, debugged):
    if isinstance(compiled, Exception):
        if not re.match(r".*trial\.py:\d+: [^\n]{1,200}$", str(compiled)):
            return f"a bad message: {compiled}"
        if isinstance(expected, list) and not LIMITS.search(str(compiled)):
            return f"refused for no stated limit: {compiled}"
        return None
    if isinstance(expected, Exception):
        return f"Python raises {expected!r}, and the rule goes on"
    if compiled != debugged:
        found = debugged if isinstance(debugged, Exception) else _differences(compiled, debugged)
        return f"compiled and debug differ: {found}"
    if expected is None:
        return None
    if compiled[:-2] != expected[:-2] or not math.isclose(
        compiled[-2], expected[-2], rel_tol=1e-12, abs_tol=1e-300
    ):
        return f"compiled and Python differ: {_differences(compiled, expected)}"
    return None


def _differences(a, b):
    return {i // 2: pair for i, pair in enumerate(zip(a, b, strict=True)) if pair[0] != pair[1]}


def load(text, folder):
    path = Path(folder) / "trial.py"
    path.write_text(text)
    module = types.ModuleType("trial")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        exec(compile(text, str(path), "exec"), vars(module))
    return module


def check(seed, folder, counts, runs=12):
    """Returns the first fault of a seed's rule, or None, and counts how its runs have ended."""
    text, draws = random_rules.write(seed)
    plain, model = load(text, folder), load(text, folder).Trial
    # From 3.12 on, Python's sum of floats makes up for its rounding.
    plain.sum = lambda items: functools.reduce(operator.add, items, 0)
    dice = random.Random(seed)
    for _ in range(runs):
        inputs = {name: dice.choice(WHOLES) for name in "nm"}
        inputs |= {name: dice.choice([*REALS, *[dice.uniform(-9, 9)] * 4]) for name in "xy"}
        expected = None if draws else in_python(plain, inputs)
        compiled = in_tileswarm(model, inputs, False)
        answers = isinstance(compiled, list)
        debugged = in_tileswarm(model, inputs, True) if answers else None
        if fault := fault_in(expected, compiled, debugged):
            return f"seed {seed}, {inputs}: {fault}"
        by_python = "answered" if isinstance(expected, list) else "raised" if expected else "apart"
        counts[f"{by_python} in Python, {'answered' if answers else 'refused'} compiled"] += 1
        if not answers and "(agent" not in str(compiled):
            counts["programs refused before the run"] += 1
            break
    return None


def main(seconds, seed=1000):
    counts, end = collections.Counter(), time.monotonic() + seconds
    while time.monotonic() < end:
        with tempfile.TemporaryDirectory() as folder:
            if fault := check(seed, folder, counts):
                counts["faults"] += 1
                print(fault, flush=True)
        counts["programs"] += 1
        seed += 1
    print(*(f"{count:8} {what}" for what, count in sorted(counts.items())), sep="\n")
    print(f"{time.process_time():8.0f} CPU-seconds; the next seed is {seed}")
    return counts["faults"] > 0


if __name__ == "__main__":
    if sys.argv[1] == "--show":
        print(random_rules.write(int(sys.argv[2]))[0])
    else:
        sys.exit(main(*map(int, sys.argv[1:])))
