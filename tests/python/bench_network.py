"""The network epidemic in Python, beside a plain C program and Starsim. Run it on an idle machine.

Its arguments are the numbers of people. Each figure comes from a process of its own, whose peak
memory includes Python's.
"""

import importlib.util
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from support import EXAMPLES

TICKS = 100


def megabytes(usage):
    return usage.ru_maxrss * 1024 / 1e6


def ours(people, threads):
    """The seconds of the set-up and of the ticks, the share ever ill, and the set-up's peak."""
    import tileswarm as ts

    began = time.monotonic()
    model = EXAMPLES / "network_epidemic.py"
    with ts.World(model, people=people, threads=threads, history_every=0) as world:
        ready = time.monotonic()
        peak = megabytes(resource.getrusage(resource.RUSAGE_SELF))
        world.step(TICKS, progress=False)
        return ready - began, time.monotonic() - ready, world.metrics["ever_ill"], peak


def starsim(people):
    """The same, with links from NumPy, which Starsim takes many times faster than a graph."""
    import numpy as np
    import starsim as ss

    class Contacts(ss.Network):
        def init_post(self):
            super().init_post()
            count = 5 * len(self.sim.people)
            ends = np.random.default_rng(1).integers(len(self.sim.people), size=(2, count))
            self.append(p1=ss.uids(ends[0]), p2=ss.uids(ends[1]), beta=np.ones(count))

        def step(self):
            pass

    class Illness(ss.SIR):
        def set_prognoses(self, uids, sources=None):
            super().set_prognoses(uids, sources)
            self.ti_recovered[uids] += 1  # since in Starsim's tick recovery comes first

    def run(people):
        began = time.monotonic()
        days = ss.expon(scale=-1 / np.log(1 - 0.1))
        illness = Illness(beta=0.02, init_prev=0.01, dur_inf=days, p_death=0)
        sim = ss.Sim(
            n_agents=people, dur=TICKS - 1, diseases=illness, networks=Contacts(), verbose=0
        )
        sim.init()
        ready = time.monotonic()
        sim.run()
        return (
            ready - began,
            time.monotonic() - ready,
            1 - sim.results.illness.n_susceptible[-1] / people,
        )

    run(1000)  # so that Numba has compiled
    return run(people)


def measure(*command):
    """What the command prints, and its peak memory in MB."""
    with subprocess.Popen([*map(str, command)], stdout=subprocess.PIPE, text=True) as process:
        figures = process.stdout.read().splitlines()[-1].split()
        return *map(float, figures), megabytes(os.wait4(process.pid, 0)[2])


def compare(people, plain):
    script = sys.executable, __file__, "--only"
    commands = {"plain C": (plain, people)}
    commands |= {f"Python, {n} thread{'s'[: n - 1]}": (*script, "ours", people, n) for n in (1, 2)}
    if importlib.util.find_spec("starsim"):
        commands["Starsim"] = *script, "starsim", people
    print(f"network epidemic, {people:,} people, {TICKS} ticks")
    print(f"{'':20}  set-up s   ticks s    rate  x plain C      MB  ever ill  set-up MB")
    in_c = None
    for name, command in commands.items():
        set_up, ticks, share, *peak, memory = measure(*command)
        in_c, rate = in_c or ticks, people * TICKS / ticks / 1e6
        figures = f"{set_up:10.2f}{ticks:10.2f}{rate:8.1f}{in_c / ticks:11.2f}{memory:8.0f}"
        print(f"  {name:18}{figures}{share:10.2f}", *(f"{it:10.0f}" for it in peak), flush=True)


def main():
    if sys.argv[1:2] == ["--only"]:
        print(*{"ours": ours, "starsim": starsim}[sys.argv[2]](*map(int, sys.argv[3:])))
        return
    with tempfile.TemporaryDirectory() as folder:
        plain, source = Path(folder) / "plain", Path(__file__).parent / "plain_epidemic.c"
        subprocess.check_call(["cc", "-O3", "-o", plain, source])
        for people in map(int, sys.argv[1:] or (100_000, 1_000_000)):
            compare(people, plain)


main()
