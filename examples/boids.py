import tileswarm as ts


class Boids(ts.Model):
    """Birds that flock by cohesion, alignment and separation."""

    agents = ts.Param(400, max=10_000_000, help="How many boids there are.")
    size = ts.Param(150.0, min=1, max=1e6, help="The side of the periodic box.")
    sight = ts.Param(15.0, max=1000, live=True, help="How far a boid sees its neighbours.")
    speed = ts.Param(1.0, max=10, live=True, help="How far a boid flies in a tick.")
    cohesion = ts.Param(0.03, max=1, live=True, help="The pull towards the neighbours.")
    alignment = ts.Param(0.05, max=1, live=True, help="The weight of their headings.")
    separation = ts.Param(0.015, max=10, live=True, help="The push away from close ones.")
    personal_space = ts.Param(1.0, max=100, live=True, help="How near is too close.")
    space = ts.Torus(size)
    ticks = 100

    class Boid(ts.Agent):
        count = "agents"
        glyph = "bird"

        def setup(self, p):
            self.velocity = self.random_direction()

        def step(self, p):
            flock = self.flock(p.sight, close=p.personal_space)
            steer = flock.offset * p.cohesion + flock.velocity * p.alignment
            steer -= flock.close_offset * p.separation
            self.velocity = (steer / max(flock.count, 1) + self.velocity).unit()
            self.move(self.velocity * p.speed)

    @ts.metric
    def order(self):
        """1 if all fly the same way, and near 0 if each flies its own."""
        return sum(boid.velocity for boid in self.everyone()).length / max(self.count(), 1)
