"""Outside code steers agents tick by tick, here as an environment of Gymnasium."""

import gymnasium as gym
import numpy as np

import tileswarm as ts

DISTRICTS, SIZE, DOSES, DAYS = 4, 40, 12, 60


class Town(ts.Model):
    """An illness spreads among people who wander about."""

    space = ts.Box(SIZE)

    class Person(ts.Agent):
        count = 800
        state = ts.Field("well", choices=["well", "ill", "immune"], shows="colour")

        def setup(self, p):
            if self.id < 3:
                self.state = "ill"

        def step(self, p):
            if self.state == "well":
                contacts = sum(other.state == "ill" for other in self.near(1.5))
                if self.random() < 1 - 0.85**contacts:
                    self.state = "ill"
            elif self.state == "ill" and self.random() < 0.1:
                self.state = "immune"
            self.wander(0.5)

    @ts.metric
    def ill(self):
        return sum(person.state == "ill" for person in self.everyone())


class Vaccination(gym.Env):
    """Each day, choose the district that gets the doses. Every day of illness costs 1."""

    def __init__(self):
        self.action_space = gym.spaces.Discrete(DISTRICTS)
        # How many are well and how many are ill in each district, as shares of the town.
        self.observation_space = gym.spaces.Box(0, 1, (2, DISTRICTS), np.float32)
        self.world = None

    def observe(self):
        people = self.people = self.world.agents
        people["district"] = (people.x * DISTRICTS // SIZE).astype(int)
        groups = (people.district[people.state == state] for state in ("well", "ill"))
        counts = [np.bincount(group, minlength=DISTRICTS) for group in groups]
        return np.array(counts, np.float32) / len(people)

    def reset(self, *, seed=None, options=None):
        super().reset(seed=seed)
        self.close()
        self.world = ts.World(Town, seed=self.np_random.integers(2**32), threads=1)
        return self.observe(), {}

    def step(self, action):
        people = self.people
        chosen = people[(people.state == "well") & (people.district == action)].head(DOSES)
        self.world.set_agents(chosen[["id"]].assign(state="immune"))
        self.world.step()
        ill = self.world.metrics["ill"]
        return self.observe(), -ill, ill == 0, self.world.tick >= DAYS, {}

    def close(self):
        if self.world:
            self.world.close()


def play(policy, seed):
    """The days of illness in one episode."""
    with Vaccination() as env:
        (seen, _), total, over = env.reset(seed=seed), 0, False
        while not over:
            seen, reward, ended, cut_off, _ = env.step(policy(seen))
            total, over = total - reward, ended or cut_off
    return total


def where_it_spreads(seen):
    return np.argmax(seen[0] * seen[1])


def always_the_first(seen):
    return 0


if __name__ == "__main__":
    for policy in where_it_spreads, always_the_first:
        days = np.mean([play(policy, seed) for seed in range(10)])
        print(f"{policy.__name__}: {days:.0f} days of illness")
