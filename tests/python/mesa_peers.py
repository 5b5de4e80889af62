"""Mesa's examples beside ours, for their statistics and speed: `make check-python-peers`."""

import inspect
import itertools
import time
from pathlib import Path

import numpy as np
import pytest
from mesa import examples
from mesa.experimental.devs import ABMSimulator
from support import EXAMPLES

import tileswarm as ts
from tileswarm._model.loading import load

SEEDS = 50


def collected(**names):
    return lambda model: {
        ours: model.datacollector.model_vars[theirs][-1] for ours, theirs in names.items()
    }


def alive(model):
    return {"alive": sum(cell.is_alive for cell in model.agents)}


def order(model):
    return {"order": np.linalg.norm(np.mean([bird.direction for bird in model.agents], axis=0))}


def allied(model):
    return {
        "party": len(model.agents),
        "members": sum(hasattr(party, "meta_agent") for party in model.agents),
        "greatest_power": max(party.power for party in model.agents),
    }


# Our file, their class, the ticks, their metrics by our names, their settings and ours.
CASES = {
    "wealth": ("wealth", examples.BoltzmannWealth, 100, collected(gini="Gini"), {}, {}),
    "life": ("mesa/life", examples.ConwaysGameOfLife, 10, alive, {}, {}),
    "alliances": ("mesa/alliances", examples.MultiLevelAllianceModel, 3, allied, {}, {}),
    "flockers": ("mesa/flockers", examples.BoidFlockers, 25, order, {}, {}),
    "dilemma": (
        "mesa/dilemma",
        examples.PdGrid,
        10,
        collected(cooperating="Cooperating_Agents"),
        {},
        {},
    ),
    "segregation": (
        "mesa/segregation",
        examples.Schelling,
        4,
        collected(percent_happy="pct_happy"),
        {},
        {},
    ),
    "virus": (
        "mesa/virus",
        examples.VirusOnNetwork,
        20,
        collected(infected="Infected", resistant="Resistant"),
        {"num_nodes": 500, "initial_outbreak_size": 10},
        {"nodes": 500, "outbreak": 10},
    ),
    "unrest": (
        "mesa/unrest",
        examples.EpsteinCivilViolence,
        10,
        collected(active="active", jailed="arrested"),
        {"width": 24, "height": 24, "citizen_vision": 4, "cop_vision": 4, "legitimacy": 0.6},
        {"size": 24, "vision": 4, "legitimacy": 0.6},
    ),
    "predation": (
        "mesa/predation",
        examples.WolfSheep,
        15,
        collected(sheep="Sheep", wolf="Wolves"),
        {},
        {},
    ),
    "sugarscape": (
        "sugarscape",
        examples.SugarscapeG1mt,
        10,
        collected(trader="#Traders", deals="Trade Volume", price="Price"),
        {},
        {},
    ),
}


def timed(work):
    began = time.process_time()
    work()
    return time.process_time() - began


def run_mesa(cls, ticks, seed, settings):
    if cls is examples.WolfSheep:
        simulator = ABMSimulator()
        model = cls(seed=seed, simulator=simulator, **settings)
        return model, timed(lambda: simulator.run_for(ticks))
    model = cls(seed=seed, **settings)
    return model, timed(lambda: [model.step() for _ in range(ticks)])


def mesa_runs(cls, ticks, settings):
    """Each seed that Mesa finishes. Its Sugarscape fails when a trader has no cell to go to."""
    for seed in range(1, 2 * SEEDS):
        try:
            model, seconds = run_mesa(cls, ticks, seed, settings)
        except ValueError as error:
            if cls is not examples.SugarscapeG1mt or "empty" not in str(error):
                raise
            print(f"\nMesa fails on seed {seed}, so another takes its place: {error}")
            continue
        yield seed, model, seconds


def run_ours(model, theirs, ticks, seed, settings):
    """Like Mesa's, it measures in every tick."""
    world = ts.World(model, seed=seed, threads=1, **settings)
    if isinstance(theirs, examples.SugarscapeG1mt):
        for name in "sugar", "spice":
            for layer in name, f"most_{name}":
                world.set_patches(layer, getattr(theirs, f"{name}_distribution"))
    world.step()  # which is run so that it can be interrupted, and so is slower
    # Mesa's households look after they move, and ours before.
    rest = ticks - 1 + isinstance(theirs, examples.Schelling)
    seconds = timed(lambda: world.step(rest))
    return world.metrics, seconds * ticks / rest


def code_lines(text):
    """Without blank lines, comments and docstrings."""
    code = "".join(text.split('"""')[::2])
    return sum(1 for line in code.splitlines() if line.strip() and not line.strip().startswith("#"))


@pytest.mark.parametrize("name", CASES)
def test_an_example_agrees_with_mesa(name):
    file, cls, ticks, measure, their_settings, our_settings = CASES[name]
    path = EXAMPLES / f"{file}.py"
    model, found, seconds = load(str(path)), [], np.zeros(2)
    for seed, theirs, their_time in itertools.islice(mesa_runs(cls, ticks, their_settings), SEEDS):
        ours, our_time = run_ours(model, theirs, ticks, seed, our_settings)
        found.append({metric: (value, ours[metric]) for metric, value in measure(theirs).items()})
        seconds += their_time, our_time

    assert len(found) == SEEDS
    folder = Path(inspect.getfile(cls)).parent
    their_lines = sum(code_lines((folder / it).read_text()) for it in ("agents.py", "model.py"))
    our_lines = code_lines(path.read_text())
    ratio = seconds[0] / seconds[1]
    print(f"\n{name}: {our_lines} lines for {their_lines}, {ratio:.0f} times as fast")
    for metric in found[0]:
        pairs = np.array([each[metric] for each in found], float)
        means, error = pairs.mean(0), np.sqrt(pairs.var(0, ddof=1).sum() / SEEDS)
        print(f"  {metric}: Mesa {means[0]:.4g}, ours {means[1]:.4g}, standard error {error:.2g}")
        assert abs(means[0] - means[1]) < 3.5 * error
    assert our_lines < their_lines
