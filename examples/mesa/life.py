import tileswarm as ts

AROUND = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y]


class Life(ts.Model):
    """Conway's Game of Life. Its cells never move, so they are patches."""

    size = ts.Param(50, min=3)
    density = ts.Param(0.2, max=1, help="The share of the cells that start alive.")
    life = ts.Patch(max=1, colour="white")
    space = ts.Grid(size, torus=True)

    def setup_patch(self, patch):
        patch.life = self.random() < self.density

    def step_patch(self, patch):
        living = sum(patch.at(x, y).life for x, y in AROUND)
        patch.life = living == 3 or (patch.life == 1 and living == 2)

    @ts.metric
    def alive(self):
        return self.total(self.life)
