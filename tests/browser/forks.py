"""Starts `stepreach` by forking a process that has imported the app already, which saves seconds each time."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

HOOKS = Path(__file__).with_name("hooks")


class Forks:
    def __init__(self):
        self._parent = subprocess.Popen(
            [sys.executable, "-P", __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def start(self, arguments, out_path, log_path):
        """With the environment as it is now."""
        order = {"arguments": arguments, "environment": dict(os.environ), "paths": [str(out_path), str(log_path)]}
        return Fork(self, self.ask(start=order))

    def ask(self, **order):
        print(json.dumps(order), file=self._parent.stdin, flush=True)
        return json.loads(self._parent.stdout.readline())

    def close(self):
        self._parent.communicate()


class Fork:
    """As much of a `Popen` as the tests use."""

    def __init__(self, forks, pid):
        self._forks, self.pid = forks, pid

    def kill(self):
        os.kill(self.pid, signal.SIGKILL)

    def wait(self):
        self._forks.ask(wait=self.pid)


def _become_stepreach(arguments, environment, paths):
    from stepreach.main import cli

    os.environ.clear()
    os.environ.update(environment)
    time.tzset()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    for stream, path in enumerate(paths, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT), stream)
    if str(HOOKS) in environment.get("PYTHONPATH", ""):
        sys.path.insert(0, str(HOOKS))
        sys.modules.pop("sitecustomize", None)
        import sitecustomize  # noqa: F401
    sys.argv = ["stepreach", *arguments]
    cli()


def _serve_orders():
    import stepreach.main
    import stepreach.views.server  # noqa: F401
    from stepreach.views.patient.app import routes

    routes()
    running = set()
    for order in map(json.loads, sys.stdin):
        if pid := order.get("wait"):
            os.waitpid(pid, 0)
            running.remove(pid)
        elif pid := os.fork():
            running.add(pid)
        else:
            _become_stepreach(**order["start"])
        print(pid, flush=True)
    for pid in running:
        os.kill(pid, signal.SIGKILL)


if __name__ == "__main__":
    _serve_orders()
