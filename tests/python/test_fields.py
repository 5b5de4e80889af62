"""Whole numbers and lists in fields, and writing to agents from outside their own rule."""

import random
import shutil

import pandas as pd
import pytest
from support import mpirun, result, write_model

import tileswarm as ts

BOTH_MODES = pytest.mark.parametrize("debug", [False, True])
NEXT = [2, 0, 1]

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def after(ticks, model, **settings):
    world = ts.World(model, threads=1, **settings)
    world.step(ticks)
    return world


class Diary(ts.Model):
    space = None
    prices = ts.Field([1.0] * 40)
    visits = ts.Field([0] * 3, type=int)
    day = ts.Field(0, type=int)

    class Keeper(ts.Agent):
        count = 2
        node = ts.Field(0, type=int)
        past = ts.Field([0.5, 0, 0])
        moods = ts.Field(["calm", "calm"], choices=["calm", "cross"])

        def step(self, p):
            self.node = NEXT[self.node]
            past = self.past
            past.append(p.prices[-1] + p.visits[self.node])
            past.pop(0)
            if self.id == 0:
                p.agent(1).moods[p.day % 2] = "cross"
                p.agent(1).past[0] += 100
                if p.tick == 1:
                    self.spawn(node=1).past[2] *= -1

    class Idle(ts.Agent):
        count = 1

    def after_tick(self):
        self.prices = [*self.prices[1:], self.prices[-1] * 2]
        self.day += 1
        for keeper in self.everyone(self.Keeper):
            self.visits[keeper.node] += 1

    @ts.metric
    def price(self):
        return sum(self.prices[-2:]) + 1000 * self.visits[self.day % 3]


@BOTH_MODES
def test_whole_numbers_and_lists(debug):
    world = after(2, Diary, debug=debug)
    agents = world.agents.set_index("id")
    assert agents.node.dtype == "Int64"
    assert agents.node.tolist() == [1, 1, pd.NA, 1]
    past = agents.loc[[0, 1, 3], ["past_0", "past_1", "past_2"]]
    assert past.to_numpy().tolist() == [[0, 2, 4], [100, 2, 4], [0, 2, -4]]
    assert agents.loc[1, ["moods_0", "moods_1"]].tolist() == ["cross", "cross"]
    assert world.metrics["price"] == 4 + 8 + 2000


def test_they_last_through_a_checkpoint_and_a_frame(tmp_path):
    world = after(2, Diary)
    world.save(tmp_path / "diary")
    resumed = ts.World.load(tmp_path / "diary", plugin=Diary, debug=True)
    pd.testing.assert_frame_equal(ts.World(Diary, agents_from=world.agents).agents, world.agents)
    world.step(2)
    resumed.step(2)
    assert (resumed.hash, resumed.metrics) == (world.hash, world.metrics)


@pytest.mark.parametrize(
    ("column", "value", "sentence"),
    [("node", 0.5, "whole numbers"), ("node", 2**53, "below 2"), ("moods_1", 2, "2 choices")],
)
def test_a_file_cannot_give_what_a_field_would_clip(column, value, sentence):
    with pytest.raises(ts.InputError, match=f"line 2.*{sentence}"):
        ts.World(Diary, agents_from=pd.DataFrame({"kind": ["keeper"], column: [value]}))


MARKET = """
import random
import tileswarm as ts

class Market(ts.Model):
    space = ts.Torus(30)
    ties = ts.Links("ring", degree=2)

    class Trader(ts.Agent):
        count = 40
        cash, goods = ts.Field(100, type=int), ts.Field(5, type=int)
        bids, seen = ts.Field([0.0, 0.0]), ts.Field()

        def step(self, p):
            self.bids = [random.random(), self.bids[0]]
            self.seen = sum(other.cash for other in self.linked(p.ties))
            self.wander(2)

    def after_tick(self):
        ranked = sorted(self.everyone(), key=lambda it: (it.bids[0], it.id))
        for seller, buyer in zip(ranked[:5], reversed(ranked)):
            seller.goods -= 1
            buyer.goods += 1
            buyer.cash -= 7
            self.agent(seller.id).cash += 7
            seller.bids[1] = seller.cash
        if self.tick == 3:
            gone = ranked[9]
            gone.die()
            self.place(self.Trader, gone.position, cash=gone.cash, goods=0)
            max(self.everyone(), key=lambda it: it.id).goods = gone.goods
"""


@BOTH_MODES
def test_a_market_clears_in_after_tick(tmp_path, debug):
    world = after(5, write_model(tmp_path, MARKET), arity=3, debug=debug)
    before, graph = world.agents.set_index("id"), world.graph("ties")
    assert (len(before), before.index.max(), graph.size()) == (40, 40, 38)
    assert (before.cash.sum(), before.goods.sum()) == (4000, 200)
    assert ((before.cash - 100) == -7 * (before.goods - 5)).all()
    assert (before.bids_1 == before.cash).sum() == 5
    world.step()
    assert world.agents.seen.tolist() == [before.cash[list(graph[i])].sum() for i in before.index]


@pytest.mark.skipif(not shutil.which("mpirun"), reason="needs MPI")
def test_a_market_has_one_hash_on_several_ranks(tmp_path):
    model = write_model(tmp_path, MARKET)
    words = "run", "--plugin", model, "--set", "arity=3", "--ticks", 5, "--threads", 1
    assert result(*words, launcher=mpirun(2))["hash"] == after(5, model, arity=3).hash


@BOTH_MODES
def test_place_takes_fields(debug):
    class Town(ts.Model):
        class House(ts.Agent):
            rooms, age, rents = ts.Field(1, type=int), ts.Field(), ts.Field([0.0] * 2)

            def setup(self, p):
                self.rooms, self.age = 2, 30

        def populate(self):
            self.place(self.House, (1, 2), rooms=5, rents=(7, 8), velocity=(0, 1))
            self.place(self.House, (3, 4))

    agents = ts.World(Town, debug=debug).agents[["x", "vy", "rooms", "age", "rents_1"]]
    assert agents.to_numpy().tolist() == [[1, 1, 5, 30, 8], [3, 0, 2, 30, 0]]


def test_without_space_place_gives_the_agent():
    class Firms(ts.Model):
        space, owns = None, ts.Links(directed=True)

        class Firm(ts.Agent):
            count = 2
            power = ts.Field(1)

        def after_tick(self):
            if self.tick == 1:
                parts = self.everyone()
                whole = self.place(self.Firm, power=random.randint(3, 3))
                for part in parts:
                    whole.link(self.owns, part)
                    whole.power += part.power

    world = after(1, Firms)
    assert world.agents.power.tolist() == [1, 1, 5]
    assert world.links["owns"].to_numpy().tolist() == [[2, 0], [2, 1]]
