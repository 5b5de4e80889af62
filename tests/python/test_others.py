"""A rule uses other agents as Python would: their methods, and itself among them."""

from collections import Counter

import numpy as np
import pytest

import tileswarm as ts

BOTH_MODES = pytest.mark.parametrize("debug", [False, True])

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def after(ticks, model, **settings):
    world = ts.World(model, threads=1, **settings)
    world.step(ticks)
    return world


class Animal(ts.Agent):
    size, found = ts.Field(), ts.Field()
    legs = 4

    def threat(self, times=1):
        return self.size * times

    @property
    def double(self):
        return 2 * self.size

    @double.setter
    def double(self, value):
        self.size = value / 2


class Zoo(ts.Model):
    space = ts.Torus(10)

    class Hen(Animal):
        legs = 2

        def step(self, p):
            others = self.near(4)
            self.found = sum(it.threat(times=10) + it.legs + it.double for it in others)
            self.nearest(4, p.Fox).double = 8

    class Fox(Animal):
        def threat(self, times=1):
            return 100 + super().threat(times)

    def populate(self):
        self.place(self.Hen, (1, 1), size=1)
        self.place(self.Hen, (2, 1), size=2)
        self.place(self.Fox, (3, 1), size=3)


@BOTH_MODES
def test_a_neighbour_has_the_methods_of_its_own_kind(debug):
    agents = after(1, Zoo, debug=debug).agents
    fox = 130 + 4 + 6
    assert agents.found.tolist() == [fox + 20 + 2 + 4, fox + 10 + 2 + 2, 0]
    assert agents["size"].tolist() == [1, 2, 4]


class Copying(ts.Model):
    space = ts.Torus(10)

    class Player(ts.Agent):
        score, best, way, wins, at = (ts.Field() for _ in range(5))
        traits = ts.Field([0, 0], type=int)

        def step(self, p):
            self.traits[0] = self.id % 2
            best = max([self, *self.near(1.5)], key=lambda it: it.score)
            self.best, self.way = best.id, best.offset.x
            assert (self.nearest(0) or p.agent(1)).score == 5
            self.at = self.nearest(3).position.x
            if best is self:
                best.wins += 1
                best.traits[1] += 5
                assert (self.wins, best.traits) == (1, [self.id % 2, 5])

    def populate(self):
        for x, score in (0.5, 1), (9.5, 5), (3, 2):
            self.place(self.Player, (x, 5), score=score)

    @ts.metric
    def cultures(self):
        return len({tuple(it.traits) for it in self.everyone()})

    @ts.metric
    def commonest(self):
        ((leader, votes),) = Counter(it.best for it in self.everyone()).most_common(1)
        return 10 * leader + votes


@BOTH_MODES
def test_an_agent_among_its_neighbours(debug):
    world = after(1, Copying, debug=debug)
    found = world.agents[["best", "way", "wins", "at"]].to_numpy().T.tolist()
    assert found == [[1, 1, 2], [-1, 0, 0], [0, 1, 1], [9.5, 0.5, 0.5]]
    assert (world.metrics["cultures"], world.metrics["commonest"]) == (3, 12)


def test_an_old_scenario_keeps_positions_beyond_the_edge():
    with pytest.warns(UserWarning, match="position outside the world"):
        world = ts.World({"version": 2, "model": "Copying"}, plugin=Copying)
        world.step()
    assert world.agents["at"].tolist() == [-0.5, 10.5, 0.5]


def grazing(**options):
    class Grazing(ts.Model):
        space, grass = ts.Grid(9, **options), ts.Patch(1)

        class Cow(ts.Agent):
            def step(self, p):
                self.move((1, 0))
                self.take(p.grass)

        def populate(self):
            self.place(self.Cow, (2.5, 2.5))

    return Grazing


def eaten(model, **settings):
    return np.argwhere(after(1, model, **settings).patches["grass"] == 0).tolist()


@BOTH_MODES
def test_a_model_says_when_its_moves_are_made(debug):
    assert eaten(grazing(moves="now"), debug=debug) == [[2, 3]]
    assert eaten(grazing(moves="later"), debug=debug) == [[2, 2]]
    with pytest.warns(UserWarning, match='test_others.py:.*is leaving.*moves="now"'):
        assert eaten(grazing(), debug=debug) == [[2, 2]]
    with pytest.warns(UserWarning, match="under synchronous update"):
        assert eaten(grazing(moves="now"), update="synchronous", debug=debug) == [[2, 2]]


def test_a_map_has_a_capacity_too():
    class Hall(ts.Model):
        space = ts.Map(grid=True, capacity=2)

        class Guest(ts.Agent):
            count = 120

            def step(self, p):
                self.move((-1, 0))

    walls = np.zeros((20, 20), bool)
    walls[:, 3] = True
    with pytest.warns(UserWarning, match="sealed off"):
        cells = after(30, Hall, map=walls).agents.groupby(["x", "y"]).size()
    assert (cells.sum(), cells.max()) == (120, 2)
    assert 3.5 not in cells.index.levels[0]


@pytest.mark.parametrize("arity", [1, 2])
def test_diffusion_to_eight_is_that_of_netlogo(arity):
    class Ink(ts.Model):
        space, ink = ts.Grid(6), ts.Patch(diffusion=0.5, neighbours=8)

        def setup_patch(self, patch):
            patch.ink = 16 * (patch.column == patch.row and patch.row in (0, 3))

    expected = np.zeros((6, 6))
    expected[:2, :2] = expected[2:5, 2:5] = 1
    expected[0, 0], expected[3, 3] = 13, 8  # at the edge the shares of missing neighbours stay
    assert (after(1, Ink, arity=arity).patches["ink"] == expected).all()


def test_nothing_diffuses_between_walls_that_meet_at_a_corner():
    class Ink(ts.Model):
        space, ink = ts.Map(), ts.Patch(diffusion=1, neighbours=8)

        def setup_patch(self, patch):
            patch.ink = patch.column > patch.row

    with pytest.warns(UserWarning, match="sealed off"):
        ink = after(9, Ink, map=np.eye(20)).patches["ink"]
    assert (np.tril(ink).sum(), ink[0, 1], ink.sum()) == (0, 1, 190)


SHOP = {
    "floor": "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))",
    "areas": [
        {"name": "till", "role": "zone", "shape": "POLYGON ((2 2, 6 2, 6 4, 2 4, 2 2))", "fee": 3},
        {"name": "aisle", "role": "zone", "shape": "POLYGON ((9 2, 12 2, 12 8, 9 8, 9 2))"},
    ],
}


@BOTH_MODES
def test_rules_read_a_maps_areas(debug):
    class Shop(ts.Model):
        space = ts.Map()

        class Buyer(ts.Agent):
            paid, way = ts.Field(), ts.Field()

            def setup(self, p):
                here = [area for area in p.areas("zone") if area.contains(self.position)]
                self.paid = here[0].get("fee", -1) * here[0].size
                self.way = (p.area("aisle").centre - p.area("till").centre).x

        def populate(self):
            for area in self.areas():
                self.place(self.Buyer, area.random_point())

    agents = ts.World(Shop, map=SHOP, debug=debug).agents
    assert [*agents.paid, agents.way[0]] == pytest.approx([24, -18, 6.5])
    with pytest.raises(ts.ModelError, match=r'test_others.py:\d+: the map has no area "aisle"'):
        ts.World(Shop, map=SHOP | {"areas": SHOP["areas"][:1]}, debug=debug)
