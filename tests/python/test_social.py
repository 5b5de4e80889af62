"""Agents that change, message and know each other, compiled and in the debug mode."""

import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import EXAMPLES

import tileswarm as ts

BOTH_MODES = pytest.mark.parametrize("debug", [False, True])

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def after(ticks, model, **settings):
    world = ts.World(model, **settings)
    world.step(ticks)
    return world


class Gifts(ts.Model):
    space = ts.Torus(20)

    class Giver(ts.Agent):
        count = 30
        coins, debt = ts.Field(8), ts.Field(ts.Vec())

        def pay(self, other, amount):
            self.coins -= amount
            other.coins += amount

        def step(self, p):
            for other in self.near(3):
                self.pay(other, random.randrange(3))
                other.pay(self, 1)
            if stranger := self.anyone():
                stranger.debt -= ts.Vec(1, 2)
                self.debt += ts.Vec(1, 2)
            self.wander(1)


@pytest.mark.parametrize("update", ["synchronous", "shuffled"])
@pytest.mark.parametrize("arity", [1, 3])
def test_gifts_keep_their_sum_and_give_one_hash(arity, update):
    world = after(8, Gifts, arity=arity, update=update, threads=2)
    agents = world.agents
    assert list(agents[["coins", "debt_x", "debt_y"]].sum()) == [240, 0, 0]
    assert min(agents.coins.nunique(), agents.debt_y.nunique()) > 3
    assert world.hash == after(8, Gifts, arity=arity, update=update, debug=True).hash


@BOTH_MODES
def test_each_way_to_change_another(debug):
    class Ruler(ts.Model):
        space = None

        class Subject(ts.Agent):
            count = 5
            a, mood = ts.Field(12), ts.Field("calm", choices=["calm", "cross"])

            @property
            def double(self):
                return 2 * self.a

            def step(self, p):
                if self.id == 0:
                    p.agent(1).a *= 3
                    p.agent(2).a /= 4
                    p.agent(2).mood = "cross"
                    p.agent(3).a = p.agent(4).double
                    p.agent(4).die()
                    assert p.agent(9) is None
                    assert p.agent(0) == self
                    assert p.agent(1) != self

    agents = after(1, Ruler, debug=debug).agents
    assert list(agents.columns) == ["id", "kind", "a", "mood"]
    assert list(agents.a) == [12, 36, 3, 24]
    assert list(agents.mood) == ["calm", "calm", "cross", "calm"]


@BOTH_MODES
def test_messages_come_in_order_of_sender_and_return_from_the_dead(debug):
    class Post(ts.Model):
        space = None

        class Writer(ts.Agent):
            count = 5
            log = ts.Field()

            def step(self, p):
                if self.id == 4:
                    self.die()
                elif self.id > 0:
                    self.send(4 if self.id == 3 else 0, 7, self.id)

            def received(self, p, message):
                assert (message.value, message.values[1]) == (7, message.sender.id)
                digit = message.target.id if message.returned else message.sender.id
                self.log = 10 * self.log + digit

    assert list(after(1, Post, debug=debug, arity=2).agents.log) == [12, 0, 0, 4]


