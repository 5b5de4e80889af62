"""The figures of a map's places."""

import json

import tileswarm as ts


def test_each_place_is_a_row_and_an_exit_closes_during_the_run(tmp_path):
    areas = [
        {
            "name": "room",
            "role": "start",
            "count": 6,
            "shape": "POLYGON ((5 0, 7 0, 7 3, 5 3, 5 0))",
        },
        {"name": "west", "role": "exit", "shape": "LINESTRING (0 1, 0 2)"},
        {"name": "east", "role": "exit", "shape": "LINESTRING (9 1, 9 2)"},
    ]
    plan = {"floor": "POLYGON ((0 0, 9 0, 9 3, 0 3, 0 0))", "areas": areas}
    path = tmp_path / "plan.json"
    path.write_text(json.dumps({"version": 3, "model": "crowd", "map": plan}))
    world = ts.World(path)
    world.step(5)
    assert world.places["cleared"].isna().all()
    world.set(doors="east:closed")
    world.step(1000)
    places = world.places
    assert places["people"].to_dict() == {"west": 6, "east": 0, "room": 6}
    assert places.loc["west", "last"] == world.metrics["evacuation_time"]
    assert ts.World("boids-small").places.empty
