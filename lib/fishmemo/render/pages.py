"""The Jinja templates that wrap a page."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

TEMPLATES = Path(__file__).with_name("templates")
LANGUAGE = "en-US"


def page(template: str, **values: Any) -> str:
    """A filled template. Values are escaped in an HTML or XML one."""
    return _environment(".typ" not in template).get_template(template).render(values)


@cache
def _environment(escaped: bool) -> Environment:
    return Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=escaped,
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
