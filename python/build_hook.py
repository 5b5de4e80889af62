"""Has `make` build the engine, and puts it in the wheel."""

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class EngineHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not shutil.which("make"):
            raise SystemExit("Tileswarm is built with `make`; install that, then run `make setup`")
        command = ["make", f"-j{len(os.sched_getaffinity(0))}", "python-library"]
        if version != "editable":
            command.append("refresh-player")
        environment = {**os.environ, "npm_config_omit": "dev"}
        if subprocess.run(command, cwd=self.root, env=environment, check=False).returncode:
            raise SystemExit("The engine was not built. `make setup` installs what it needs.")

        # The library does not use Python's C API, so one wheel serves every version.
        platform = sysconfig.get_platform().replace("-", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
        if version != "editable":
            built = Path(self.root, "build")
            # The DXF module is under the GPL, and a checkout may have built it for the program.
            parts = [part for part in built.glob("tileswarm-*.so") if "dxf" not in part.name]
            # `make wheel` has built the player. pip takes it only if it is there.
            if os.environ.get("PLAYER") != "":
                parts += built.glob("tileswarm-player.html")
            for part in parts:
                build_data["force_include"][str(part)] = f"tileswarm/{part.name}"
            for header in Path(self.root, "include", "tileswarm").glob("*.h"):  # for --plugin X.c
                place = f"tileswarm/include/tileswarm/{header.name}"
                build_data["force_include"][str(header)] = place
