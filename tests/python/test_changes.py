"""A model that is edited, reloaded or sent to another process."""

import gc
import subprocess
import sys
import weakref

import cloudpickle
import pandas as pd
import pytest
from support import ROOT, write_model

import tileswarm as ts
from tileswarm._model import building
from tileswarm._model.digest import Survey
from tileswarm._model.loading import load

MODEL = """
import types, numpy as np, tileswarm as ts
from math import sin as wave
GAIN, UNUSED, TABLE = 2, 1, np.array([1.0, 2.0])
settings = types.SimpleNamespace(lift=0.5, folder="a")
def boost(x, by=1):
    return x * GAIN + by
class M(ts.Model):
    "About it."
    k = ts.Param(1, help="Some help.")
    ticks, space = 1, ts.Box(10)
    class Zebra(ts.Agent):
        count, colour, STRIDE = 3, "red", 1
        state = ts.Field("well", choices=["well", "ill"])
        age = ts.Field(0.0)
        def step(self, p):  # a comment
            self.age += self.stride() + TABLE[1] + wave(settings.lift)
            self.wander(0.5)
        def stride(self):
            return self.STRIDE
    class Ant(ts.Agent):
        count = lambda p: 2 * p.k
        def step(self, p): pass
    @ts.metric
    def answer(self):
        return boost(self.k)
"""


def edited(folder, old="", new=""):
    assert old in MODEL
    return write_model(folder, MODEL.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "counts"),
    [
        ("= 2, 1,", "= 3, 1,", True),
        ("2.0]", "2.5]", True),
        ("lift=0.5", "lift=0.6", True),
        ("sin as", "cos as", True),
        ("by=1", "by=2", True),
        ("GAIN + by", "GAIN - by", True),
        ('"red", 1', '"red", 2', True),
        ("= 3, ", "= 4, ", True),
        ("2 * p.k", "3 * p.k", True),
        ("Box(10)", "Torus(10)", True),
        ("Field(0.0)", "Field(1.0)", True),
        ("return self.STRIDE", "return -self.STRIDE", True),
        ('["well", "ill"]', '["ill", "well"]', True),
        ("= 2, 1,", "= 2, 9,", False),
        ('folder="a"', 'folder="b"', False),
        ("# a comment", '\n\n            "A docstring."', False),
        ("About it.", "More about it.", False),
        ("Some help.", "Other help.", False),
        ('"red"', '"blue"', False),
        ("(x, by=1)", "(x: float, by=1) -> float", False),
    ],
)
def test_the_digest_follows_what_can_change_a_result(tmp_path, old, new, counts):
    digest = Survey(load(edited(tmp_path, old, new))).digest
    assert (digest != Survey(load(edited(tmp_path))).digest) == counts


def test_the_digest_is_the_one_that_stored_studies_have(tmp_path):
    assert Survey(load(edited(tmp_path))).digest == "0edec9de9fc6abdd"


def test_a_study_of_an_edited_model_is_refused_until_it_starts_afresh(tmp_path):
    def answers(values, **options):
        runs = ts.sweep(path, {"k": values}, 1, out=tmp_path / "out", **options)
        return list(runs.answer)

    path = edited(tmp_path)
    assert answers([1, 2]) == [3, 5]
    edited(tmp_path, "= 2, 1,", "= 100, 1,")
    for values in [1, 2], [1, 2, 3]:
        with pytest.raises(ts.InputError, match=r"constants of model M have changed.*afresh=True"):
            answers(values)
    assert answers([1, 2], afresh=True) == [101, 201]
    with pytest.warns(UserWarning, match="grows"):
        assert answers([1, 2, 3]) == [101, 201, 301]


def test_a_checkpoint_goes_on_under_new_rules_with_its_choices(tmp_path, recwarn):
    world = ts.World(edited(tmp_path))
    world.set_agents({"id": [1], "state": "ill"})
    world.save(tmp_path / "c")
    ts.World.load(tmp_path / "c", plugin=edited(tmp_path))
    assert not recwarn
    with pytest.warns(UserWarning, match="code or constants have changed"):
        world = ts.World.load(tmp_path / "c", plugin=edited(tmp_path, '["well"', '["new", "well"'))
    assert list(world.agents.state[:3]) == ["well", "ill", "well"]
    with pytest.raises(ts.InputError, match=r'state is "ill", a choice that model M no longer has'):
        ts.World.load(tmp_path / "c", plugin=edited(tmp_path, '"ill"', '"sick"'))


