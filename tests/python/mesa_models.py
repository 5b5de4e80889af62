"""The three benchmark models in Mesa, at their large sizes, for tests/python/bench.py."""

import numpy as np
from mesa import Model
from mesa.discrete_space import CellAgent, OrthogonalMooreGrid
from mesa.experimental.continuous_space import ContinuousSpace, ContinuousSpaceAgent


class Boid(ContinuousSpaceAgent):
    def step(self):
        others, distances = self.get_neighbors_in_radius(15)
        if others:
            offsets = self.space.calculate_difference_vector(self.position, agents=others)
            steer = 0.03 * offsets.sum(0) - 0.015 * offsets[distances < 1].sum(0)
            steer += 0.05 * np.array([other.heading for other in others]).sum(0)
            self.heading = self.heading + steer / len(others)
            self.heading /= np.linalg.norm(self.heading)
        self.position += self.heading


class Boids(Model):
    def __init__(self, seed):
        super().__init__(rng=seed)
        space = ContinuousSpace([[0, 150]] * 2, torus=True, random=self.random, n_agents=400)
        for angle in self.rng.uniform(0, 2 * np.pi, 400):
            boid = Boid(space, self)
            boid.position = self.rng.uniform(0, 150, 2)
            boid.heading = np.array([np.cos(angle), np.sin(angle)])

    def step(self):
        self.agents.shuffle_do("step")


class Household(CellAgent):
    def step(self):
        around = self.cell.get_neighborhood(radius=2).agents
        self.happy = sum(other.group == self.group for other in around) >= 8
        if not self.happy:
            self.cell = self.model.grid.select_random_empty_cell()


class Schelling(Model):
    def __init__(self, seed):
        super().__init__(rng=seed)
        self.grid = OrthogonalMooreGrid((100, 100), capacity=1, random=self.random)
        for number, cell in enumerate(self.random.sample(self.grid.all_cells.cells, 8000)):
            household = Household(self)
            household.group, household.cell = number % 2, cell

    def step(self):
        self.agents.shuffle_do("step")

    @property
    def metrics(self):
        return {"happy": sum(household.happy for household in self.agents)}


class Animal(CellAgent):
    def __init__(self, model, cell, energy):
        super().__init__(model)
        self.cell, self.energy = cell, energy

    def step(self):
        self.cell = self.cell.neighborhood.select_random_cell()
        self.energy += self.gain * self.eat() - 1
        if self.energy < self.least:
            self.remove()
        elif self.random.random() < self.breeding:
            self.energy /= 2
            type(self)(self.model, self.cell, self.energy)


class Sheep(Animal):
    gain, least, breeding = 5, 1, 0.4

    def eat(self):
        fed = self.model.grass[self.cell.coordinate] >= 10
        if fed:
            self.model.grass[self.cell.coordinate] = 0
        return bool(fed)


class Wolf(Animal):
    gain, least, breeding = 13, 0, 0.2

    def eat(self):
        prey = [other for other in self.cell.agents if isinstance(other, Sheep)]
        if prey:
            self.random.choice(prey).remove()
        return bool(prey)


class WolfSheep(Model):
    def __init__(self, seed):
        super().__init__(rng=seed)
        cells = OrthogonalMooreGrid((100, 100), random=self.random).all_cells
        growing = self.rng.integers(0, 10, (100, 100))
        self.grass = np.where(self.rng.random((100, 100)) < 0.5, 10, growing)
        for kind, count in (Sheep, 1000), (Wolf, 500):
            for _ in range(count):
                kind(self, cells.select_random_cell(), self.random.randint(1, 2 * kind.gain))

    def step(self):
        self.agents_by_type[Sheep].shuffle_do("step")
        self.agents_by_type[Wolf].shuffle_do("step")
        self.grass += 1

    @property
    def metrics(self):
        return {"sheep": len(self.agents_by_type[Sheep])}
