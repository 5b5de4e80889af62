import tileswarm as ts


class Household(ts.Agent):
    solid, happy = True, ts.Field(False)

    def look(self, p):
        others = self.count_around(1)
        self.happy = self.count_around(1, self.kind) / max(1, others) >= p.homophily

    def relocate(self, p):
        if not self.happy:
            self.jump()


class Segregation(ts.Model):
    """Schelling's households move to an empty cell when too few neighbours are like them."""

    size = ts.Param(20, min=3)
    density = ts.Param(0.8, max=0.99)
    minority = ts.Param(0.5, max=1)
    homophily = ts.Param(0.4, max=1, live=True, help="The share of like neighbours that is enough.")
    space = ts.Grid(size)
    stages = "look", "relocate"

    class Blue(Household):
        count, colour = lambda p: (1 - p.minority) * p.density * p.size**2, "blue"

    class Orange(Household):
        count, colour = lambda p: p.minority * p.density * p.size**2, "orange"

    @ts.metric
    def percent_happy(self):
        return 100 * sum(household.happy for household in self.everyone()) / self.count()
