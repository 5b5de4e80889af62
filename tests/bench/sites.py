"""Whole evacuations of sparse sites, with their set-up, here and in JuPedSim.

Usage: sites.py PROGRAM FOLDER [SITE.wkt | SCENARIO.json ...]
A hall of 60 by 40 m comes first. A WKT site gets an exit at its four far ends, and 300 people at
random places. A scenario must have a WKT floor, exits as areas, and agents_from with x and y.

Both programs start the same people at the same places, and send each to the exit that is nearest
on foot. Times are CPU seconds on one thread. Ours is the whole process. JuPedSim's leaves out
Python's start, the choice of exits, and the wait for those who are stuck.
"""

import csv
import json
import math
import random
import resource
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import jupedsim as jps
import shapely

PEOPLE = 300
STUCK_AFTER = 120  # seconds in which nobody leaves
ROUNDS, SHORT_RUN = 3, 1.5  # a run of under so many seconds is repeated, and the best one counts
LONG_RUN = 10  # seconds, after which JuPedSim is stopped once it has taken ENOUGH times ours
ENOUGH = {0.05: 4, 0.01: 10}  # by its time step: ours, and its own default


class Run(NamedTuple):
    seconds: float
    result: str
    stopped: bool = False


def hall():
    doors = [(x, y) for x in (9, 29, 49) for y in (-2, 40)]
    boxes = [shapely.box(x, y, x + 2, y + 2) for x, y in doors]
    exits = [shapely.box(x, y + 1.5 * (y > 0), x + 2, y + 0.5 + 1.5 * (y > 0)) for x, y in doors]
    return shapely.union_all([shapely.box(0, 0, 60, 40), *boxes]), exits


def largest(shape):
    while hasattr(shape, "geoms"):
        shape = max(shape.geoms, key=lambda part: part.area)
    return shape


def site(path):
    floor = largest(shapely.from_wkt(path.read_text(encoding="utf-8")))
    inner = floor.buffer(-1.5)
    if inner.is_empty:
        sys.exit(f"{path} has no room for exits: its largest polygon is nowhere 3 m wide")
    ring = largest(inner).exterior.coords
    ends = {pick(ring, key=lambda at, i=i: at[i]) for pick in (min, max) for i in (0, 1)}
    return floor, [shapely.box(x - 1, y - 1, x + 1, y + 1) for x, y in sorted(ends)]


def places(floor, exits):
    ground = largest(floor.buffer(-0.6)).difference(shapely.union_all(exits).buffer(1))
    shapely.prepare(ground)
    left, bottom, right, top = ground.bounds
    chance = random.Random(1)
    people = []
    while len(people) < PEOPLE:
        at = (chance.uniform(left, right), chance.uniform(bottom, top))
        if shapely.contains_xy(ground, *at) and all(math.dist(at, other) > 0.6 for other in people):
            people.append(at)
    return people


def write_scenario(folder, floor, exits):
    folder.mkdir(parents=True, exist_ok=True)
    rows = "".join(f"{x},{y}\n" for x, y in places(floor, exits))
    (folder / "people.csv").write_text(f"x,y\n{rows}", encoding="utf-8")
    areas = [{"role": "exit", "shape": shape.wkt} for shape in exits]
    scenario = {"version": 3, "model": "crowd", "agents": 0, "agents_from": "people.csv"}
    file = folder / "site.json"
    file.write_text(json.dumps({**scenario, "map": {"floor": floor.wkt, "areas": areas}}), "utf-8")
    return file


def read_scenario(file):
    """Its floor, its exits, and each person's place with the number of the nearest exit."""
    scenario = json.loads(file.read_text(encoding="utf-8"))
    floor = shapely.from_wkt(scenario["map"]["floor"])
    areas = scenario["map"]["areas"]
    exits = [shapely.from_wkt(area["shape"]) for area in areas if area["role"] == "exit"]
    with (file.parent / scenario["agents_from"]).open(encoding="utf-8") as rows:
        people = [(float(row["x"]), float(row["y"])) for row in csv.DictReader(rows)]
    router = jps.RoutingEngine(floor)

    def walk(at, number):
        way = router.compute_waypoints(at, exits[number].centroid.coords[0])
        return sum(math.dist(*leg) for leg in pairwise(way))

    nearest = [min(range(len(exits)), key=lambda i, at=at: walk(at, i)) for at in people]
    return floor, exits, list(zip(people, nearest, strict=True))


def result_of(took, left):
    return f"{left} stuck" if left else f"{took:.0f}"


def ours(program, file):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    ended = subprocess.run(
        [program, "run", file, "--threads", "1"], capture_output=True, check=True
    )
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    metrics = json.loads(ended.stdout)["metrics"]
    return Run(seconds, result_of(metrics["evacuation_time"], metrics["remaining"]))


def theirs(step, limit, floor, exits, people):
    before = time.process_time()
    simulation = jps.Simulation(model=jps.CollisionFreeSpeedModel(), geometry=floor, dt=step)
    ways = []
    for shape in exits:
        stage = simulation.add_exit_stage(shape)
        journey = simulation.add_journey(jps.JourneyDescription([stage]))
        ways.append({"journey_id": journey, "stage_id": stage})
    for at, number in people:
        simulation.add_agent(
            jps.CollisionFreeSpeedModelAgentParameters(
                position=at, desired_speed=1.34, radius=0.15, **ways[number]
            )
        )
    left, since, seconds = len(people), 0, 0
    while left > 0 and simulation.elapsed_time() < since + STUCK_AFTER:
        if seconds > limit:
            return Run(seconds, f"stopped at {since:.0f}, with {left} inside", stopped=True)
        simulation.iterate(round(0.2 / step))
        if simulation.agent_count() < left:
            left, since = simulation.agent_count(), simulation.elapsed_time()
            seconds = time.process_time() - before
    return Run(seconds, result_of(since, left))


def compare(program, name, file):
    case = read_scenario(file)
    best = {}
    for _ in range(ROUNDS):
        for step in (None, *ENOUGH):
            if step in best and best[step].seconds > SHORT_RUN:
                continue
            if step:
                run = theirs(step, max(ENOUGH[step] * best[None].seconds, LONG_RUN), *case)
            else:
                run = ours(program, file)
            best[step] = min(run, best.get(step, run))
    for step, run in best.items():
        who = f"JuPedSim, steps of {step} s" if step else "Tileswarm"
        over = "over " if run.stopped else ""
        figures = f"{over}{run.seconds:.2f} | {over}{run.seconds / best[None].seconds:.1f}"
        print(f"| {name} | {who} | {run.result} | {figures} |", flush=True)


def main(program, folder, *files):
    print("| Site | Program | Evacuation, s | CPU, s | Over ours |\n|---|---|---|---|---|")
    compare(program, "hall", write_scenario(Path(folder) / "hall", *hall()))
    for path in map(Path, files):
        if path.suffix == ".json":
            compare(program, path.name, path)
        else:
            compare(program, path.stem, write_scenario(Path(folder) / path.stem, *site(path)))


if __name__ == "__main__":
    main(*sys.argv[1:])
