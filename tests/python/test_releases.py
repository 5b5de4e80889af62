"""The Python models that a release ran give the results that they gave."""

import json

import pytest
from support import ROOT

import tileswarm as ts

SAMPLES = [
    pytest.param(index.parent / file, old, id=f"{index.parent.name}/{file}")
    for index in sorted((ROOT / "tests" / "samples").glob("release-*/python.json"))
    for file, old in json.loads(index.read_text()).items()
]


def test_there_are_samples():
    assert SAMPLES


@pytest.mark.parametrize(("model", "old"), SAMPLES)
def test_a_model_goes_on_to_its_old_result(model, old):
    world = ts.World(model)
    world.step(old["ticks"])
    assert world.hash == old["hash"]
    for name, value in old["metrics"].items():
        assert value is None or world.metrics[name] == value
