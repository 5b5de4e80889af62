"""Whole evacuations of sparse sites, with their set-up, here and in JuPedSim.

Usage: sites.py PROGRAM FOLDER [SITE.wkt ...]
A hall of 60 by 40 m comes first. Each site gets an exit at its four far ends. Both programs start
the same people at the same random places, and the times are CPU seconds on one thread.
"""

import json
import math
import random
import resource
import subprocess
import sys
import time
from pathlib import Path

import jupedsim as jps
import shapely

PEOPLE = 300
STUCK_AFTER = 120  # seconds in which nobody leaves


def hall():
    doors = [(x, y) for x in (9, 29, 49) for y in (-2, 40)]
    boxes = [shapely.box(x, y, x + 2, y + 2) for x, y in doors]
    exits = [shapely.box(x, y + 1.5 * (y > 0), x + 2, y + 0.5 + 1.5 * (y > 0)) for x, y in doors]
    return shapely.union_all([shapely.box(0, 0, 60, 40), *boxes]), exits


def largest(shape):
    return max(shapely.get_parts(shape), key=lambda part: part.area)


def site(path):
    floor = largest(shapely.from_wkt(path.read_text(encoding="utf-8")))
    ring = largest(floor.buffer(-1.5)).exterior.coords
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


def ours(program, folder, floor, exits, people):
    rows = "".join(f"{x},{y}\n" for x, y in people)
    (folder / "people.csv").write_text(f"x,y\n{rows}", encoding="utf-8")
    areas = [{"role": "exit", "shape": shape.wkt} for shape in exits]
    scenario = {"version": 3, "model": "crowd", "agents": 0, "agents_from": "people.csv"}
    file = folder / "site.json"
    file.write_text(json.dumps({**scenario, "map": {"floor": floor.wkt, "areas": areas}}), "utf-8")
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    ended = subprocess.run(
        [program, "run", file, "--threads", "1"], capture_output=True, check=True
    )
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    metrics = json.loads(ended.stdout)["metrics"]
    return seconds, metrics["evacuation_time"], metrics["remaining"]


def theirs(step, floor, exits, people):
    before = time.process_time()
    simulation = jps.Simulation(model=jps.CollisionFreeSpeedModel(), geometry=floor, dt=step)
    ways = []
    for shape in exits:
        stage = simulation.add_exit_stage(shape)
        journey = simulation.add_journey(jps.JourneyDescription([stage]))
        ways.append((shape.centroid.coords[0], {"journey_id": journey, "stage_id": stage}))
    for at in people:
        _, way = min(ways, key=lambda one, at=at: math.dist(one[0], at))
        simulation.add_agent(
            jps.CollisionFreeSpeedModelAgentParameters(
                position=at, desired_speed=1.34, radius=0.15, **way
            )
        )
    left, since, seconds = len(people), 0, 0
    while left > 0 and simulation.elapsed_time() < since + STUCK_AFTER:
        simulation.iterate(round(0.2 / step))
        if simulation.agent_count() < left:  # so the wait for those who are stuck is not counted
            left, since = simulation.agent_count(), simulation.elapsed_time()
            seconds = time.process_time() - before
    return seconds, since, left


def compare(program, folder, name, floor, exits):
    case = (floor, exits, places(floor, exits))
    (folder / name).mkdir(parents=True, exist_ok=True)
    own = ours(program, folder / name, *case)
    for who, run in (
        ("Tileswarm", lambda: own),
        ("JuPedSim at our step, 0.05 s", lambda: theirs(0.05, *case)),
        ("JuPedSim at its own, 0.01 s", lambda: theirs(0.01, *case)),
    ):
        seconds, took, left = run()
        result = f"{left} stuck" if left else f"{took:.0f}"
        print(f"| {name} | {who} | {result} | {seconds:.2f} | {seconds / own[0]:.1f} |", flush=True)


def main(program, folder, *files):
    print("| Site | Program | Evacuation, s | CPU, s | Over ours |\n|---|---|---|---|---|")
    compare(program, Path(folder), "hall", *hall())
    for path in map(Path, files):
        compare(program, Path(folder), path.stem, *site(path))


if __name__ == "__main__":
    main(*sys.argv[1:])