class Flu(ts.Model):
    people = ts.Param(40)
    space = None
    friends = ts.Links()
    home = ts.Groups()

    class Person(ts.Agent):
        count = "people"
        ill = ts.Field(False)
        known, at_home, ill_at_home = ts.Field(), ts.Field(), ts.Field()

        def setup(self, p):
            self.ill = self.id == 0
            self.join(p.home, self.id // 4)

        def step(self, p):
            if p.tick == 0:
                self.link(p.friends, self.anyone())
            self.known = sum(other.id for other in self.linked(p.friends) + self.members(p.home))
            self.at_home = self.group_size(p.home)
            self.ill_at_home = self.group_sum(p.home, "ill")
            if self.ill:
                for other in self.linked(p.friends) + self.members(p.home):
                    if self.random() < 0.5:
                        other.ill = True

    @ts.metric
    def ends(self):
        return sum(len(person.linked(self.friends)) for person in self.everyone())


def test_rules_see_the_links_and_groups_that_the_world_lists(tmp_path):
    world = after(4, Flu, people=42, arity=2)
    ill = world.agents.ill.groupby(np.arange(42) // 4).transform("sum")
    world.save(tmp_path / "flu")
    world.step()
    agents, graph = world.agents, world.graph("friends")
    assert list(world.groups["home"].group) == [i // 4 for i in range(42)]
    housemates = agents.id.groupby(agents.id // 4).transform("sum") - agents.id
    assert list(agents.known - housemates) == [sum(graph[i]) for i in range(42)]
    assert list(agents.at_home) == [4] * 40 + [2] * 2
    assert list(agents.ill_at_home) == list(ill)
    assert ill.sum() > 4
    assert world.metrics["ends"] == 2 * len(world.links["friends"]) == 2 * graph.size() > 60

    resumed = ts.World.load(tmp_path / "flu", plugin=Flu, debug=True)
    resumed.step()
    assert resumed.hash == world.hash


@BOTH_MODES
def test_directed_links_with_values(debug):
    class Loans(ts.Model):
        space = None
        owes = ts.Links(directed=True, values=["amount", "rate"])

        class Bank(ts.Agent):
            count = 4
            due = ts.Field()

            def setup(self, p):
                self.link(p.owes, 0, 10 * self.id, 0.5)

            def step(self, p):
                debtors = self.linked_from(p.owes)
                self.due = sum(it.link_value(p.owes, self, "amount") for it in debtors)
                assert self.link_value(p.owes, 3, "rate") is None
                if self.id == 2:
                    self.unlink(p.owes, 0)

    world = after(1, Loans, debug=debug)
    assert list(world.agents.due) == [60, 0, 0, 0]
    expected = {"source": [1, 3], "target": [0, 0], "amount": [10, 30], "rate": [0.5, 0.5]}
    assert world.links["owes"].to_dict("list") == expected


def test_links_come_from_a_graph_a_frame_or_a_file(tmp_path):
    graph = nx.petersen_graph()
    frame = nx.to_pandas_edgelist(graph)
    frame.to_csv(tmp_path / "links.csv", index=False)
    for given in graph, frame, tmp_path / "links.csv":
        found = ts.World(Flu, friends_from=given).graph("friends")
        assert (len(found), sorted(found.edges)) == (40, sorted(graph.edges))
    with pytest.raises(ts.InputError, match="row 3: there is no agent with id 40"):
        ts.World(Flu, friends_from=pd.DataFrame({"source": [0, 1], "target": [1, 40]}))
    with pytest.raises(ts.InputError, match="convert_node_labels_to_integers"):
        ts.World(Flu, friends_from=nx.path_graph("abc"))


@pytest.mark.parametrize(
    ("network", "clustering", "widest"),
    [
        ("ring", (0.59, 0.61), (6, 6)),
        ("small-world", (0.35, 0.55), (7, 12)),
        ("random", (0, 0.04), (11, 22)),
        ("preferential", (0, 0.12), (30, 200)),
    ],
)
def test_a_network_has_its_shape(network, clustering, widest):
    class Net(ts.Model):
        k = ts.Param(2)
        space, ties = None, ts.Links(network, degree=k)

        class Node(ts.Agent):
            count = 400

    graph = ts.World(Net, k=6).graph("ties")
    assert graph.size() == pytest.approx(1200, rel=0.06)
    assert clustering[0] <= nx.average_clustering(graph) <= clustering[1]
    assert widest[0] <= max(degree for _, degree in graph.degree) <= widest[1]


@BOTH_MODES
def test_exclusive_claims_keep_the_mass_of_those_who_eat_each_other(debug):
    class Pond(ts.Model):
        space = ts.Torus(10)

        class Fish(ts.Agent):
            count = 20
            mass = ts.Field(1)

            def step(self, p):
                for other in self.near(8):
                    self.claim(other, exclusive=True)

            def claimed(self, p, value):
                self.die()
                return self.mass

            def won(self, p, result):
                self.mass += result

    assert list(after(2, Pond, debug=debug, arity=2).agents.mass) == [4] * 5


class Rooms(ts.Model):
    number = ts.Patch()
    space = ts.Grid(8, torus=True, capacity=2)

    class Guest(ts.Agent):
        count = 100
        hops = ts.Field()

        def step(self, p):
            for cell in self.cells(2):
                assert cell.number == cell.position.x + 10 * cell.position.y
            if free := self.cells(2, free=True):
                goal = random.choice(free)
                assert len(goal.agents()) < 2
                self.move_to(goal)
                self.hops += self.position == goal.position

    def setup_patch(self, patch):
        patch.number = patch.position.x + 10 * patch.position.y


@pytest.mark.parametrize("arity", [1, 2])
def test_cells_keep_to_their_capacity(arity):
    world = after(3, Rooms, arity=arity)
    assert world.agents.groupby(["x", "y"]).size().max() == 2
    assert arity > 1 or (world.agents.hops == 3).all()
    assert world.hash == after(3, Rooms, arity=arity, debug=True).hash


def test_a_released_model_may_use_the_new_names_for_its_own_things():
    class Club(ts.Model):
        class Member(ts.Agent):
            count = 2
            group, members, cells = ts.Field(3), ts.Field(), ts.Field()

            def received(self):
                return 1

            def step(self, p):
                self.members = self.nearest(200).group + self.received()

    assert list(after(1, Club).agents.members) == [4, 4]


def test_wealth_has_the_gini_of_mesa():
    """Mesa 3.3.1 gives 0.652 over 100 seeds, which differ by 0.033."""
    runs = ts.sweep(EXAMPLES / "wealth.py", runs=100)
    assert runs.gini.mean() == pytest.approx(0.652, abs=0.014)
    assert runs.gini.std() == pytest.approx(0.033, abs=0.01)
    assert after(100, EXAMPLES / "wealth.py", arity=3).agents.wealth.sum() == 100


def test_the_network_epidemic_reaches_two_thirds():
    world = after(100, EXAMPLES / "network_epidemic.py", people=30_000, history_every=0)
    assert world.metrics["ever_ill"] == pytest.approx(0.68, abs=0.03)


def test_closing_the_schools_spares_people():
    model = EXAMPLES / "households.py"
    cases = [after(200, model, schools_open=it, history_every=0) for it in (True, False)]
    assert cases[0].metrics["immune"] > 1.2 * cases[1].metrics["immune"] > 100


def test_sugarscape_trades_across_the_borders_of_tiles():
    with pytest.warns(UserWarning, match="all move there"):
        world = after(20, EXAMPLES / "sugarscape.py", arity=5)
    assert world.history.deals.sum() > 1000
    assert 0.5 < world.metrics["price"] < 2
