"""Python models on the command line and on the page, and the tutorial."""

import contextlib
import http.client
import json
import linecache
import re
import runpy
import shutil
import signal
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import matplotlib
import pytest
from support import ENVIRONMENT, EXAMPLES, PROGRAM, program, result, write_model
from websockets.sync.client import connect

import tileswarm as ts

matplotlib.use("Agg")
BOIDS = EXAMPLES / "boids.py"


class Page:
    """What a browser does."""

    def __init__(self, socket):
        self.socket, self.count = socket, 0

    def next(self, wanted, holds=lambda message: True):
        """The next message of that type, or for None of any, for which something holds."""
        while True:
            text = self.socket.recv(timeout=60)
            message = json.loads(text) if isinstance(text, str) else {}
            if wanted in (None, message.get("type")) and holds(message):
                return message

    def ask(self, **command):
        self.count += 1
        self.socket.send(json.dumps({**command, "id": self.count}))
        reply = self.next(None, lambda message: message.get("id") == self.count)
        assert reply["type"] == "ok", reply
        return reply


@contextlib.contextmanager
def page_at(link):
    with connect(
        link.replace("http", "ws", 1).replace("/?", "/ws?"), max_size=None, proxy=None
    ) as socket:
        yield Page(socket)


def test_the_package_provides_the_command():
    command = Path(sys.executable).with_name("tileswarm")
    done = subprocess.run([command, "run", "boids"], capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["hash"] == result("run", "boids")["hash"]
    assert program("--version").stdout == f"tileswarm {ts.__version__}\n"


def test_without_the_package_the_program_says_how_to_install_it(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path], check=True)
    for python in tmp_path / "bin" / "python", tmp_path / "missing":
        done = program("run", "--plugin", BOIDS, env={"TILESWARM_PYTHON": str(python)})
        assert (done.returncode, done.stdout) == (2, "")
        assert "pip install ." in done.stderr


def test_studies_take_a_python_model(tmp_path):
    words = "--plugin", BOIDS, "--ticks=5", "--runs=2"
    assert result("sweep", *words, "--vary=speed=1,2", "--out", tmp_path / "a")["runs"] == 4
    search = "--tune=speed=1:2", "--maximize=order", "--generations=1", "--judge=2"
    assert result("optimize", *words, *search, "--out", tmp_path / "b")["failed"] == 0


@pytest.mark.skipif(not shutil.which("mpirun"), reason="no MPI")
def test_ranks_give_the_hash_of_one_process():
    world = ts.World(EXAMPLES / "wolf_sheep.py", arity=4)
    world.step(10)
    launcher = "mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "2"
    words = "run", "--plugin", EXAMPLES / "wolf_sheep.py", "--set=arity=4", "--ticks=10"
    assert result(*words, launcher=launcher)["hash"] == world.hash


def test_a_mistake_is_one_line_on_the_command_line(tmp_path):
    write_model(tmp_path, BOIDS.read_text().replace("* p.speed", "* p.sped"))
    done = program("run", "--plugin=model.py", cwd=tmp_path)
    assert done.returncode == 2
    assert done.stderr == "tileswarm: model.py:30: Boids has no `sped`; did you mean `speed`?\n"


def test_files_read_however_they_were_saved(tmp_path):
    for encoding in "utf-8-sig", "utf-16":
        path = tmp_path / f"{encoding}.PY"
        path.write_text(BOIDS.read_text(), encoding=encoding, newline="\r\n")
        assert ts.World(path).hash == ts.World("boids").hash


COUNTER = """
import numpy  # which starts threads that must not take the server's signals
import tileswarm as ts
from constants import FACTOR

class Counter(ts.Model):
    base = ts.Param(1)
    class Dot(ts.Agent):
        count = 1
        def step(self, p): {step}
    @ts.metric
    def value(self): return self.base * FACTOR
"""


def test_serve_reloads_a_saved_model_and_outlives_its_mistakes(tmp_path):
    def value():
        return page.ask(type="step", ticks=1)["metrics"]["value"]

    write_model(tmp_path, "FACTOR = 10", "constants.py")
    model = write_model(tmp_path, COUNTER.format(step="pass"))
    command = [PROGRAM, "serve", "--port=0", "--set=base=3", "--plugin", model]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=ENVIRONMENT) as server:
        try:
            with page_at(server.stdout.readline().strip()) as page:
                assert value() == 30
                write_model(tmp_path, "FACTOR = 200", "constants.py")
                page.next("world")
                assert value() == 600

                write_model(tmp_path, COUNTER.format(step="self.wandr(1)"))
                page.next("notice", lambda it: "model.py:9: Dot has no `wandr`" in str(it["text"]))
                assert value() == 600

                write_model(tmp_path, COUNTER.format(step="x = 1 / self.id"))
                page.next("world")
                page.ask(type="start")
                page.next("state", lambda it: "model.py:9: division by zero" in str(it))

                write_model(tmp_path, COUNTER.format(step="self.wander(1)"))
                page.next("world")
                assert value() == 600
        finally:
            server.send_signal(signal.SIGINT)
    assert server.returncode == 0


