import tileswarm as ts


class Household(ts.Agent):
    solid, count = True, lambda p: p.agents // 2
    happy = ts.Field(False)

    def step(self, p):
        self.happy = self.count_around(p.radius, self.kind) >= p.needs
        if not self.happy:
            self.jump()


class Schelling(ts.Model):
    """A mild wish for neighbours like oneself splits a town in two."""

    agents = ts.Param(8000, help="How many households there are, half in each group.")
    needs = ts.Param(8, max=24, live=True, help="The neighbours of its group that one wants.")
    radius = ts.Param(2, min=1, max=10, live=True, unit="cells", help="How far it looks.")
    size = ts.Param(100, min=1, unit="cells", help="The side of the town.")
    space = ts.Grid(size)
    ticks, pace = 20, 3

    class Blue(Household): ...

    class Orange(Household): ...

    @ts.metric
    def happy(self):
        return sum(household.happy for household in self.everyone())
