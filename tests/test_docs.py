"""The manual's commands and examples are run, and its links and numbers checked."""

import importlib
import re
import shlex
import shutil
import subprocess
from collections import Counter

import pytest

from fishmemo.cli import _parser
from support import ROOT, Workspace, code, md, parameters

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    found = re.findall(rf"^( *)```{language}\n(.*?)^ *```", text(name), re.S | re.M)
    return [re.sub(f"(?m)^{indent}", "", block) for indent, block in found]


def commands(name):
    return [
        shlex.split(x, comments=True) for block in blocks(name, "sh") for x in block.splitlines()
    ]


def rows(name):
    return [line.strip("| ").split(" | ") for line in text(name).splitlines() if line[:3] == "| `"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_commands_exist(page):
    for target, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)', text(page)):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(linked), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings]
    for target in re.findall(r"(?:`|^ *)make ([a-z-]+)(?=[` \n])", text(page), re.M):
        assert f"\n{target}:" in text("Makefile")
    for program, *arguments in commands(page):
        if program == "fishmemo":
            _parser().parse_args(arguments)


@pytest.mark.slow
def test_from_init_to_diff(tmp_path):
    here, statuses = Workspace(tmp_path), []
    for program, *arguments in commands("docs/commands.md"):
        if program == "cd":
            here = Workspace(here.root / arguments[0])
            continue
        done = here.run(*arguments)
        assert done.stderr == ""
        statuses.append(done.returncode)
    assert statuses == [0, 0, 0, 0, 1, 1]
    (sample,) = blocks("docs/commands.md", "text")
    assert set(sample.splitlines()) - set(done.stdout.splitlines()) == {"    ..."}


@pytest.mark.slow
def test_the_walk_through_with_the_example_survey(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.run("init", ".")
    shutil.copytree(ROOT / "data/synthetic/mrip", tmp_path / "data/mrip")
    cuts, season, heading, style, _ = blocks("docs/own-data.md", "yaml")
    cuts = cuts.replace("spotted seatrout", "amber grunt") + heading
    cuts += "weight_length: {a: 0.000542, b: 3}\n"
    workspace.write("params/seatrout/alternatives.yaml", cuts)
    season = season.replace("2022, 2023, ", "") + cuts.split("\n", 3)[3]
    workspace.write("params/seatrout/season.yaml", season)
    workspace.write("style.yaml", style)
    for command in commands("docs/own-data.md"):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for name in ("alternatives", "season"):
        first = workspace.report(f"seatrout/{name}").pages[0]
        assert all(x in first for x in ("Your name", "TM-25-01", "Bag of 3", "By state"))


def test_each_notebook_has_a_page_that_the_readme_links():
    for notebook in ROOT.glob("notebooks/*.ipynb"):
        assert f"(docs/analyses/{notebook.stem}.md)" in text("README.md")


def test_the_example_notebook(workspace):
    imports, declared, *results = blocks("docs/notebooks.md", "python")
    (prose,) = blocks("docs/notebooks.md", "markdown")
    workspace.write("data/landings.csv", "year,pounds\n2020,200\n2021,110\n")
    cells = code(imports), parameters(declared), md(prose), *map(code, results)
    workspace.notebook(*cells, settings="landings: data/landings.csv")
    workspace.build()
    assert "The reduction is 45.0%, enough (Table 1)." in workspace.report().text


def test_the_public_names_exist():
    listed = [row for row in rows("docs/notebooks.md") if row[0].startswith("`fishmemo.")]
    assert len(listed) == 7
    for module, names in listed:
        assert set(re.findall(r"\w+", names)) <= set(dir(importlib.import_module(module[1:-1])))


def test_the_readme_gives_the_verdicts_of_the_build(shipped):
    assert len(rows("README.md")) == 8
    for key, _, _, *counts in rows("README.md"):
        found = Counter(x["verdict"] for x in shipped(key.strip("`")).provenance["findings"])
        kinds = ("holds", "holds in part", "does not follow", "cannot be checked")
        assert counts == [str(found[kind]) for kind in kinds]


def test_the_manual_gives_the_audit_counts_of_the_build(shipped):
    listed = re.findall(r"^\| (\w+/[\w-]+) \| (.*) \|$", text("docs/errata.md"), re.M)
    stated = {key: counts.split(" | ") for key, counts in listed}
    keys = {f"{path.parent.name}/{path.stem}" for path in ROOT.glob("params/*/*.yaml")}
    assert set(stated) == {key for key in keys if not key.startswith(("example/", "amendment/"))}
    folders = {}
    for key, counts in stated.items():
        built = shipped(key).provenance
        statuses = [built["audit"][x] for x in ("reproduced", "approximate", "erratum", "mismatch")]
        assert counts == [f"{count:,}" for count in (*built["audit_checks"].values(), *statuses)]
        folders.setdefault(built["parameters"]["source"].split("/")[1], Counter()).update(
            built["audit_checks"]
        )
    for folder, checks in folders.items():
        sentence = re.search(
            r"Of the printed numbers.*?checked\.", text(f"data/{folder}/README.md"), re.S
        )
        assert re.findall(r"\d[\d,]*", sentence[0]) == [f"{n:,}" for n in checks.values()]


def test_the_errata_are_the_memoranda_s_numbers(shipped):
    listed = rows("docs/errata.md")
    assert listed
    for key, _, _, *numbers in listed:
        words = {word.strip(".,;") for word in shipped(key.strip("`")).text.split()}
        assert set(numbers) <= words


@pytest.mark.parametrize(
    ("key", "tables", "row", "page", "stated"),
    [
        ("south/red-drum-bag-size", ["8a", "8b"], "", "bag_size_limits", "0.0025"),
        ("south/red-drum-bag-size", ["11a", "11b"], "escapement", "bag_size_limits", "0.12"),
        ("south/red-drum-bag-size", ["11a", "11b"], "SPR", "bag_size_limits", "0.10"),
        ("north/red-drum-sca", ["18"], "", "sca_summary", "0.0091"),
        ("south/red-drum-sca", ["27"], "", "sca_summary", "0.0062"),
        ("coastwide/red-drum-1989", ["11", "12"], "", "vpa_assessment", "0.01"),
    ],
)
def test_an_agreement_with_print_is_as_close_as_stated(shipped, key, tables, row, page, stated):
    cells = shipped(key).audit.query("table in @tables and status in ['reproduced', 'approximate']")
    cells = cells[cells["row"].astype(str).str.startswith(row)]
    assert len(cells) and (cells["computed"] - cells["published"]).abs().max() <= float(stated)
    assert re.search(rf"(within\s+|and ){stated}\b", text(f"docs/analyses/{page}.md"))
