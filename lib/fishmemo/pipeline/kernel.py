"""Start and stop the kernel for one build. It is always this interpreter, whatever is installed."""

import asyncio
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty
from tempfile import TemporaryDirectory

import psutil
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync

# Socket paths longer than about 100 bytes are refused.
_LONGEST_SOCKET_FOLDER = 80

ENVIRONMENT = {
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "PLOTLY_RENDERER": "plotly_mimetype",
    "PYTHONHASHSEED": "0",
    # Reports run side by side, and one thread sums in one order on every machine.
    "OPENBLAS_NUM_THREADS": "1",
}

if sys.platform == "win32":
    # ZeroMQ cannot wait on the event loop that Windows has by default.
    asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())

_running: set["Kernel"] = set()
interrupted = threading.Event()


class _Connection(AsyncKernelClient):
    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """As inherited, without the idle 0.2 s in which that drops messages that we skip anyway."""
        while await self.is_alive():
            self.kernel_info()
            with suppress(Empty):
                await self.shell_channel.get_msg(timeout=1)
                await self.iopub_channel.get_msg(timeout=0.2)
                return
        raise RuntimeError("the kernel died as it started")


class _ThisInterpreter(KernelSpecManager):
    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        command = [sys.executable, "-P", "-m", "fishmemo.pipeline.in_kernel", "{connection_file}"]
        return KernelSpec(argv=command, language="python")


class Kernel:
    """A running kernel, and a folder that lasts as long as it does."""

    def __init__(self, workspace: Path, folder: Path) -> None:
        self.folder = folder
        self.timed_out = self.warm = False
        self.manager = AsyncKernelManager(
            connection_file=str(folder / "kernel.json"), kernel_spec_manager=_ThisInterpreter()
        )
        self.manager.client_factory = _Connection
        if sys.platform != "win32" and len(bytes(folder)) < _LONGEST_SOCKET_FOLDER:
            self.manager.transport, self.manager.ip = "ipc", str(folder / "socket")
        environment = {**os.environ, **ENVIRONMENT, "IPYTHONDIR": str(folder / "ipython")}
        with (folder / "kernel.log").open("wb") as log:
            run_sync(self.manager.start_kernel)(
                cwd=workspace,
                env=environment,
                stdout=log,
                stderr=log,
            )
        self._process = psutil.Process(self.manager.provisioner.pid)  # type: ignore[union-attr]

    @property
    def alive(self) -> bool:
        return bool(run_sync(self.manager.is_alive)())

    def kill(self) -> None:
        """End the kernel and whatever it started. Any thread may call this."""
        with suppress(psutil.Error):
            for process in [*self._process.children(recursive=True), self._process]:
                with suppress(psutil.Error):
                    process.kill()

    @contextmanager
    def used_for(self, seconds: float) -> Iterator[None]:
        """Kill the kernel when the time is up, and on leaving unless it is kept warm."""
        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), self._time_out)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            if not self.warm:
                self.kill()

    def _time_out(self) -> None:
        self.timed_out = True
        self.kill()


@contextmanager
def running_kernel(workspace: Path) -> Iterator[Kernel]:
    """A kernel that is killed on leaving."""
    with TemporaryDirectory(prefix="fishmemo-", ignore_cleanup_errors=True) as folder:
        kernel = Kernel(workspace, Path(folder))
        _running.add(kernel)
        try:
            if interrupted.is_set():
                raise KeyboardInterrupt
            yield kernel
        finally:
            kernel.kill()
            _running.discard(kernel)
            run_sync(kernel.manager.cleanup_resources)()


def interrupt() -> None:
    """Kill every running kernel, and any that is about to start."""
    interrupted.set()
    for kernel in list(_running):
        kernel.kill()
