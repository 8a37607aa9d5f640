"""Installed with pip, away from the checkout."""

import os
import re
import runpy
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

from support import ROOT, Workspace

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("install")]

CONDA = shutil.which("micromamba") or shutil.which("conda")


def run(*command, folder):
    settings = (
        runpy.run_path(str(ROOT / "scripts/setup_env.py"))["uv_environment"]()
        if "uv" in command
        else None
    )
    done = subprocess.run(
        list(map(str, command)), cwd=folder, env=settings, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The project's files as a new repository, with some data of a user's own among them."""
    folder = tmp_path_factory.mktemp("source") / "fishmemo"
    ignored = shutil.ignore_patterns(".git", ".venv", "reports", ".*_cache", "__pycache__")
    shutil.copytree(ROOT, folder, ignore=ignored)
    (folder / "data/confidential.csv").write_text("vessel_id\n1\n")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        run(*git, *step, folder=folder)
    return folder


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """The folder of a new environment's commands."""
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if sys.platform == "win32" else "bin")


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_init_then_a_report_from_a_subfolder(origin, repository, scripts, tmp_path, shipped):
    pip, target = [scripts / "python", "-m", "pip"], f"git+{repository.as_uri()}"
    if origin == "wheel":
        run(*pip, "wheel", "--no-deps", repository, folder=tmp_path)
        (target,) = tmp_path.glob("*.whl")
        assert not [
            name for name in zipfile.ZipFile(target).namelist() if "confidential.csv" in name
        ]
    # The lock's versions without its hashes, which pip would then ask of this project too.
    lock = (ROOT / "requirements.lock").read_text("utf-8")
    (tmp_path / "pins.txt").write_text("\n".join(re.findall(r"^(\w.*?) \\$", lock, re.M)))
    run(*pip, "uninstall", "--yes", "fishmemo", folder=tmp_path)
    run(*pip, "install", "--constraint", "pins.txt", target, folder=tmp_path)

    run(scripts / "fishmemo", "init", "my work", folder=tmp_path)
    root = tmp_path / "my work"
    for name in ("params", "notebooks", "data/synthetic", "data/red-drum-sca-2017"):
        assert contents(root / name) == contents(ROOT / name)
    run(scripts / "fishmemo", "report", "--region", "south", "--strict", folder=root / "data")
    assert len(list(root.glob("reports/south/*.pdf"))) == len(os.listdir(ROOT / "params/south"))
    assert "up to date" in run("make", "report", "REGION=south", folder=root)
    key = "south/red-drum-bag-size"
    assert (
        Workspace(root).report(key).file("pdf").read_bytes()
        == shipped(key).file("pdf").read_bytes()
    )


def test_the_lowest_versions_that_we_allow_can_build(repository, tmp_path):
    uv, python = [sys.executable, "-m", "uv"], tmp_path / "lowest/bin/python"
    run(*uv, "venv", "--python", sys.executable, "lowest", folder=tmp_path)
    lowest = ["--resolution", "lowest-direct", "--python", python]
    run(*uv, "pip", "install", *lowest, "-r", "pyproject.toml", folder=repository)
    run(*uv, "pip", "install", "--no-deps", *lowest, ".", folder=repository)
    run(python, "-m", "fishmemo", "init", ".", folder=tmp_path)
    run(
        python, "-m", "fishmemo", "report", "--strict", "--format", "html,pdf,docx", folder=tmp_path
    )
    assert len(list(tmp_path.glob("reports/*/*.pdf"))) == len(list(ROOT.glob("params/*/*.yaml")))


@pytest.mark.skipif(not CONDA, reason="needs micromamba or conda")
def test_the_conda_environment_builds_a_memorandum(repository, tmp_path):
    prefix, out = ["--prefix", tmp_path / "conda"], tmp_path / "out"
    run(CONDA, "env", "create", "--yes", *prefix, "--file", "environment.yml", folder=repository)
    build = ["fishmemo", "report", "params/south/gag-discards.yaml", "--strict", "--out", out]
    run(CONDA, "run", *prefix, *build, folder=repository)
    assert (out / "south/gag-discards.pdf").exists()


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {
        Path(path).relative_to(folder): path.read_bytes()
        for path in files
        if not {"__pycache__", ".ipynb_checkpoints"} & set(path.parts)
    }
