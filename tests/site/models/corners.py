"""What the examples leave out, of all that depends on the size of an address."""

import math

import numpy as np

import tileswarm as ts

NESTED = [[1, 2], [3, 4, 5], []]
WEIGHTS = np.linspace(0.5, 2, 600).reshape(3, 200)
WORTH = {"oats": 1.5, "rye": 2.25, "wheat": 4.0}


class Corners(ts.Model):
    """</script><img src=x onerror="document.title=1">"""

    walkers = ts.Param(30)
    factor = ts.Param(3, live=True)
    row = ts.Param(1)
    turning = ts.Param(True, live=True)
    crop = ts.Param("rye", choices=list(WORTH))
    TRIALS = ({"crop": "wheat"}, {"row": 3}, {"factor": 10**9}, {"walkers": 1})

    space = ts.Torus(20.0)
    scent = ts.Patch(diffusion=0.1, neighbours=8)
    moss = ts.Patch(1.0, decay=0.01)
    past = ts.Field([0.0] * 20)
    rounds = ts.Field([1] * 20, type=int)

    def check(self):
        if self.walkers < 2:
            raise ValueError(f"{self.walkers} is too few")

    class Idler(ts.Agent):
        count = 3

        def received(self, p, message):
            self.velocity = ts.Vec(message.value, message.sender.id)

    class Walker(ts.Agent):
        count = "walkers"
        purse = ts.Field([1.0, 2.0, 3.0])
        code = ts.Field(1, type=int)

        def step(self, p):
            self.code = self.code * p.factor * p.factor * p.factor % 1_000_003 + sum(NESTED[p.row])
            near = {other.id: other.distance for other in self.near(3)}
            many = sorted([i * self.code % 97 for i in range(2000)])
            self.purse[p.tick % 3] += WEIGHTS[p.row, many[1500]] * WORTH[p.crop] + len(near)
            angle = math.fmod(self.purse[0], 6) if p.turning else round(self.purse[1], 2)
            self.move(ts.Vec.at_angle(angle, 0.5))
            self.add(p.scent, self.code / 7)
            self.send(self.id % 3, angle)

    def step_patch(self, patch):
        patch.moss += patch.at(1, -1).scent * 0.001

    def after_tick(self):
        self.past[self.tick % 20] = self.total(self.moss)
        self.rounds[self.tick % 20] += self.tick

    @ts.metric
    def remembered(self):
        return sum(self.past) + sum(self.rounds)

    def outcome(self):
        return "It is late" if self.tick > 10 else None
