import random

import tileswarm as ts


def accord(a, b):
    return 1 - abs(a.stance - b.stance)


def joint_power(a, b):
    return 1.2 * (a.power + b.power) * accord(a, b)


def match(peers):
    """Goes through all pairs. Two drop what they have for a pact that is better for both."""
    pacts = {}
    for i, a in enumerate(peers):
        for j in range(i + 1, len(peers)):
            power = joint_power(a, peers[j])
            held = [pacts[k][2] for k in (i, j) if k in pacts]
            if power > max([a.power + peers[j].power, *held]):
                for k, end in (i, 1), (j, 0):
                    if k in pacts:
                        pacts.pop(pacts[k][end], None)
                pacts[i] = pacts[j] = i, j, power
    return {(i, j): power for i, j, power in pacts.values()}


class Alliances(ts.Model):
    """Parties ally where both gain power by it. An alliance is a party, and may ally in turn."""

    parties, mean, spread = ts.Param(50, max=2000), ts.Param(0.5, max=1), ts.Param(0.1)
    membership = ts.Links(directed=True)
    space, ticks, pace = None, 6, 1

    class Party(ts.Agent):
        count, power, stance = "parties", ts.Field(), ts.Field()
        level, alliance = ts.Field(0, type=int, shows="colour"), ts.Field(-1, type=int)

        def setup(self, p):
            self.power = min(max(random.gauss(p.mean, p.spread), 0), 1)
            self.stance = min(max(random.gauss(p.mean, p.spread), 0), 1)

    def after_tick(self):
        for level in range(self.tick):
            peers = [party for party in self.everyone() if party.level == level]
            for (i, j), power in match(peers).items():
                self.unite(peers[i], peers[j], power)

    def unite(self, a, b, power):
        joined = [party.alliance for party in (a, b) if party.alliance >= 0]
        union = self.agent(random.choice(joined)) if joined else self.place(self.Party)
        union.level, union.power, union.stance = a.level + 1, power, accord(a, b)
        for party in a, b:
            if party.alliance < 0:
                party.alliance = union.id
                party.link(self.membership, union)

    @ts.metric
    def members(self):
        return sum(party.alliance >= 0 for party in self.everyone())

    @ts.metric
    def greatest_power(self):
        return max(party.power for party in self.everyone())
