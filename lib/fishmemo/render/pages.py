"""The Jinja templates that wrap a page."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

TEMPLATES = Path(__file__).with_name("templates")
LANGUAGE = "en-US"


def page(name: str, /, **values: Any) -> str:
    """A filled template. Values are escaped in an HTML or XML one."""
    return template(name).render(values)


def template(name: str) -> Template:
    return _environment(".typ" not in name).get_template(name)


@cache
def _environment(escaped: bool) -> Environment:
    return Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=escaped,
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
