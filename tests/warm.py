"""Start builds and their kernels as copies of processes that have loaded their libraries.

Loading is most of a small build's time, and the tests make hundreds of builds. Each still has
processes of its own, and `test_warm.py` checks that it writes what a build from a cold start does.

`python warm.py KIND FOLDER` is a server, of commands or of kernels, with its socket in the folder.
"""

import atexit
import gc
import io
import json
import os
import runpy
import select
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack
from functools import cache
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile


def _environment():
    """The variables, without those that pytest and polars set for their own use."""
    own = ("PYTEST", "POLARS", "_RJEM")
    return {name: text for name, text in os.environ.items() if not name.startswith(own)}


_USUAL = _environment()


def is_possible():
    """Only Linux forks safely. A test that changes the environment needs a new interpreter."""
    return sys.platform == "linux" and _environment() == _USUAL


def run(arguments, folder, timeout):
    """Run `python -m fishmemo` with these arguments, as `subprocess.run` would."""
    with TemporaryFile("w+", encoding="utf-8") as out, TemporaryFile("w+", encoding="utf-8") as err:
        path = f"{_servers()}/command"
        copy = _Copy(path, ["fishmemo", *arguments], folder, os.environ, out, err)
        if copy.wait(timeout) is None:
            copy.send_signal(signal.SIGTERM)
            raise subprocess.TimeoutExpired(arguments, timeout)
        out.seek(0)
        err.seek(0)
        return subprocess.CompletedProcess(arguments, copy.returncode, out.read(), err.read())


class _Copy:
    """A server's copy that runs a module, with as much of `Popen` as Jupyter uses."""

    stdin = stdout = stderr = returncode = None

    def __init__(self, server, command, cwd, env, stdout, stderr):
        self._line = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self._line.connect(server)
        request = json.dumps([command, str(cwd), dict(env)]).encode()
        socket.send_fds(self._line, [request], [stdout.fileno(), stderr.fileno()])
        self.pid = int(self._line.recv(20))

    def wait(self, timeout=None):
        if self.returncode is None and select.select([self._line], [], [], timeout)[0]:
            with self._line:
                self.returncode = int(self._line.recv(20))
        return self.returncode

    def poll(self):
        return self.wait(0)

    def send_signal(self, number):
        os.kill(self.pid, number)


@cache
def _servers():
    """Start both servers, which end with this process, and give the folder of their sockets."""
    from fishmemo.pipeline.kernel import ENVIRONMENT

    stack = ExitStack()
    atexit.register(stack.close)
    folder = stack.enter_context(TemporaryDirectory())
    servers = [
        subprocess.Popen(
            [sys.executable, "-P", __file__, kind, folder],
            env=os.environ | variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        for kind, variables in (("command", {}), ("kernel", ENVIRONMENT))
    ]
    for server in servers:
        assert stack.enter_context(server).stdout.readline() == b"ready\n"
    return folder


def _load_for_commands(folder):
    from fishmemo.pipeline import toolchain

    for module in ("cli", "pipeline.build", "pipeline.execute", "render.memorandum"):
        toolchain.load(f"fishmemo.{module}")
    from jupyter_client.provisioning import local_provisioner

    from fishmemo.pipeline import freshness
    from fishmemo.render.memorandum import warm_up

    import_module("fishmemo.fishery.types")
    warm_up()
    freshness.library_digest(freshness.LIBRARY)

    def launch(command, cwd, env, stdout, stderr, **_):
        module = command[command.index("-m") + 1 :]
        return _Copy(f"{folder}/kernel", module, cwd, env, stdout, stderr)

    local_provisioner.launch_kernel = launch


def _load_for_kernels(_):
    sys.modules.update(debugpy=None, jedi=None)
    import ipykernel.kernelapp  # noqa: F401
    import scipy.optimize  # noqa: F401

    from fishmemo import fishery, memo

    for package in (memo, fishery):
        for name in package.__all__:
            getattr(package, name)
    for path in Path(fishery.__file__).parent.parent.glob("analyses/*/exhibits.py"):
        import_module(f"fishmemo.analyses.{path.parent.name}.exhibits")
    _load_fonts()


def _load_fonts():
    """Draw once in the house style, so that Matplotlib has found its fonts."""
    import matplotlib.style
    from matplotlib.figure import Figure

    from fishmemo.memo.session import STYLE

    with matplotlib.style.context(["default", STYLE]):
        figure = Figure()
        figure.subplots().set(title="Title", xlabel="Label")
        figure.savefig(io.StringIO(), format="svg")


def _serve(path):
    """Fork for each request. This returns only in a copy, with what that is to run."""
    listener = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
    listener.bind(path)
    listener.listen()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    print("ready", flush=True)
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as line:
            if not os.fork():
                listener.close()
                return _answer(line)
    os._exit(0)


def _answer(line):
    """Fork once more, so that there is a parent to report how the copy ended."""
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    request, streams, *_ = socket.recv_fds(line, 1_000_000, 2)
    if copy := os.fork():
        try:
            line.send(b"%d" % copy)
            line.send(b"%d" % os.waitstatus_to_exitcode(os.waitpid(copy, 0)[1]))
        finally:
            os._exit(0)
    for number, stream in enumerate([os.open(os.devnull, os.O_RDONLY), *streams]):
        os.dup2(stream, number)
        os.close(stream)
    return json.loads(request)


if __name__ == "__main__":
    kind, sockets = sys.argv[1:]
    gc.disable()
    {"command": _load_for_commands, "kernel": _load_for_kernels}[kind](sockets)
    gc.freeze()
    gc.enable()
    sys.argv, workspace, variables = _serve(f"{sockets}/{kind}")
    os.chdir(workspace)
    os.environ.clear()
    os.environ.update(variables)
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
