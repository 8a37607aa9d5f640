"""The Jinja templates that wrap a page."""

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

TEMPLATES = Path(__file__).with_name("templates")
LANGUAGE = "en-US"


def page(template: str, **values: Any) -> str:
    """A filled template. Values are escaped in an HTML or XML one."""
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=".typ" not in template,
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(template).render(values)
