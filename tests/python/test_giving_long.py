"""Whatever random rules give to each other, the sum holds however the world is divided."""

import random
import shutil

import pytest
from support import mpirun, result, write_model

import tileswarm as ts
from tileswarm._model.loading import load

pytestmark = pytest.mark.filterwarnings("ignore:.*no rule sends a message")

SPACES = {
    "ts.Torus(24)": ["self.near(3)", "self.near(3, most=2) + [self]"],
    "ts.Grid(24, torus=True)": ["self.around(2)", "[self, *self.around(1), *self.linked(p.ties)]"],
    "None": ["self.linked(p.ties) + [self]"],
}
ANYWHERE = ["self.linked(p.ties)", "self.members(p.home)", "[self.anyone(), self.anyone()]"]
GIFTS = [
    "other.coins += amount; self.coins -= amount",
    "other.coins -= amount; self.coins += amount",
    "other.pay(self, amount)",
    "other.purse[amount % 2] += amount; self.purse[amount % 2] -= amount",
    "self.send(other, amount); self.coins -= amount",
    "other == self or self.claim(other, amount, exclusive=True)",
    "self.link(p.ties, other); other.coins += 1; self.coins -= 1",
]
MODEL = """
import random
import tileswarm as ts

class Giving(ts.Model):
    space, stages = {space}, ("give", "live")
    ties, home = ts.Links("random", degree=3), ts.Groups()
    estate = ts.Field(0, type=int)

    class Person(ts.Agent):
        count = 90
        coins, purse = ts.Field(20, type=int), ts.Field([3, 4], type=int)

        def setup(self, p):
            self.join(p.home, random.randrange(20))

        def pay(self, other, amount):
            self.coins -= amount
            other.coins += amount

        def give(self, p):
{rules}

        def received(self, p, message):
            self.coins += message.value

        def claimed(self, p, value):
            self.coins -= value
            return value

        def won(self, p, result):
            self.coins += result

        def live(self, p):
            if self.id % 9 == p.tick and self.id < 90:
                heir = p.agent(self.id + 1)
                if heir:
                    heir.coins += self.coins + sum(self.purse)
                    self.die()
            elif self.random() < 0.05:
                self.spawn(coins=2, purse=[0, 0])
                self.coins -= 2
            {move}

    @ts.metric
    def money(self):
        return sum(it.coins + sum(it.purse) for it in self.everyone())
"""


def random_model(folder, seed):
    dice = random.Random(seed)
    space = list(SPACES)[seed % 3]
    lines = []
    for gift in dice.sample(GIFTS, 4):
        lines += [
            f"for other in {dice.choice(SPACES[space] + ANYWHERE)}:",
            f"    if self.random() < {dice.uniform(0.2, 0.9):.2f}:",
            f"        amount = random.randint(0, {dice.randint(1, 9)})",
            f"        {gift}",
        ]
    rules = "\n".join(" " * 12 + line for line in lines)
    move = "" if space == "None" else "self.wander()"
    return write_model(folder, MODEL.format(space=space, rules=rules, move=move))


@pytest.mark.parametrize("seed", range(3))
def test_the_sum_holds_at_every_arity_and_thread_count(tmp_path, seed):
    model = load(random_model(tmp_path, seed))
    for update in "synchronous", "shuffled":
        for arity in 1, 2, 3, 4:
            hashes = set()
            for threads in 1, 3, "per-tile":
                with ts.World(model, arity=arity, update=update, threads=threads) as world:
                    world.step(6)
                    assert set(world.history.money) == {90 * 27}, (update, arity, threads)
                    assert world.agents.coins.nunique() > 9
                    hashes.add(world.hash)
            assert len(hashes) == 1


@pytest.mark.skipif(not shutil.which("mpirun"), reason="needs MPI")
@pytest.mark.parametrize(("seed", "ranks"), [(3, 2), (4, 3), (5, 2)])
def test_the_sum_holds_on_several_ranks(tmp_path, seed, ranks):
    model = random_model(tmp_path, seed)
    words = "run", "--plugin", model, "--set", "arity=3", "--ticks", 6, "--threads", 1
    found = result(*words, launcher=mpirun(ranks))
    world = ts.World(model, arity=3)
    world.step(6)
    assert (found["metrics"]["money"], found["hash"]) == (90 * 27, world.hash)
