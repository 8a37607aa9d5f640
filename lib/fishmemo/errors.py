"""Mistakes that a user can put right. Each prints as one plain message, with no traceback."""

import warnings
from collections.abc import Iterable
from difflib import get_close_matches


class UserError(Exception):
    """A mistake whose message names the file, the place and the cause."""

    def _render_traceback_(self) -> list[str]:
        """JupyterLab shows these lines in place of a traceback."""
        return str(self).splitlines()


class ParameterError(UserError):
    """Parameters that do not fit together or do not fit the data.

    Raised inside a notebook, which does not know its parameter file. The build adds the name.
    """


class NotebookError(UserError):
    """A mistake in a notebook's prose, table or figure. The build adds the notebook and cell.

    `cell` is the cell's place in the executed notebook, if the error arose after it had run.
    `typed` is the faulty text, if known, by which the build can find it in a parameter's prose.
    """

    cell: int | None = None

    def __init__(self, *message: object, typed: str = "") -> None:
        super().__init__(*message)
        self.typed = typed


class InputWarning(UserWarning):
    """Something in a user's file that was left out or filled in. The memorandum says so too."""


def remark(text: str) -> None:
    warnings.warn(text, InputWarning, stacklevel=2)


def near_names(word: str, known: Iterable[str]) -> list[str]:
    """The known names that a word may be a misspelling or a part of, with the nearest first."""
    names = {name.casefold(): name for name in sorted(known)}
    wanted = word.casefold()
    near = get_close_matches(wanted, names, n=1, cutoff=0.79)
    if not near:
        near = get_close_matches(wanted, names, n=3, cutoff=0.6)
        near += [name for name in names if wanted and wanted in name and name not in near][:5]
    return [names[name] for name in near]


def suggestion(word: str, known: Iterable[str], *, otherwise: str = "") -> str:
    """A sentence that offers the nearest known names, to follow an error message.

    Where nothing is near and `otherwise` names the kind of thing, the known names are listed.
    """
    known = sorted(known)
    if near := near_names(word, known):
        return " Did you mean " + " or ".join(f'"{name}"' for name in near) + "?"
    names = {name.casefold(): name for name in known}
    if not (otherwise and names):
        return ""
    listed = get_close_matches(word.casefold(), names, n=12, cutoff=0)
    kind = f"nearest {otherwise}" if len(names) > len(listed) else otherwise
    return f" The {kind} are: {', '.join(sorted(names[name] for name in listed))}."
