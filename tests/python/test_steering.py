"""Outside code writes to agents, and reads their histories."""

import os
import pickle
import runpy
import tempfile
import warnings

import numpy as np
import pandas as pd
import pytest
from gymnasium.utils.env_checker import check_env
from support import EXAMPLES

import tileswarm as ts


class Market(ts.Model):
    rate = ts.Param(1.0)
    space = ts.Grid(20, capacity=1)
    ticks = 5

    class Trader(ts.Agent):
        count = 6
        wealth, busy = ts.Field(10.0), ts.Field(False)
        mood = ts.Field("NA", choices=["NA", "-calm", "glad"])
        goal = ts.Field(ts.Vec())

        def step(self, p):
            self.wealth += p.rate * self.random()
            self.busy = self.random() < 0.5
            self.mood = "glad" if self.busy else "-calm"
            self.wander()

    class Guard(ts.Agent):
        count, rate = 2, ts.Field(3.0)


class Circle(ts.Model):
    space, club = None, ts.Groups()

    class Member(ts.Agent):
        count, coins, seen = 2, ts.Field(1.0), ts.Field()

        def setup(self, p):
            self.join(p.club, 0)

        def step(self, p):
            self.seen = 100 * self.anyone().coins + self.group_sum(p.club, "coins")


def market(**options):
    return ts.World(Market, arity=2, threads=1, **options)


@pytest.mark.parametrize("scenario", [Market, Circle, "outbreak", "couzin", "crowd"])
def test_agents_can_be_given_back_as_they_came(scenario):
    world = ts.World(scenario, threads=1)
    world.step(2)
    before = world.hash
    world.set_agents(world.agents[::-1])
    assert world.hash == before


def test_columns_go_to_the_agents_of_their_ids():
    world = market()
    given = {"id": [4, 1], "wealth": [40, 1.5], "mood": "glad", "busy": [True, False]}
    world.set_agents(pd.DataFrame(given | {"goal": [(1, 2), ts.Vec(3, 4)]}))
    world.set_agents(pd.Series({0: 7}, name="wealth").rename_axis("id"))
    world.set_agents({"id": [5], "kind": "guard", "rate": 8})
    agents = world.agents
    assert list(agents.wealth[:5]) == [7, 1.5, 10, 10, 40]
    assert list(agents.mood[:5]) == ["NA", "glad", "NA", "NA", "glad"]
    assert (agents.busy[4], agents.goal_x[4], agents.goal_y[1], agents.rate[5]) == (True, 1, 4, 8)
    assert world.metrics == {"trader": 5, "guard": 3}


def test_agents_swap_places_across_tiles_and_go_on_as_a_checkpoint_does(tmp_path):
    world = market()
    agents = world.agents
    agents[["x", "y"]] = agents[["x", "y"]].to_numpy()[::-1]
    world.set_agents(agents)
    pd.testing.assert_frame_equal(world.agents, agents)
    world.save(tmp_path / "c")
    again = ts.World.load(tmp_path / "c", plugin=Market)
    world.step(5), again.step(5)
    assert world.hash == again.hash


def test_rules_see_at_once_what_was_written_to_others():
    world = ts.World(Circle)
    world.step()
    world.set_agents({"id": [0, 1], "coins": [2, 5]})
    world.step()
    assert list(world.agents.seen) == [507, 207]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"wealth": [1]}, "needs the column id"),
        ({"id": [0, 99], "wealth": 1}, "no agent has the id 99"),
        ({"id": [1, 1], "wealth": 1}, "id 1 is in two rows"),
        ({"id": [0], "welth": 1}, 'no "welth".*wealth'),
        ({"id": [0, 1], "wealth": [1, None]}, "agent 1: wealth needs a value"),
        ({"id": [0, 7], "wealth": 1}, "agent 7: the kind guard has no wealth"),
        ({"id": [0], "wealth": "much"}, "wealth cannot be 'much'"),
        ({"id": [0], "wealth": 2**53 + 1}, "beyond 2"),
        ({"id": [0], "mood": "gladd"}, "did you mean `glad`"),
        ({"id": [0], "busy": 0.5}, "busy has no choice 0.5"),
        ({"id": [0], "goal": [(1, 2, 3)]}, "goal holds 2 numbers"),
        ({"id": [0], "kind": "guard"}, "agent 0: rate needs a value"),
        ({"id": [0], "x": 25}, "outside the world"),
        ({"id": [0, 1], "x": 3.2, "y": 3.7}, r"no room at \(3.5, 3.5\)"),
    ],
)
def test_a_refused_table_changes_nothing(given, message):
    world = market()
    before = world.hash
    with pytest.raises(ts.InputError, match=message):
        world.set_agents(given)
    assert world.hash == before


