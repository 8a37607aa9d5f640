"""The `fishmemo` command."""

import argparse
import gc
import io
import os
import signal
import sys
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError, suggestion
from fishmemo.inputs.text import read_bytes
from fishmemo.inputs.yaml_file import parse_yaml
from fishmemo.pipeline import toolchain
from fishmemo.pipeline.batch import Options, Outcome, build_all, with_overrides
from fishmemo.pipeline.display import Display
from fishmemo.pipeline.publish import FORMATS, recover_all
from fishmemo.pipeline.reports import (
    Report,
    current_workspace,
    find_memorandum,
    find_notebook,
    find_reports,
)
from fishmemo.workspace import find_workspace

_INTERRUPTED = 130
_REVIEW = "diff.html"


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status."""
    given = _with_review_file(sys.argv[1:] if arguments is None else arguments)
    chosen, unknown = _parser().parse_known_args(given)
    if unknown and chosen.run is not _lab:
        _parser().parse_args(given)
    chosen.arguments, chosen.unknown = given, unknown
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # A console's code page may lack a character of a title or a sentence.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _restore(chosen)
        status: int = chosen.run(chosen)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (UserError, OSError) as error:
        named = (
            isinstance(error, OSError) and error.filename and f"{error.filename}: {error.strerror}"
        )
        print(named or error, file=sys.stderr)
        return int(chosen.trouble)
    except KeyboardInterrupt:
        print("Interrupted. Reports that were not finished are as they were.", file=sys.stderr)
        return _INTERRUPTED
    # Python would spend a noticeable time at exit in collecting the toolchain's objects.
    gc.freeze()
    return status


def _restore(chosen: argparse.Namespace) -> None:
    """Before any command, put back the reports that a killed build was replacing."""
    named = [
        Path(x).absolute() for name in ("out", "old", "new") if (x := getattr(chosen, name, None))
    ]
    usual = [root / "reports"] if (root := find_workspace(Path.cwd())) else []
    for folder in {*usual, *(above for path in named for above in (path, *path.parents[:2]))}:
        recover_all(folder)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fishmemo", description="Build technical memoranda from parameter files and notebooks."
    )
    parser.set_defaults(trouble=1)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    report = commands.add_parser("report", help="build the memoranda that are out of date")
    report.set_defaults(run=_report)
    add = report.add_argument
    add("files", nargs="*", type=Path, metavar="FILE.yaml", help="parameter files (default: all)")
    add(
        "--region",
        action="append",
        default=[],
        metavar="R",
        help="build every parameter file in params/R",
    )
    add(
        "--set",
        action="extend",
        nargs="+",
        default=[],
        metavar="NAME=VALUE",
        help="change a parameter; VALUE is YAML",
    )
    add("--format", action="append", help="any of html, pdf and docx (default: html,pdf)")
    add("--out", type=Path, metavar="DIR", help="where to write (default: reports/)")
    add("--jobs", type=int, metavar="N", help="reports to build at once (default: one a core)")
    add("--force", action="store_true", help="build even what is up to date")
    add("--strict", action="store_true", help="fail if the audit has a mismatch")
    add("--watch", action="store_true", help="build again whenever a file is saved")
    # How `--watch` runs each of its builds.
    add("--round", type=int, default=0, help=argparse.SUPPRESS)

    commands.add_parser("list", help="list the memoranda").set_defaults(run=_list)

    params = commands.add_parser("params", help="list a notebook's parameters")
    params.set_defaults(run=_params)
    params.add_argument("notebook", metavar="NOTEBOOK", help="its name or its path")

    init = commands.add_parser("init", help="write a workspace, without overwriting any file")
    init.set_defaults(run=_init)
    init.add_argument("folder", type=Path, metavar="DIR")

    new = commands.add_parser("new", help="start a memorandum, without overwriting any file")
    new.set_defaults(run=_new)
    new.add_argument("memorandum", metavar="REGION/NAME")
    new.add_argument("--notebook", metavar="N", help="the notebook that it is to run")
    new.add_argument("--blank", action="store_true", help="also write a short notebook")

    preview = commands.add_parser("preview", help="show a memorandum in the browser as you edit")
    preview.set_defaults(run=_preview)
    preview.add_argument("memorandum", metavar="MEMO", help="REGION/NAME, or a parameter file")
    preview.add_argument("--port", type=int, default=0, metavar="N", help="default: any free one")
    preview.add_argument("--no-browser", action="store_true", help="only print the address")

    lab = commands.add_parser("lab", help="open JupyterLab, which takes any other --flag=value")
    lab.set_defaults(run=_lab)
    lab.add_argument("memorandum", nargs="?", metavar="MEMO", help="whose parameters to apply")

    diff = commands.add_parser("diff", help="compare two built reports, or two folders of them")
    diff.set_defaults(run=_diff, trouble=2)
    diff.add_argument("old", type=Path, metavar="OLD")
    diff.add_argument("new", type=Path, metavar="NEW")
    diff.add_argument(
        "--html",
        type=Path,
        metavar="FILE",
        help=f"write a page with the changes marked in place (with no FILE, {_REVIEW})",
    )
    return parser


def _report(chosen: argparse.Namespace) -> int:
    # `--set` takes several values, so it also takes any parameter file that follows them.
    files = [
        Path(text) for text in chosen.set if "=" not in text and text.endswith((".yaml", ".yml"))
    ]
    overrides = _overrides([text for text in chosen.set if Path(text) not in files])

    def find() -> list[Report]:
        return with_overrides(find_reports([*chosen.files, *files], *chosen.region), overrides)

    reports = find()
    if chosen.jobs is not None and chosen.jobs < 1:
        raise UserError(f"--jobs: expected a whole number above 0, found {chosen.jobs}")
    out = Path(os.path.abspath(chosen.out or reports[0].workspace / "reports"))
    again = chosen.round > 1
    force = chosen.force and not again
    options = Options(
        out, _formats(chosen.format or ["html,pdf"]), chosen.jobs, force, chosen.strict, again
    )
    if chosen.watch and not chosen.round:
        from fishmemo.pipeline.watch import Watcher, watch

        watch(chosen.arguments, Watcher(find, out))
    outcomes = build_all(reports, options, Display())
    _print_files(outcomes, options)
    for outcome in outcomes:
        for warning in outcome.warnings:
            print(f"warning: {warning}", file=sys.stderr)
    for error in dict.fromkeys(outcome.error for outcome in outcomes if outcome.error):
        print(error, file=sys.stderr)
    return int(any(outcome.error for outcome in outcomes))


def _overrides(settings: Sequence[str]) -> dict[str, Any]:
    overrides: dict[str, Any] = {}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not equals:
            raise UserError(f'--set: expected NAME=VALUE, found "{setting}"')
        if name.strip() in overrides:
            raise UserError(f'--set: "{name}" is given twice')
        overrides[name.strip()] = parse_yaml(value, f"--set {name}")
    return overrides


def _formats(flags: list[str]) -> list[str]:
    formats = [part.strip().lower() for text in flags for part in text.split(",")]
    for kind in formats:
        if kind not in FORMATS:
            hint = suggestion(kind, FORMATS, otherwise="formats")
            raise UserError(f'--format: unknown format "{kind}".{hint}')
    return [kind for kind in FORMATS if kind in formats]


def _print_files(outcomes: Sequence[Outcome], options: Options) -> None:
    here = Path.cwd()
    out = options.out.relative_to(here) if options.out.is_relative_to(here) else options.out
    news = (outcome for outcome in outcomes if outcome.seconds or not options.only_news)
    keys = [outcome.report.key for outcome in news if not outcome.error]
    if keys:
        paths = [out / f"{key}.{kind}" for key in keys for kind in options.formats]
        print("", *paths, out / "index.html", sep="\n", flush=True)


def _list(_: argparse.Namespace) -> int:
    rows = [("Parameter file", "Notebook", "Title")]
    problems = []
    for report in find_reports():
        try:
            settings = report.settings()
            rows.append(
                (report.shown, report.notebook(settings).stem, str(settings.get("title", "")))
            )
        except UserError as error:
            problems.append(str(error))
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    for file, notebook, title in rows:
        print(f"{file:{widths[0]}}  {notebook:{widths[1]}}  {title}".rstrip())
    if problems:
        raise UserError("\n".join(problems))
    return 0


def _params(chosen: argparse.Namespace) -> int:
    from fishmemo.pipeline.declarations import read_parameters_cell
    from fishmemo.pipeline.plan import is_required

    path = Path(chosen.notebook)
    if not path.is_file():
        path = find_notebook(current_workspace(), chosen.notebook)
    cell = read_parameters_cell(read_bytes(path), chosen.notebook)
    for item in cell.declarations.values():
        kind = f": {item.annotation}" if item.annotation else ""
        annotation, value = cell.evaluate(item)
        default = "" if is_required(annotation) else f" = {None if value is None else item.default}"
        print(f"{item.name}{kind}{default}")
        if item.comment:
            print(textwrap.indent(textwrap.fill(item.comment, 92), "    "))
    return 0


def _init(chosen: argparse.Namespace) -> int:
    from fishmemo.starter import write_workspace

    written = write_workspace(chosen.folder)
    for name in written.different:
        print(f"Kept your {chosen.folder / name}, which differs from ours.")
    kept = len(written.same) + len(written.different)
    share = f" of {len(written.new) + kept:,}" if kept else ""
    print(f"Wrote {len(written.new):,}{share} files in {chosen.folder}.")
    print('There, "fishmemo report --region south" builds the first memoranda.')
    return 0


def _new(chosen: argparse.Namespace) -> int:
    from fishmemo.starter.new import write_memorandum

    root = current_workspace()
    for path in write_memorandum(root, chosen.memorandum, chosen.notebook, chosen.blank):
        print(f"Wrote {path.relative_to(root)}")
    print(f'"fishmemo preview {path.parent.name}/{path.stem}" shows it as you edit.')
    return 0


def _preview(chosen: argparse.Namespace) -> int:
    report = find_memorandum(chosen.memorandum)
    toolchain.load("fishmemo.editing.preview")
    from fishmemo.editing.preview import preview

    with suppress(KeyboardInterrupt):
        preview(report, chosen.port, not chosen.no_browser)
    return 0


def _lab(chosen: argparse.Namespace) -> int:
    from fishmemo.editing.lab import run_lab

    return run_lab(chosen.memorandum and find_memorandum(chosen.memorandum), chosen.unknown)


def _diff(chosen: argparse.Namespace) -> int:
    from fishmemo.compare.reports import differences

    lines = differences(chosen.old, chosen.new)
    if chosen.html:
        from fishmemo.compare.review_page import write_review

        write_review(chosen.old, chosen.new, chosen.html)
    for line in [chosen.html] if chosen.html else lines:
        print(line)
    return int(bool(lines))


def _with_review_file(arguments: Sequence[str]) -> list[str]:
    """A `diff --html` that has only its two paths gets the usual file."""
    paths = [argument for argument in arguments if not argument.startswith("-")]
    bare = paths[:1] == ["diff"] and len(paths) < 4
    return [f"--html={_REVIEW}" if bare and x == "--html" else x for x in arguments]
