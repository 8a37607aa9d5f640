"""Make `.venv` and install fishmemo in it, at the versions of `requirements.lock`.

Usage: python scripts/setup_env.py [dev] [lab]. Needs only the standard library.
"""

import os
import subprocess
import sys
import venv
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


@contextmanager
def alone() -> Iterator[None]:
    """Wait for any other set-up of this checkout. SQLite's lock is portable, and dies with us."""
    import sqlite3

    VENV.mkdir(exist_ok=True)
    lock = sqlite3.connect(VENV / "setup.lock", timeout=3600)
    try:
        lock.execute("BEGIN EXCLUSIVE")
        yield
    finally:
        lock.close()


def python(*arguments: str, environment: "dict[str, str] | None" = None) -> bool:
    done = subprocess.run([str(PYTHON), *arguments], cwd=ROOT, env=environment, check=False)
    return done.returncode == 0


def uv_environment() -> "dict[str, str]":
    """uv does not read pip's settings, so pass on the user's index and trust their certificates."""
    command = [str(PYTHON), "-m", "pip", "config", "list"]
    lines = subprocess.run(command, capture_output=True, text=True, check=False).stdout.splitlines()
    settings = dict(line.split("=", 1) for line in lines if "=" in line)
    environment = {"UV_NATIVE_TLS": "1"}
    for section in ("global", "install", ":env:"):
        if index := settings.get(f"{section}.index-url"):
            environment["UV_DEFAULT_INDEX"] = index.strip("'\"")
    return {**environment, **os.environ}


def install(extras: "list[str]") -> bool:
    project = f".[{','.join(extras)}]" if extras else "."
    pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    uv = ["-m", "uv", "pip", "install", "--quiet", "--compile-bytecode", "--python", str(PYTHON)]
    pinned = ["--constraint", "requirements.lock", "--editable", project]
    if python(*pip, "uv") and python(*uv, *pinned, environment=uv_environment()):
        return True
    print("Trying again with pip, which is slower.", flush=True)
    return python(*pip, "-r", "requirements.lock") and python(*pip, "--no-deps", "-e", ".")


def main(extras: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("fishmemo needs Python 3.11 or newer. Name one with: make PYTHON=/path/to/python")
    with alone():
        print("Setting up .venv. This happens once.", flush=True)
        if not (VENV / "created").exists() or not PYTHON.exists():
            venv.create(VENV, with_pip=True, symlinks=sys.platform != "win32")
            (VENV / "created").touch()
        if not install(extras):
            sys.exit("The packages could not be installed. The installer's message is above.")
        for name in ("base", *extras):
            (VENV / f"{name}.installed").touch()
        (VENV / "checkout").write_text(ROOT.as_posix(), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
