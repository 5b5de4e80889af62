"""A beginner's mistake gives the file, the line and one plain sentence."""

import re

import pytest
from support import write_model

import tileswarm as ts

MODEL = """
import math
import random
import networkx as nx
import numpy as np
import pandas as pd
import tileswarm as ts
SEEN, DICE = [], np.random.default_rng()
FRAME, GRAPH, ROWS = pd.DataFrame(dict(age=[1])), nx.path_graph(2), np.ones((2, 2))
def again(n): return again(n)
class Farm(ts.Model):
    speed = ts.Param(1.0)
    grass = ts.Patch()
    {model}
    class Sheep(ts.Agent):
        count = 2
        energy = ts.Field(5)
        mood = ts.Field("calm", choices=["calm", "scared"])
        node, past = ts.Field(0, type=int), ts.Field([0.0] * 2)
        {kind}
        def step(self, p):
            zero = self.id * 0
            {step}
"""

IN_A_RULE = {
    "self.enrgy -= 1": "Sheep has no `enrgy`; did you mean `energy`?",
    "self.age = 1": "Sheep has no field `age`; declare it in the class, as `age = ts.Field()`",
    "x = self.nearest(200).enrgy": "the neighbour has no `enrgy`; did you mean `energy`?",
    "x = p.sped": "Farm has no `sped`; did you mean `speed`?",
    "x = speed": "there is no `speed`; it belongs to the model, so write p.speed",
    "x = energy": "write self.energy",
    "self.near(1, Sheep)": "write p.Sheep",
    "self.near(1, 'sheep')": "a kind is a class, such as p.Sheep",
    "self.near()": "`near` needs its argument `radius`",
    "self.die": "does nothing until it is called",
    "self.mood = 'scard'": "did you mean `scared`?",
    "x = self.mood == 'scard'": 'this is never "scard"; did you mean `scared`?',
    "x = {[1]: 2}": "a list cannot be a key or in a set; use tuple(...) of it",
    "x = FRAME.age[0]": "a rule cannot read a DataFrame",
    "x = FRAME['age']": "take a column out with .to_numpy()",
    "x = list(GRAPH.neighbors(zero))": "a rule cannot use NetworkX",
    "x = nx.shortest_path(GRAPH, 0)": "a rule cannot use NetworkX",
    "x = [lambda: i for i in range(zero)]": "cannot hold a function or a generator",
    "x = ROWS * 2": "one row of an array, but not with a whole table",
    "x = ROWS[0]; x *= 2": "would change the array",
    "x = 1 if ROWS[zero] > 1 else 0": "an array is neither true nor false",
    "x = ROWS[:, 0]": "a slice can be taken along only one axis",
    "x = ROWS[0].cumsum()": "`.cumsum` of an array cannot be compiled",
    "x = sum(1, 2, 3)": "`sum` is given too many arguments",
    "x = len(zip([1], [2]))": "has no length; make it a list first",
    "x = zero is True": "use ==",
    "x = str(zero)": "text cannot be put together",
    "self.past = ['a', 'b']": "the items of this field must be numbers",
    "self.energy = 'much'": "a number is needed here, not a word",
    "x = ROWS.sum()": "not with a whole table",
    "x = math.sqrt(self.past)": "a number is needed here, not a list",
    "x = {1}.pop()": "`.pop` of a set cannot be compiled",
    "x = max(self.near(1))": "give key=",
    "x = p.grass + 1": "self.sense(layer)",
    "x = self.model.speed": "a rule gets the model as `p`",
    "self.remove()": "write self.die()",
    "random.seed(1)": "give it to the world",
    "self.past = 1": "this field holds a list",
    "self.nearest(200).past += [1]": "can be set whole, or changed item by item",
    "self.nearest(200).node /= 2": "cannot take /=",
    "self.nearest(200).move((1, 0))": "only an agent itself can use `move`",
    "self.spawn(enrgy=1)": "did you mean `energy`?",
    "x = p.area('pen')": "areas belong to a map",
    "x = [1, 'a']": "an item of this list is a number in one place and a word",
    "SEEN.append(1)": "a rule cannot change a list from outside it",
    "p.speed = 2": "a rule cannot change a parameter",
    "self.position = ts.Vec(1, 1)": "an agent moves by self.move",
    "self.velocity.x = 1": "make a new one",
    "self.nearest(200).position = (0, 0)": "can change another's fields, but not its `position`",
    "self.nearest(200).energy %= 2": "but not %=",
    "self.nearest(200).mood += 1": "can only be set",
    "self.claim(self.anyone())": "give exclusive=True",
    "self.send(self.anyone(), 1)": "no kind has `def received",
    "x = self.linked(p.grass)": "one of the model's ts.Links is needed",
    "x = 0 + self.velocity": "start from ts.Vec(0, 0)",
    "x = (1, 2)[self.energy]": "or declare a field as ts.Field(0, type=int)",
    "x = DICE.random()": "would not give the same run again",
    "x = random.getrandbits(2)": "would not give the same run again",
    "x = np.zeros(3)": "NumPy's `zeros` cannot be compiled",
    "x = math.gamma(2)": "`gamma` cannot be compiled",
    "print(zero)": "`print` works only in the debug mode",
    "self.jump()": "`jump` works only on a ts.Grid",
    "x = p.everyone()": "`everyone` cannot be used in `step`",
}

