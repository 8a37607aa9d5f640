"""Fonts that do not come with the library: an office's own, and the machine's."""

import re
import sys

import pytest
from fontTools.ttLib import TTFont
from pypdf import PdfReader

from fishmemo.render.fonts import BUNDLED
from support import code, md, parameters

# No font has a letter here, in a plane that Unicode has not assigned.
RARE = "\U000a0001"


def write_font(path, family):
    """A bundled font under another name, whose A also stands for the rare letter."""
    font = TTFont(BUNDLED / "DejaVuSerif.ttf")
    for record in font["name"].names:
        if record.nameID in (1, 4, 6, 16):
            record.string = family.replace(" ", "") if record.nameID == 6 else family
    for table in font["cmap"].tables:
        if table.format == 12:
            table.cmap[ord(RARE)] = "A"
    path.parent.mkdir(parents=True)
    font.save(path)


def fonts_of(report):
    fonts = PdfReader(report.file("pdf")).pages[0]["/Resources"]["/Font"].values()
    return " ".join(font.get_object()["/BaseFont"] for font in fonts)


def test_the_pdf_is_set_in_the_workspaces_font(workspace):
    write_font(workspace.root / "fonts" / "office.ttf", "Office Narrow")
    workspace.write("style.yaml", "font: Office Narrow")
    workspace.notebook(parameters(), md("# Title\n\nWords."))
    workspace.build()
    assert "OfficeNarrow" in fonts_of(workspace.report())
    assert "Libertinus" not in fonts_of(workspace.report())
    assert "fonts/office.ttf" in workspace.report().provenance["inputs"]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="adds a font where Linux looks for one")
def test_a_rare_letter_takes_a_font_of_the_machine_or_is_refused(workspace, tmp_path, monkeypatch):
    table = f"import pandas as pd\npd.DataFrame({{'name': ['{RARE}']}})"
    workspace.notebook(parameters(), md(f"# Title\n\nThe letter {RARE}."), code(table))
    assert "cell 2" in workspace.fail()
    write_font(tmp_path / "machine" / "fonts" / "rare.ttf", "Rare Letters")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "machine"))
    done = workspace.run("report")
    assert done.returncode == 0, done.stderr
    assert "this machine's font Rare Letters" in done.stderr
    assert "RareLetters" in fonts_of(workspace.report())


def test_a_figure_that_cannot_be_drawn_is_not_replaced_by_its_name(workspace):
    source = """
from matplotlib.figure import Figure
def draw(renderer):
    raise NotImplementedError("no outlines")
figure = Figure()
figure.suptitle("Catch").draw = draw
figure
"""
    workspace.notebook(parameters(), code(source))
    assert re.search("cell 2.*a Figure cannot be shown: no outlines", workspace.fail())
