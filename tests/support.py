"""Workspaces, notebooks and PDFs for the tests."""

import html
import io
import json
import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import nbformat
import pandas as pd
import pypdfium2
import pytest
from pypdf import PdfReader

import warm

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared" / "data"

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the outside data are not at ../shared/data"
)


def squeezed(text):
    return re.sub(r"[\s\u200b\u00ad]", "", text)


def md(source):
    return nbformat.v4.new_markdown_cell(source)


def code(source, *tags):
    return nbformat.v4.new_code_cell(source, metadata={"tags": list(tags)})


def parameters(source=""):
    return code(source, "parameters")


@dataclass
class Workspace:
    root: Path

    @classmethod
    def empty(cls, root):
        for name in ("params/test", "notebooks"):
            (root / name).mkdir(parents=True)
        return cls(root)

    @classmethod
    def shipped(cls, root):
        for name in ("params", "notebooks", "data"):
            shutil.copytree(ROOT / name, root / name)
        return cls(root)

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def notebook(self, *cells, name="memo", settings="", kernel="python3"):
        """Write a notebook, and a parameter file for it in the region `test`."""
        spec = {"name": kernel, "display_name": kernel}
        notebook = nbformat.v4.new_notebook(cells=list(cells), metadata={"kernelspec": spec})
        nbformat.write(notebook, self.root / "notebooks" / f"{name}.ipynb")
        self.write(f"params/test/{name}.yaml", f"notebook: {name}\n{settings}")

    def start(self, *arguments, folder="."):
        return subprocess.Popen(
            [sys.executable, "-m", "fishmemo", *map(str, arguments)],
            cwd=self.root / folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )

    def run(self, *arguments, folder=".", cold=False):
        """Run a command to its end. Unless it is `cold`, its libraries are already loaded."""
        if warm.is_possible() and not cold:
            return warm.run([*map(str, arguments)], self.root / folder, timeout=240)
        process = self.start(*arguments, folder=folder)
        stdout, stderr = process.communicate(timeout=240)
        return subprocess.CompletedProcess(arguments, process.returncode, stdout, stderr)

    def build(self, *arguments, folder=".", has_unused=False):
        """A build with no warning, or with `has_unused` only those of parameters not used."""
        done = self.run("report", *arguments, folder=folder)
        kinds = {": not used" in line for line in done.stderr.splitlines()}
        assert (done.returncode, kinds) == (0, {True} if has_unused else set()), done.stderr
        return done.stdout

    def fail(self, *arguments):
        """The message of a build that must fail."""
        done = self.run("report", *arguments)
        assert done.returncode == 1, done.stdout
        assert "Traceback" not in done.stderr, done.stderr
        return done.stderr.strip()

    def report(self, key="test/memo"):
        return Built(self.root / "reports" / key)

    def snapshot(self):
        files = (self.root / "reports").glob("[!.]*/**/*.*")
        return {path: path.read_bytes() for path in files}


@lru_cache(4)
def _pages(pdf):
    texts = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    return [" ".join(text.replace("\ufffe", "").split()) for text in texts]


@lru_cache(1)
def _ink(pdf):
    pictures = (page.render(grayscale=True).to_numpy() for page in pypdfium2.PdfDocument(pdf))
    return [picture.reshape(792, 612) < 250 for picture in pictures]


@lru_cache(1)
def _structure(pdf):
    return PdfReader(io.BytesIO(pdf))


@dataclass
class Built:
    """A built report, by the path of its folder."""

    folder: Path

    def file(self, suffix):
        return self.folder.parent / f"{self.folder.name}.{suffix}"

    def table(self, label):
        return pd.read_csv(self.folder / "tables" / f"{label}.csv")

    @property
    def audit(self):
        return pd.read_csv(self.folder / "audit.csv", dtype={"table": str})

    @property
    def provenance(self):
        return json.loads((self.folder / "provenance.json").read_bytes())

    @property
    def html(self):
        return self.file("html").read_text(encoding="utf-8")

    @property
    def pages(self):
        return list(_pages(self.file("pdf").read_bytes()))

    @property
    def ink(self):
        """For each page, which of its points are printed on."""
        return _ink(self.file("pdf").read_bytes())

    @property
    def structure(self):
        """The PDF as pypdf reads it, which is slow, and so is kept."""
        return _structure(self.file("pdf").read_bytes())

    @property
    def text(self):
        return " ".join(self.pages)

    def texts(self):
        """The text of each format, without white space, which each breaks in its own way."""
        word = zipfile.ZipFile(self.file("docx"))
        xml = "".join(word.read(f"word/{x}.xml").decode() for x in ("document", "footnotes"))
        page = re.sub(r"<(style|script|annotation).*?</\1>", "", self.html, flags=re.S)
        marked = (html.unescape(re.sub("<[^>]+>", "", text)) for text in (page, xml))
        return [squeezed(text) for text in (self.text, *marked)]

    def outside_margins(self):
        """The pages with ink beyond the margins, allowing for hanging punctuation.

        The running head lies above the top margin, and the page number below the bottom one.
        """
        found = []
        for number, page in enumerate(self.ink, 1):
            ink = page.copy()
            ink[22:725, 70:546] = ink[738:756, 296:316] = False
            found += [number] if ink.any() else []
        return found

    def tags(self):
        """Every element of the PDF's structure tree."""
        waiting, found = [self.structure.root_object["/StructTreeRoot"]["/K"]], []
        while waiting:
            item = waiting.pop()
            item = item.get_object() if hasattr(item, "get_object") else item
            if isinstance(item, list):
                waiting += item
            elif isinstance(item, dict) and "/S" in item:
                found.append(item)
                waiting.append(item.get("/K", []))
        return found
