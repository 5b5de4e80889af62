"""Exports models to a folder, and prints how each runs here: python native.py FOLDER MODEL.py...

A number in place of a file is a seed of the rules' fuzzer.
"""

import json
import sys
import warnings
from pathlib import Path

import tileswarm as ts
from tileswarm._model.loading import load

sys.path.insert(0, str(Path(__file__).parents[2] / "python"))
import random_rules

TICKS = 12


def run(model, values):
    try:
        world = ts.World(model, threads=1, **values)
        while world.tick < TICKS:
            world.step(1)
        metrics = [None if it != it else it for it in world.metrics.values()]
        return {"hash": world.hash, "metrics": metrics, "outcome": world.outcome}
    except ts.Error as error:
        return {"error": str(error).rpartition("/")[2] if ".py:" in str(error) else str(error)}


def with_every_slider_moved(model, world):
    own = {name: it for name, it in world.parameters.items() if name in vars(model)}
    moved = {name: type(it)(it * 0.8) for name, it in own.items() if type(it) in (int, float)}
    return moved | {name: not it for name, it in own.items() if type(it) is bool}


def export(given, folder):
    path = Path(given)
    if given.isdigit():
        path = folder / f"seed{given}.py"
        path.write_text(random_rules.write(int(given))[0])
    model = load(str(path))
    world = ts.World(model, threads=1)
    file = folder / f"{path.stem}.html"
    world.export(file)
    settings = [{}, with_every_slider_moved(model, world), *getattr(model, "TRIALS", ())]
    return {"file": str(file), "runs": [[values, run(model, values)] for values in settings]}


warnings.simplefilter("ignore")
print(json.dumps([export(each, Path(sys.argv[1])) for each in sys.argv[2:]]))