@pytest.mark.parametrize("flags", [[], ["--debug"]])
def test_an_experiment_runs_a_python_model_in_other_processes(tmp_path, flags):
    write_model(tmp_path, "FACTOR = 10", "constants.py")
    model = write_model(tmp_path, COUNTER.format(step="pass"))
    command = [PROGRAM, "serve", "--port=0", "--plugin", model, *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=ENVIRONMENT) as server:
        try:
            with page_at(server.stdout.readline().strip()) as page:
                page.ask(type="start")
                asked = {"vary": ["base=1,2"], "runs": 2, "ticks": 2}
                status = page.ask(type="experiment", action="start", **asked)["experiment"]
                while status["state"] == "running":
                    time.sleep(0.05)
                    status = page.ask(type="experiment", action="status")["experiment"]
                assert [run["values"][-1] for run in status["runs"]] == [10, 20, 10, 20]
        finally:
            server.send_signal(signal.SIGINT)
    assert server.returncode == 0


def test_the_page_and_the_notebook_hold_one_world():
    world, twin = ts.World("boids", agents=30), ts.World("boids", agents=30)
    world.step(5)
    link = world.show()
    assert f'<iframe src="{link}"' in link._repr_html_()
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(link) as response:
        assert "frame" not in str(response.headers).lower()
    with page_at(link) as page:
        page.ask(type="step", ticks=5)
        page.ask(type="adjust", key="speed", value=2)
        assert (world.tick, world.parameters["speed"]) == (10, 2)
        world.add("boid", 1, 1)
        world.step(5)
        assert page.ask(type="pause")["tick"] == 15

        twin.step(10)
        twin.set(speed=2)
        twin.add("boid", 1, 1)
        twin.step(5)
        assert world.hash == twin.hash
        assert world.history.equals(twin.history)

        page.ask(type="seek", tick=7)
        assert world.history.equals(twin.history.loc[:7])
        page.ask(type="setup", preset="schelling-small")
        assert list(world.history.columns) == list(world.metrics) == ["happy"]
        world.close()
    with pytest.raises(ConnectionRefusedError), page_at(link):
        pass


def test_the_page_rewinds_over_changed_agents_and_their_history():
    world = ts.World("boids", agents=3, record=["x"])
    with world, page_at(world.show()) as page:
        world.step(2)
        world.set_agents({"id": [1], "x": 5})
        world.step(2)
        hashed, history = world.hash, world.agent_history
        page.ask(type="seek", tick=1)
        assert world.agent_history.equals(history[:6])
        world.step(3)
        assert world.hash == hashed
        assert world.agent_history.equals(history)


def test_a_proxy_s_host_is_known_once_it_has_brought_the_token(monkeypatch):
    def status(path, **headers):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
            connection.request("GET", path, headers={"Host": "hub.test", **headers})
            return connection.getresponse().status

    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/ada/")
    monkeypatch.setitem(sys.modules, "jupyter_server_proxy", None)
    with ts.World("boids", agents=3) as world:
        with pytest.warns(UserWarning, match="needs jupyter-server-proxy"):
            port, token = re.fullmatch(r"/user/ada/proxy/(\d+)/(.*)", world.show()).groups()
        assert [status("/"), status("/?token=wrong"), status("/main.js")] == [403] * 3
        assert [status(f"/{token}"), status("/main.js")] == [200] * 2
        assert status(f"/ws{token}", Origin="https://hub.test") == 204
        assert status(f"/ws{token}", Origin="https://other.test") == 403
        assert status("/ws", Origin="https://hub.test") == 401
        assert status("/", Host="other.test") == 403
        monkeypatch.setenv("COLAB_RELEASE_TAG", "1")
        with pytest.warns(UserWarning, match="Colab does not let a browser reach"):
            assert world.show(proxy=False).startswith("http://127.0.0.1")


def test_the_tutorial_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = json.loads((EXAMPLES / "tutorial.ipynb").read_text())["cells"]
    names = {"__name__": "tutorial"}
    for number, cell in enumerate(cell for cell in cells if cell["cell_type"] == "code"):
        name, text = f"<cell {number}>", "".join(cell["source"])
        linecache.cache[name] = len(text), None, cell["source"], name  # as IPython does
        raises = "raises-exception" in cell["metadata"].get("tags", [])
        with pytest.raises(ts.ModelError) if raises else contextlib.nullcontext():
            exec(compile(text, name, "exec"), names)
    spread = names["runs"].groupby("risk")["attack_rate"].mean()
    assert spread.iloc[0] < 0.2 < 0.8 < spread.iloc[-1]


def test_the_tutorial_for_mesa_users_fits_and_sweeps(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (EXAMPLES.parent / "docs" / "from-mesa.md").read_text()
    script = write_model(tmp_path, "".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)))
    names = runpy.run_path(str(script))
    assert names["found"]["best"]["mean"] < 45 < 60 < names["found"]["original"]["mean"]
    cases = names["runs"].groupby("vaccinated")["cases"].mean()
    assert cases[0.8] < 50 < 300 < cases[0.4]
    assert (tmp_path / "fitted" / "report.html").exists()
