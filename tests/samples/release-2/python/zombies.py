import random

import tileswarm as ts


class Zombies(ts.Model):
    """Zombies hunt humans through a town. Change a rule, save the file, and watch.

    ## Things to try

    - Make humans run towards each other when no zombie is in sight.
    - Let a bitten human turn only after 50 ticks: it needs a field, or a third kind.
    - Give zombies `walls=False` in `nearest`, so that they hear through walls.
    """

    humans = ts.Param(400, max=5000, help="How many humans there are at the start.")
    zombies = ts.Param(5, max=5000, help="How many zombies there are at the start.")
    sight = ts.Param(8.0, max=30, live=True, help="How far everyone sees.")
    human_speed = ts.Param(0.4, max=2, live=True, help="How far a human runs in a tick.")
    zombie_speed = ts.Param(0.25, max=2, live=True, help="How far a zombie shuffles in a tick.")
    defence = ts.Param(0.1, max=1, live=True, help="The chance that a human wins a fight.")
    space = ts.Map("city")
    ticks = 3000

    class Human(ts.Agent):
        count, colour, glyph, mark = "humans", "blue", "human", "H"

        def step(self, p):
            threats = self.near(p.sight, p.Zombie)
            if threats:
                self.doing("fleeing")
                away = sum(-zombie.offset.unit() for zombie in threats)
                self.go(away.rotate(random.gauss(0, 0.3)), p.human_speed)
            else:
                self.doing("strolling")
                self.turn(random.gauss(0, 0.2))
                self.forward(p.human_speed / 4)

        def claimed(self, p, value):
            """A zombie has got hold of this human. The result goes to its `won`."""
            fights_back = self.random() < p.defence
            if not fights_back:
                self.become(p.Zombie)
            return fights_back

    class Zombie(ts.Agent):
        count, colour, glyph, mark = "zombies", "green", "zombie", "Z"

        def step(self, p):
            prey = self.nearest(p.sight, p.Human)
            if prey is None:
                self.doing("shambling")
                self.turn(random.gauss(0, 0.3))
                self.forward(p.zombie_speed / 2)
                return
            self.doing("chasing a human")
            self.go(prey.offset, p.zombie_speed)
            if prey.distance < 0.8:
                self.claim(prey)

        def won(self, p, result):
            if result:
                self.die()

    def outcome(self):
        if self.count(self.Human) == 0:
            return "The zombies win"
        if self.count(self.Zombie) == 0:
            return "The humans win"