def test_a_checkpoint_matches_the_model_s_own_fields_by_name(tmp_path):
    def model(fields, rule="pass"):
        text = f"""
        import tileswarm as ts
        class M(ts.Model):
            {fields}
            class A(ts.Agent): count = 1
            def after_tick(self): {rule}
            @ts.metric
            def seen(self): return (self.phase == "boom") + 10 * self.price + 100 * self.past[1]
        """
        return write_model(tmp_path, text)

    past, price = "past = ts.Field([0, 0], type=int)", "price = ts.Field()"
    phase = 'phase = ts.Field("calm", choices=["calm", "boom"])'
    rule = 'self.phase, self.price, self.past = "boom", 2, [0, 3]'
    ts.World(model(f"{phase}; {price}; {past}", rule)).save(tmp_path / "c")
    phase = phase.replace('["calm"', '["bust", "calm"')
    changed = f"new = ts.Field([1.0] * 3); {past}; {price}; {phase}"
    with pytest.warns(UserWarning, match="have changed"):
        assert ts.World.load(tmp_path / "c", plugin=model(changed)).metrics["seen"] == 321
    with pytest.raises(ts.InputError, match="2 numbers for the model's past, which now holds 3"):
        ts.World.load(tmp_path / "c", plugin=model(changed.replace("[0, 0]", "[0, 0, 0]")))


def test_a_c_plugin_that_was_rebuilt_is_not_run_with_its_old_code(tmp_path):
    def compiled(*flags):
        words = "-shared", "-fPIC", "-Iinclude", *flags, "-o", tmp_path / "dice.so"
        subprocess.check_call(["cc", *words, "tests/study/dice.c"], cwd=ROOT)
        return tmp_path / "dice.so"

    ts.World("dice", plugin=compiled())
    with pytest.raises(ts.InputError, match="has been rebuilt"):
        ts.World("dice", plugin=compiled("-O1"))


def test_a_model_is_freed_when_no_world_has_it(tmp_path, monkeypatch):
    monkeypatch.setattr(building, "MOST_KEPT", 1)
    monkeypatch.setattr(building, "_built", {})
    model = load(edited(tmp_path))
    world = ts.World(model)
    table, model = weakref.ref(building.build(model)), weakref.ref(model)
    ts.World(edited(tmp_path, "by=1", "by=2"))
    gc.collect()
    world.step()
    assert world.metrics["answer"] == 3
    world.close()
    gc.collect()
    assert table() is None
    assert model() is None  # which the world has needed, to export it


def test_a_model_keeps_its_hash_and_lines_through_cloudpickle(tmp_path):
    """It runs as a notebook's would: under the name __main__, from a file that nobody else has."""
    text = MODEL.replace("boost(self.k)", "boost(self.k) / (2 - self.tick)")
    path = write_model(tmp_path, text.replace("np.array([1.0, 2.0])", "(1.0, 2.0)"))
    names = {"__name__": "__main__"}
    exec(compile(path.read_text(), str(path), "exec"), names)
    world = ts.World(names["M"])
    world.step()
    sent = cloudpickle.dumps(names["M"])
    path.unlink()
    worker = """
import pickle, sys, cloudpickle, tileswarm as ts
from tileswarm._model.building import build
sent = sys.stdin.buffer.read()
table = build(model := pickle.loads(sent))
assert build(pickle.loads(sent)) is table
world = ts.World(pickle.loads(cloudpickle.dumps(model)))
world.step()
print(world.hash, *world.metrics)
world.step()
"""
    done = subprocess.run([sys.executable, "-c", worker], input=sent, capture_output=True)
    assert done.stdout.decode().split() == [world.hash, "zebra", "ant", "answer"], done.stderr
    assert "model.py:25: division by zero" in done.stderr.decode()


def test_a_fit_finds_the_parameter_that_made_the_data():
    class Growth(ts.Model):
        rate = ts.Param(0.05)

        class Cell(ts.Agent):
            count = 1

        @ts.metric
        def mass(self):
            return (1 + self.rate) ** self.tick

    data = pd.Series({tick: 1.2**tick for tick in (0, 3, 10)}, name="mass")
    found = ts.optimize(Growth, {"rate": (0, 0.5)}, fit=data, generations=20, runs=1, judge=2)
    assert found["best"]["parameters"]["rate"] == pytest.approx(0.2, abs=1e-3)
    assert list(found["fit"].mass_mean) == pytest.approx(list(data), rel=0.01)
    assert list(found["fit"].index) == [0, 3, 10]