WHILE_RUNNING = {
    "self.energy = 1 / zero": "division by zero (agent",
    "self.energy = [1, 2][zero + 2]": "index 2 is out of range for a length of 2",
    "self.energy = self.nearest(0).distance": "`self.nearest(0)` is None",
    "self.energy = random.choice(self.near(0)).id": "there is nothing to choose from",
    "self.energy = math.sqrt(zero - 4)": "a square root needs a number of at least 0, not -4",
    "self.energy = math.inf * zero": "`energy` cannot be set to NaN",
    "self.near(self.energy)": "give the model's space the most that it can be, as sight=",
    "self.move((self.energy + 45, 0))": "this moves 50 far, and only 10 was foreseen",
    "while zero == 0: pass": "this loop does not end",
    "self.energy = (zero + 2**40) * 2**40": "a whole number has outgrown 64 bits",
    "self.move(self.nearest(200))": "a vector is needed here",
    "self.move((1, 2, 3, 4))": "a vector has two or three numbers",
    "x = random.randint(0.5, 2)": "between whole numbers",
    "self.claim(self.id, exclusive=True)": "an agent cannot claim itself",
    "self.claim(99, exclusive=True)": "no agent has ever had the id 99",
    "self.node = zero + 0.5": "`node` holds whole numbers, not 0.5",
    "self.node = zero + 2**53": "holds whole numbers below 2^53",
    "self.nearest(200).node += 1 + 1e-12": "not 1.000000000001",
    "self.past.append(1)": "`past` must keep its 2 items, not 3",
    "self.past[1] = math.inf * zero": "`past` cannot be set to NaN",
    "self.nearest(200).past.append(1)": "or another agent's",
    "self.energy = [1, 2][zero or 0.5]": "a whole number is needed here",
    "self.energy = {1: 2}[zero]": "the dict has no such key",
    "assert zero, f'only {self.energy} left'": "only 5 left",
}


def mistake_in(tmp_path, fragment, ticks=0, debug=False, **parts):
    """The sentence, once the place has been found to be the line that holds `fragment`."""
    path = write_model(tmp_path, MODEL.format(**{"model": "", "kind": "", "step": "pass"} | parts))
    with pytest.raises(ts.ModelError) as caught:
        ts.World(path, debug=debug).step(ticks)
    file, line, sentence = re.fullmatch(r"(.*?):(\d+): (.{1,200})", str(caught.value)).groups()
    assert file == str(path)
    assert fragment in path.read_text().splitlines()[int(line) - 1]
    return sentence


@pytest.mark.parametrize("step", IN_A_RULE)
def test_a_mistake_is_found_before_the_run(tmp_path, step):
    assert IN_A_RULE[step] in mistake_in(tmp_path, step, step=step)


