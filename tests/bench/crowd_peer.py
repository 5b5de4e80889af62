"""Runs a plan of tools/validate/crowd in JuPedSim, at its defaults but for speed and radius.

Usage: crowd_peer.py SCENARIO.json MODEL
Prints the CPU seconds of stepping, the evacuation time, and the lines' counts over time.
"""

import json
import math
import random
import sys
import time

import jupedsim as jps
import shapely

MODELS = {
    "collision-free": (jps.CollisionFreeSpeedModel, jps.CollisionFreeSpeedModelAgentParameters),
    "anticipation": (jps.AnticipationVelocityModel, jps.AnticipationVelocityModelAgentParameters),
}
STUCK_AFTER = 25  # seconds in which nobody leaves
STEPS_A_SAMPLE = 20


def places(shape, count, chance):
    """Random points of the widest lattice that has room for everyone."""
    left, bottom, right, top = shape.bounds
    for pitch in (0.8, 0.7, 0.625, 0.55, 0.5, 0.45):
        points = [
            (left + 0.3 + i * pitch, bottom + 0.3 + j * pitch)
            for i in range(int((right - left - 0.6) / pitch) + 1)
            for j in range(int((top - bottom - 0.6) / pitch) + 1)
        ]
        if len(points) >= count:
            play = (pitch - 0.42) / 4
            return [
                (x + chance.uniform(-play, play), y + chance.uniform(-play, play))
                for x, y in chance.sample(points, count)
            ]
    raise SystemExit(f"no room for {count}")


def set_up(scenario, name):
    model, walker = MODELS[name]
    floor = shapely.union_all(shapely.from_wkt(scenario["map"]["floor"]).geoms, grid_size=1e-4)
    simulation = jps.Simulation(model=model(), geometry=floor.simplify(0))
    shapes = {role: [] for role in ("start", "exit", "line")}
    for area in scenario["map"]["areas"]:
        shapes[area["role"]].append((area, shapely.from_wkt(area["shape"])))
    exits = []
    for _, shape in shapes["exit"]:
        stage = simulation.add_exit_stage(shape)
        journey = simulation.add_journey(jps.JourneyDescription([stage]))
        exits.append((shape.centroid.coords[0], {"journey_id": journey, "stage_id": stage}))
    chance = random.Random(scenario.get("seed", 1))
    for area, shape in shapes["start"]:
        for at in places(shape, area["count"], chance):
            _, way = min(exits, key=lambda one, at=at: math.dist(one[0], at))
            simulation.add_agent(walker(position=at, desired_speed=1.34, radius=0.15, **way))
    return simulation, [shape.coords[0][1] for _, shape in shapes["line"]]


def main(path, name):
    with open(path, encoding="utf-8") as file:
        simulation, lines = set_up(json.load(file), name)
    crossed = [set() for _ in lines]  # the plans' lines are level, and people walk down
    log = []
    seconds = 0
    left, since = simulation.agent_count(), 0
    while left > 0 and simulation.elapsed_time() < since + STUCK_AFTER:
        before = time.process_time()
        simulation.iterate(STEPS_A_SAMPLE)
        seconds += time.process_time() - before
        if simulation.agent_count() < left:
            left, since = simulation.agent_count(), simulation.elapsed_time()
        if lines:
            heights = [(agent.id, agent.position[1]) for agent in simulation.agents()]
            for line, people in zip(lines, crossed, strict=True):
                people.update(who for who, y in heights if y < line)
            counts = {f"line_{i + 1}": len(people) for i, people in enumerate(crossed)}
            log.append({"time": simulation.elapsed_time(), **counts})
    took = None if left else simulation.elapsed_time()
    metrics = {"evacuation_time": took, "remaining": left}
    json.dump({"seconds": seconds, "metrics": metrics, "log": log}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
