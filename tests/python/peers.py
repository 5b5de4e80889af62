"""Our files and our tutorial in other people's real programs: `make check-python-peers`."""

import runpy

import numpy as np
import pytest
from support import EXAMPLES, result

import tileswarm as ts


def frames(scenario, ticks, path):
    """Writes a trajectory, and returns the agents of the same run at each tick."""
    result("run", scenario, "--ticks", ticks, "--trajectory", path)
    world, found = ts.World(scenario), []
    for _ in range(ticks + 1):
        found.append(world.agents)
        world.step()
    return found


def test_pedpy_reads_positions_and_finds_our_speeds(tmp_path):
    import pedpy

    ours = frames("crowd-ring", 40, tmp_path / "walk.txt")
    theirs = pedpy.load_trajectory_from_txt(trajectory_file=tmp_path / "walk.txt")
    assert theirs.frame_range == (0, 40)
    last = theirs.data.query("frame == 40").sort_values("id")
    assert list(last.id) == list(ours[40].id)
    assert np.allclose(last.x, ours[40].x, atol=1e-3)
    assert np.ptp(last.y) == pytest.approx(np.ptp(ours[40].y), abs=2e-3)
    speeds = pedpy.compute_individual_speed(traj_data=theirs, frame_step=1).query("frame == 30")
    assert speeds.speed.mean() == pytest.approx(np.hypot(ours[30].vx, ours[30].vy).mean(), rel=0.05)


@pytest.mark.parametrize("scenario", ["boids", "couzin", "wolf-sheep-small"])
def test_ovito_reads_every_frame(tmp_path, scenario):
    from ovito.io import import_file

    ours = frames(scenario, 5, tmp_path / "run.xyz")
    pipeline = import_file(tmp_path / "run.xyz")
    assert pipeline.num_frames == 6
    data = pipeline.compute(5)
    particles, last = data.particles, ours[5]
    order = np.argsort(particles.identifiers)
    assert list(particles.identifiers[order]) == list(last.id)
    axes = [axis for axis in "xyz" if axis in last]
    assert np.allclose(particles.positions[order, : len(axes)], last[axes], atol=1e-3)
    assert np.allclose(particles.velocities[order, 0], last.vx, atol=1e-3)
    assert len(set(particles.particle_types)) == last.kind.nunique()
    assert data.cell.pbc[0] == result("describe", scenario, "--json")["periodic"]


def test_salib_finds_that_reach_matters_most():
    total = runpy.run_path(str(EXAMPLES / "sensitivity.py"))["total"].ST
    assert total["reach"] > 3 * max(total["risk"], total["speed"])


def test_jupyter_runs_the_tutorial(tmp_path):
    import nbclient
    import nbformat

    notebook = nbformat.read(EXAMPLES / "tutorial.ipynb", 4)
    nbclient.execute(notebook, cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 5
    assert any("<iframe" in output.get("data", {}).get("text/html", "") for output in outputs)
    (error,) = (output for output in outputs if output.output_type == "error")
    assert error.traceback[1].strip() == "self.enrgy -= 1"
