"""The parts of pages that are drawn again at every entry.

They are Jinja templates, since Django's own take several times as long over hundreds of cells.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cache
from typing import Any

from django.conf import settings
from django.utils.translation import get_language, trans_real
from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup

from journal.memo import Memo
from journal.templatetags import book
from rulebook.text import capital

_drawn = Memo(20_000)


def _each(items: Iterable[Hashable], macro: Callable[..., str], *more: Hashable) -> Markup:
    """Most of a line, a graph or a day's book is as it was at the entry before."""
    return Markup("".join([_drawn.get((macro, item, more), macro, item, *more) for item in items]))


def _once(item: Any, macro: Callable[..., str], *more: Hashable) -> str:
    """For an item that cannot be a key itself, but says what it `looks` like."""
    return _drawn.get((macro, item and item.looks, more), macro, item, *more)


@cache
def _environment(language: str) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(settings.ASSETS / "templates" / "panels"),
        autoescape=True,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    translate = trans_real.translation(language).gettext
    environment.globals |= {
        "_": cache(translate),
        "url": book.route,
        "command_url": book.command_url,
    }
    environment.filters |= {"say": book.say, "clock": book.clock, "stamp": book.stamp}
    environment.filters |= {"capital": capital, "each": _each, "once": _once}
    return environment


def render_panel(name: str, context: Mapping[str, Any]) -> str:
    language = get_language() or settings.LANGUAGE_CODE
    return _environment(language).get_template(f"{name}.jinja").render(context)
