import random

import tileswarm as ts

NEST = ts.Vec(35, 35)
PILES = ts.Vec(52, 35), ts.Vec(15, 52), ts.Vec(9, 9)


class Ants(ts.Model):
    """Ants find food, and lay a trail on the way home that leads the others to it.

    ## Things to try

    - Set `marking` to 0, and see how much longer the food lasts.
    - Raise `decay` until only the nearest pile keeps a trail.
    """

    ants = ts.Param(150, max=10_000, help="How many there are.")
    marking = ts.Param(1.0, max=5, live=True, help="The scent that a laden ant lays in a tick.")
    diffusion = ts.Param(0.2, max=1, live=True, help="The share of it that spreads in a tick.")
    decay = ts.Param(0.05, max=1, live=True, help="The share of it that is lost in a tick.")
    scent = ts.Patch(diffusion=diffusion, decay=decay, colour="green", max=2)
    food = ts.Patch(colour="yellow", max=2)
    space = ts.Box(70)
    ticks = 3000

    class Ant(ts.Agent):
        colour, glyph, radius = "orange", "arrow", 0.6
        laden = ts.Field(False)

        def step(self, p):
            home = NEST - self.position
            if self.laden:
                self.add(p.scent, p.marking)
                self.go(home, 1)
                if home.length < 2:
                    self.laden = False
                    self.velocity = -self.velocity
            elif self.sense(p.food) > 0:
                self.claim(p.food, 1)
            else:
                self.follow_scent(p, home)
                self.turn(random.uniform(-0.4, 0.4))
                self.forward(1)

        def follow_scent(self, p, home):
            """Turns to the strongest scent ahead, but never back towards the nest."""
            ways = [self.velocity.rotate(angle).unit() for angle in (0, -0.8, 0.8)]
            best = max(ways, key=lambda way: self.sense(p.scent, way))
            if self.sense(p.scent, best) > 0.03:
                self.velocity = best if best.dot(home) < 0 else -home

        def won(self, p, result):
            self.laden = True

        def hit_wall(self, p, normal):
            self.velocity = normal

    def setup_patch(self, patch):
        if any((patch.position - pile).length < 5 for pile in PILES):
            patch.food = 2

    def populate(self):
        for _ in range(self.ants):
            self.place(self.Ant, NEST)

    @ts.metric
    def food_left(self):
        """What the piles still hold."""
        return self.total(self.food)

    def outcome(self):
        if self.total(self.food) == 0:
            return "The food is gone"
