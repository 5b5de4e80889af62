"""A rule that runs, but loses something on the way, gets a warning with its line."""

import re
import warnings

import pytest
from support import write_model

import tileswarm as ts

MODEL = """
import tileswarm as ts
class Market(ts.Model):
    space = ts.Torus(10)
    class Trader(ts.Agent):
        count = 3
        coins = ts.Field(5)
        def step(self, p):
            other = self.nearest(8)
            {step}
        {claimed}
"""
GAIN = "def claimed(self, p, value): self.coins += value"


def warnings_of(folder, step, claimed="", **options):
    model = write_model(folder, MODEL.format(step=step, claimed=claimed))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ts.World(model, **options).step(2)
    return [str(each.message) for each in caught]


@pytest.mark.parametrize("debug", [False, True])
@pytest.mark.parametrize(
    ("step", "claimed", "advice"),
    [
        ("[self.claim(it) for it in self.near(8)]", GAIN, "only a rule's last one counts"),
        ("self.claim(other); self.die()", GAIN, "since its maker dies"),
        ("self.coins -= 1; self.claim(other)", GAIN, "write `other.coins += amount`"),
        ("self.claim(other)", "def claimed(self, p, value): self.die()", "exclusive=True"),
        ("self.claim(other)", "", "no kind has `claimed` or `won`"),
        ("other.coins = other.coins + 1", "", "use += or -="),
    ],
)
def test_a_warning_names_the_line_and_the_way_that_works(tmp_path, step, claimed, advice, debug):
    step = f"if other: {step}"
    (warning,) = warnings_of(tmp_path, step, claimed, debug=debug)
    assert "model.py:9: " in warning
    assert advice in warning


def test_sound_rules_get_no_warning(tmp_path):
    assert not warnings_of(tmp_path, "self.claim(other)", GAIN)
    assert not warnings_of(tmp_path, "other.coins = other.coins + 1", update="shuffled", arity=1)


FARM = """
import numpy as np
import tileswarm as ts
SHADES = np.zeros(2, np.uint8)
class Farm(ts.Model):
    space = {space}
    class Hen(ts.Agent):
        count = 3
        eggs, fed, nest = ts.Field(), ts.Field(False), ts.Field(ts.Vec())
        def step(self, p):
            {step}
    {model}
"""
CROWDING = "if not any(it.offset.x == 1 for it in self.around()): self.move((1, 0))"


@pytest.mark.parametrize(
    ("parts", "advice"),
    [
        ({"step": CROWDING}, "give the grid capacity="),
        ({"step": "for it in self.cells(free=True)[:1]: self.move_to(it)"}, "the grid capacity="),
        ({"step": "self.velocity = (2, 1); self.forward(1)"}, "does not keep this heading"),
        ({"step": "self.move((0.3, 0))"}, "half a cell or less is lost"),
        ({"step": "self.jump(); self.eggs = self.count_around()"}, "since a jump"),
        ({"step": "self.fed += 2"}, "`fed` keeps only True or False"),
        ({"step": "self.eggs = 2**60 + self.id + 1"}, "loses the last digits"),
        ({"step": "self.nest = ts.Vec(1, 2, 3)"}, "the z of `nest` is lost"),
        ({"step": "self.eggs = SHADES[0] + 200"}, "NumPy would wrap this uint8"),
        (
            {"space": "ts.Torus(9)", "step": "x = self.nearest(9).position - self.position"},
            "use its `offset`",
        ),
        ({"model": "def setup(self): pass"}, "nothing calls `setup`; set the model's fields in"),
    ],
)
def test_what_a_rule_would_lose_gets_a_warning(tmp_path, parts, advice):
    text = FARM.format(**{"space": "ts.Grid(20)", "step": "pass", "model": ""} | parts)
    line = 11 if "model" in parts else 10
    with pytest.warns(UserWarning, match=f"model.py:{line}: .*{re.escape(advice)}"):
        ts.World(write_model(tmp_path, text), arity=2).step()


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(("space", "arity"), [("ts.Grid(20)", 1), ("ts.Grid(20, capacity=1)", 2)])
def test_looking_before_a_move_is_sound_on_one_tile_or_with_a_capacity(tmp_path, space, arity):
    text = FARM.format(space=space, step=CROWDING, model="")
    world = ts.World(write_model(tmp_path, text), arity=arity)
    world.step(25)
    assert world.agents.groupby(["x", "y"]).size().max() == 1


def test_an_old_scenario_is_told_of_a_corrected_result(tmp_path):
    text = FARM.format(space="ts.Box()", step="self.eggs = round(self.eggs + 2.675, 2)", model="")
    with pytest.warns(UserWarning, match="model.py:10: release 0.2.0 could differ"):
        world = ts.World({"version": 2, "model": "Farm"}, plugin=write_model(tmp_path, text))
        world.step()
    assert set(world.agents.eggs) == {2.67}
