import gc
import os
import shutil
from functools import cache

# The workers already fill the cores. This must be set before NumPy is loaded.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pytest
from filelock import FileLock
from hypothesis import settings

from fishmemo.pipeline.toolchain import collect_rarely
from support import Workspace

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
collect_rarely()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    """What is loaded by now lasts, and scanning it for garbage took a quarter of the time."""
    gc.freeze()


@pytest.fixture
def workspace(tmp_path):
    """An empty workspace, with a space in its path."""
    return Workspace.empty(tmp_path / "my work")


@pytest.fixture
def copy(tmp_path):
    """A copy of the project's own workspace."""
    return Workspace.shipped(tmp_path / "my copy")


@pytest.fixture(scope="session")
def shipped(tmp_path_factory):
    """Gives any of the project's own memoranda, built once for the whole run under --strict."""
    base = tmp_path_factory.getbasetemp()
    root = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "shipped"
    with FileLock(f"{root}.lock"):
        workspace = Workspace(root) if root.exists() else Workspace.shipped(root)

    @cache
    def built(key):
        workspace.build(f"params/{key}.yaml", "--strict")
        return workspace.report(key)

    return built


@pytest.fixture
def shown(monkeypatch):
    """The outputs that `memo` shows, as MIME bundles."""
    import IPython.display

    bundles = []
    monkeypatch.setattr(IPython.display, "display", lambda bundle, raw: bundles.append(bundle))
    return bundles


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if not (chromium or os.environ.get("CI")):
        pytest.skip("needs Chromium")
    flags = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=flags)
