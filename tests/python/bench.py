"""The benchmark models in Python, beside their C versions and Mesa; and the time to a first tick.

All are on one thread, in CPU time, and leave out the set-up and the first tick.
"""

import resource
import runpy
import statistics
import sys
import time

from support import EXAMPLES, program

import tileswarm as ts

ROUNDS = 31
CASES = ("boids", "Boids", 100), ("schelling", "Schelling", 20), ("wolf_sheep", "WolfSheep", 100)


def stepping(scenario, ticks, seed):
    world = ts.World(scenario, seed=seed, threads=1, history_every=0)
    world.step()
    began = time.process_time()
    world.step(ticks - 1)
    return time.process_time() - began


def stepping_mesa(name, ticks):
    import mesa_models

    model = getattr(mesa_models, name)(1)
    model.step()
    began = time.process_time()
    for _ in range(ticks - 1):
        model.step()
    return time.process_time() - began, getattr(model, "metrics", {})


def first_tick(path):
    """Seconds from the command to its end, on the clock and of CPU."""

    def now():
        return time.monotonic(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    began = now()
    program("run", "--plugin", path, "--ticks=1").check_returncode()
    return [end - start for start, end in zip(began, now(), strict=True)]


def main():
    for file, name, ticks in CASES:
        model, preset = runpy.run_path(EXAMPLES / f"{file}.py")[name], file.replace("_", "-")
        pairs = [(stepping(preset, ticks, i), stepping(model, ticks, i)) for i in range(ROUNDS)]
        in_c, in_python = map(statistics.median, zip(*pairs, strict=True))
        ratio = statistics.median(c / python for c, python in pairs)
        print(f"{preset}\n  C       {in_c * 1e3:9.2f} ms")
        print(f"  Python  {in_python * 1e3:9.2f} ms  {ratio:.2f} of the speed of C")
        if "--no-mesa" not in sys.argv:
            in_mesa, metrics = stepping_mesa(name, ticks)
            times = in_mesa / in_python
            print(f"  Mesa    {in_mesa * 1e3:9.2f} ms  {times:.0f}x Python's time  {metrics or ''}")
    print("from the command to the first tick; nothing is cached")
    for file in "boids", "schelling", "wolf_sheep", "epidemic", "ants", "zombies":
        clock, cpu = first_tick(EXAMPLES / f"{file}.py")
        print(f"  {file:<11} {clock:.2f} s, of CPU {cpu:.2f} s", flush=True)


main()