@pytest.mark.parametrize("step", WHILE_RUNNING)
def test_a_mistake_ends_the_run(tmp_path, step):
    assert WHILE_RUNNING[step] in mistake_in(tmp_path, step, ticks=1, step=step)


@pytest.mark.parametrize(
    ("part", "text", "line", "sentence"),
    [
        ("kind", "def setup(self): pass", "def setup", "must begin `def setup(self, p):`"),
        ("kind", "def set_up(self, p): pass", "def set_up", "did you mean `setup`?"),
        ("kind", "def __init__(self): pass", "__init__", "`__init__` is never called"),
        ("kind", "def setup(self, p): self.near(1)", "def setup", "only in `step`"),
        ("kind", "count = 'seped'", "seped", "did you mean `speed`?"),
        ("kind", "count = 'seped'\n        note = 'seped'", "class Farm", "did you mean `speed`?"),
        ("kind", "colour = 'redd'", "redd", "must read #rrggbb"),
        ("kind", "friends = ts.Field([])", "friends", "keeps its length, so fill it"),
        ("kind", "home = ts.Field((1, 2))", "home", "for a place a ts.Vec"),
        ("kind", "age = ts.Field(0.5, type=int)", "type=int)", "must start as a whole number"),
        ("kind", "genes = ts.Field([0] * 70)", "class Farm", "may hold 64 numbers"),
        ("kind", "age = size = ts.Field()", "age = size", "each need a declaration"),
        ("model", "risk = ts.Param(2.0, max=1)", "risk = ", "risk"),
        ("model", "update = 'sometimes'", "sometimes", "must be one of"),
        ("kind", "position = ts.Field()", "position = ", "cannot be called"),
        ("model", "x = (1,,)", "x = (", "invalid syntax"),
        ("model", "x = ts.Parm(1)", "ts.Parm", "Parm"),
        ("step", "again(zero)", "def again", "`again` calls itself"),
    ],
)
def test_a_mistake_in_a_declaration(tmp_path, part, text, line, sentence):
    assert sentence in mistake_in(tmp_path, line, **{part: text})


def test_the_debug_mode_names_the_same_line(tmp_path):
    step = "self.energy = 1 / zero"
    assert "division by zero" in mistake_in(tmp_path, step, ticks=1, debug=True, step=step)


def test_a_world_that_has_failed_says_so(tmp_path):
    text = MODEL.format(model="", kind="", step="self.energy = 1 / (2 - p.tick)")
    world = ts.World(write_model(tmp_path, text))
    with pytest.raises(ts.ModelError, match=r"tick 2\)"):
        world.step(5)
    with pytest.raises(ts.Error, match=r"has failed.*division by zero"):
        world.step()


@pytest.mark.parametrize(
    "hook",
    [
        "def outcome(self): return 'over' if 1 / (1 - self.tick) < 0 else None",
        "def after_tick(self): x = 1 / (1 - self.tick)",
        "def step_patch(self, patch): patch.grass = 1 / patch.grass",
        "def setup_patch(self, patch): patch.grass = 1 / patch.row",
        "def populate(self): x = 1 / self.tick",
        "share = ts.metric(lambda self: 1 / self.total(self.grass))",
    ],
)
def test_a_mistake_in_one_of_the_models_own_methods(tmp_path, hook):
    assert "division by zero (tick" in mistake_in(tmp_path, hook, ticks=1, model=hook)


def test_the_first_failure_ends_the_tick(tmp_path, capsys):
    step = "print('turn'); self.energy = 1 / zero"
    mistake_in(tmp_path, step, ticks=1, debug=True, step=step)
    assert capsys.readouterr().out == "turn\n"


def test_what_the_engine_would_refuse_has_its_line_too(tmp_path):
    step, rock = "self.become(p.Rock)", "class Rock(ts.Agent): solid = True"
    assert "in being `solid`" in mistake_in(tmp_path, step, ticks=1, step=step, model=rock)
