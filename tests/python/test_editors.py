"""An editor completes the model and other agents."""

import jedi
import pytest
from support import ROOT

MODEL = """
import tileswarm as ts
class Farm(ts.Model):
    gain, grass, ties = ts.Param(4.0), ts.Patch(), ts.Links()
    class Sheep(ts.Agent):
        wool = ts.Field(ts.Vec())
    class Wolf(ts.Agent):
        hunger = ts.Field(0)
        def step(self, p: "Farm"):
            """
PROJECT = jedi.Project(ROOT / "python")


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("p.", {"gain", "grass", "Sheep", "tick", "area"}),
        ("p.gain.", {"is_integer"}),
        ("self.near(3)[0].", {"hunger", "offset", "distance"}),
        ("[it for it in self.near(3, p.Sheep)][0].", {"wool", "offset"}),
        ("self.nearest(3, p.Sheep).wool.", {"length", "unit"}),
        ("self.linked(p.ties)[0].", {"hunger"}),
        ("p.everyone(p.Sheep)[0].", {"wool"}),
    ],
)
def test_completions(typed, offered):
    script = jedi.Script(MODEL + typed, project=PROJECT, environment=jedi.InterpreterEnvironment())
    assert offered <= {each.name for each in script.complete()}