def test_new_agents_take_their_fields():
    world = market()
    with pytest.raises(ts.InputError, match="the kind guard has no wealth"):
        world.add("guard", 1, 1, wealth=3)
    world.add("trader", [1, 2], 3, wealth=[5, 6], mood="glad", goal=ts.Vec(1, 2))
    new = world.agents[8:]
    assert (list(new.wealth), list(new.mood), list(new.goal_y)) == ([5, 6], ["glad"] * 2, [2, 2])
    circle = ts.World(Circle)
    circle.add("member", coins=[7, 8, 9])
    assert list(circle.agents.coins) == [1, 1, 7, 8, 9]


def test_whole_numbers_and_lists_are_set_and_recorded():
    class Shop(ts.Model):
        class Till(ts.Agent):
            count, sales, past = 1, ts.Field(0, type=int), ts.Field([0.0] * 3)

    world = ts.World(Shop, record=["sales", "past"])
    with pytest.raises(ts.InputError, match="sales must be a whole number"):
        world.set_agents({"id": [0], "sales": 1.5})
    world.set_agents({"id": [0], "sales": 2, "past": [[1, 2, 3]]})
    world.add("till", 1, 1, sales=7, past=[4, 5, 6])
    history = world.agent_history
    assert history.iloc[:, 3:].to_numpy().tolist() == [[2, 1, 2, 3], [7, 4, 5, 6]]
    assert history.sales.dtype == world.agents.sales.dtype == np.int64


def test_the_history_has_every_agent_as_it_was_at_every_tick(tmp_path):
    record = ["wealth", "busy", "mood", "goal", "position", "rate"]
    world, frames = market(record=record, record_to=tmp_path / "a.csv", history_every=2), []
    for tick in 0, 2, 4:
        frames.append(world.agents.assign(tick=tick))
        world.step(2 if tick < 4 else 1)
    history = world.agent_history
    assert " ".join(history) == "tick id kind wealth busy mood goal_x goal_y x y rate"
    wanted = pd.concat(frames, ignore_index=True)[history.columns]
    pd.testing.assert_frame_equal(history, wanted, check_exact=True)
    assert len(pd.read_csv(tmp_path / "a.csv")) == 3 * 8


def test_the_history_shows_a_tick_as_outside_code_left_it():
    world = ts.World(Circle, record=["coins"])
    world.set_agents({"id": [1], "coins": 5})
    world.step()
    world.add("member", coins=9)
    assert list(world.agent_history.coins) == [1, 5, 1, 5, 9]


def test_a_temporary_history_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with market(record="wealth") as world:
        assert len(world.agent_history) == 8
        assert len(os.listdir(tmp_path)) == 1
    assert len(ts.sweep(Market, runs=1, record=["wealth"]).agent_history) == 48
    assert os.listdir(tmp_path) == []


def test_a_history_that_cannot_be_kept_says_why():
    with pytest.raises(ts.InputError, match=r'no "welth" to record.*wealth'):
        market(record=["welth"])
    with pytest.raises(ts.InputError, match="record="):
        _ = market().agent_history
    with pytest.raises(ts.Error, match="No space left"):
        market(record=["wealth"], record_to="/dev/full")


def test_a_sweep_has_the_history_of_each_run():
    runs = ts.sweep(Market, {"rate": [1, 2]}, 2, record=["wealth", "rate"], record_every=2)
    history = runs.agent_history
    assert " ".join(history) == "rate seed replicate tick id kind wealth agent_rate"
    assert list(history.seed.unique()) == list(runs.seed)
    world = ts.World(Market, rate=2, seed=runs.seed[3], record=["wealth"])
    world.step(5)
    wanted = world.agent_history.query("tick in (0, 2, 4, 5)")
    np.testing.assert_array_equal(history[history.seed == runs.seed[3]].wealth, wanted.wealth)
    assert pickle.loads(pickle.dumps(runs)).equals(runs[:])


def test_a_keyword_that_the_model_has_as_a_parameter_is_never_lost_silently():
    class Clash(ts.Model):
        threads, record, runs = ts.Param(5), ts.Param(1), ts.Param(3)

        class A(ts.Agent):
            count = 1

    with pytest.warns(UserWarning, match="parameter `threads` keeps its value"):
        ts.World(Clash, threads=2)
    with pytest.warns(UserWarning, match="parameter `runs` keeps its value"):
        ts.sweep(Clash, runs=1, ticks=1)
    assert ts.World(Clash, record=7).parameters["record"] == 7


def test_the_gymnasium_example_passes_its_checker_and_can_be_steered():
    example = runpy.run_path(str(EXAMPLES / "vaccination.py"))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(example["Vaccination"](), skip_render_check=True)
    env = example["Vaccination"]()
    env.reset(seed=1)
    env.step(2)
    immune = env.people.query("state == 'immune' and id >= 3")
    assert len(immune) == example["DOSES"]
    assert immune.x.between(19.5, 30.5).all()
