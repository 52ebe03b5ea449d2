"""The parts of pages that are drawn again at every entry.

They are Jinja templates, since Django's own take several times as long over hundreds of cells.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

from django.conf import settings
from django.utils.translation import gettext
from jinja2 import Environment, FileSystemLoader

from journal.templatetags import book
from rulebook.text import capital


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(settings.ASSETS / "templates" / "panels"),
        autoescape=True,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"_": gettext, "url": book.route, "command_url": book.command_url}
    environment.filters |= {"say": book.say, "clock": book.clock, "stamp": book.stamp}
    environment.filters["capital"] = capital
    return environment


def render_panel(name: str, context: Mapping[str, Any]) -> str:
    return _environment().get_template(f"{name}.jinja").render(context)
