"""Our files and our tutorial in other people's real programs: `make check-python-peers`."""

import http.client
import json
import os
import runpy
import socket
import subprocess
import sys
import time

import numpy as np
import pytest
from support import EXAMPLES, result, write_model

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


CELLS = [
    """
import joblib, tileswarm as ts
from distributed import Client

def pace(speed):
    return speed * BOOST
""",
    """
class Walk(ts.Model):
    speed = ts.Param(0.5)
    class Zebra(ts.Agent):
        count, way, age = 50, ts.Field(), ts.Field()
        def step(self, p):
            self.way += pace(p.speed)
            self.wander(pace(p.speed))
    class Ant(Zebra):
        count = lambda p: 10 * p.speed

def run(seed):
    world = ts.World(Walk, seed=seed, threads=1)
    world.step(5)
    return world.hash
""",
    """
if __name__ == "__main__":
    local = {"host": "127.0.0.1", "dashboard_address": None}
    with Client(n_workers=1, threads_per_worker=3, **local) as dask:
        for BOOST in 1, 2:
            here = [run(seed) for seed in range(6)]
            assert joblib.Parallel(2)(joblib.delayed(run)(seed) for seed in range(6)) == here
            assert dask.gather([dask.submit(run, seed, pure=False) for seed in range(6)]) == here
""",
]


def test_joblib_and_dask_run_the_model_of_a_script(tmp_path):
    subprocess.check_call([sys.executable, write_model(tmp_path, "".join(CELLS))], timeout=600)


def test_joblib_and_dask_run_the_model_of_a_notebook(tmp_path):
    import nbclient
    from nbformat.v4 import new_code_cell, new_notebook

    nbclient.execute(new_notebook(cells=list(map(new_code_cell, CELLS))), cwd=tmp_path)


@pytest.fixture
def jupyter(tmp_path):
    """The port of a Jupyter server, set up as JupyterHub sets up a user's."""
    options = "ip=127.0.0.1", "port=0", "base_url=/user/ada/", "allow_remote_access=True"
    words = [f"--ServerApp.{each}" for each in (*options, "allow_root=True")]
    command = [sys.executable, "-m", "jupyter_server", *words, "--IdentityProvider.token=ada"]
    env = {**os.environ, "JUPYTER_RUNTIME_DIR": str(tmp_path)}
    with subprocess.Popen(command, cwd=tmp_path, env=env) as server:
        try:
            while not list(tmp_path.glob("jpserver-*.html")) and server.poll() is None:
                time.sleep(0.2)
            yield json.loads(next(tmp_path.glob("jpserver-*.json")).read_text())["port"]
        finally:
            server.terminate()


def test_the_page_works_behind_jupyter_server_proxy(jupyter, monkeypatch):
    from websockets.sync.client import connect

    def get(path, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", jupyter)
        connection.request("GET", path, headers={"Host": "hub.test", **headers})
        return connection.getresponse()

    cookie = get("/user/ada/api/status?token=ada").headers["Set-Cookie"].partition(";")[0]
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/ada/")
    with ts.World("boids") as world:
        link = world.show()
        page, _, token = link.partition("?")
        assert get(link).status != 200, "Jupyter asks for its own login"
        assert get(f"{page}main.js", Cookie=cookie).status == 403
        assert b"main.js" in get(link, Cookie=cookie).read()
        assert get(f"{page}main.js", Cookie=cookie).status == 200
        assert get(f"{page}ws", Cookie=cookie).status == 401
        assert get(f"{page}ws?{token}", Cookie=cookie, Origin="http://other.test").status == 403
        with connect(
            f"ws://hub.test{page}ws?{token}",
            sock=socket.create_connection(("127.0.0.1", jupyter)),
            origin="http://hub.test",
            additional_headers={"Cookie": cookie},
        ) as client:
            client.send(json.dumps({"type": "step", "ticks": 3, "id": 1}))
            while json.loads(client.recv(60)).get("id") != 1:
                pass
        assert world.tick == 3
