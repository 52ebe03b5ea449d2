from datetime import datetime
from functools import lru_cache
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from django import template
from django.templatetags.static import static
from django.urls import get_script_prefix, reverse
from django.utils import timezone
from django.utils.translation import get_language

from journal import clock as journal_clock
from rulebook import text as texts
from rulebook.layout import Layout, Stretch
from rulebook.profile import PROFILES, TTJ

register = template.Library()


def _zone() -> ZoneInfo:
    zone = timezone.get_current_timezone()
    return zone if isinstance(zone, ZoneInfo) else ZoneInfo(str(zone))


@register.filter
def say(text: texts.Text | str) -> str:
    if not isinstance(text, texts.Text):
        return text
    language, _, rules = (get_language() or "").partition("-")
    return PROFILES.get(rules, TTJ).words(text.into(language))


@register.filter
def clock(moment: datetime | None) -> str:
    """10.52, with the date if it is not today's."""
    if not moment:
        return ""
    zone = _zone()
    return texts.dated_clock(moment, zone, journal_clock.now().astimezone(zone).date())


@register.filter
def stamp(moment: datetime | None) -> str:
    if not moment:
        return ""
    local = moment.astimezone(_zone())
    minute, _, zone = texts.clock(moment, _zone()).partition(" ")
    return f"{local:%Y-%m-%d} {minute}.{local:%S} {zone}".rstrip()


@register.filter
def named(place: str, layout: Layout) -> str:
    return layout.name_of(place)


@register.filter
def span(stretch: Stretch, layout: Layout) -> str:
    return layout.span(stretch)


@register.simple_tag(takes_context=True)
def form_url(context: template.Context, command: str, **fields: Any) -> str:
    return command_url(context["slug"], {"type": command, **fields})


@register.simple_tag
def route(name: str, *arguments: object) -> str:
    return _reversed(get_script_prefix(), name, arguments)


@lru_cache(4096)
def _reversed(_prefix: str, name: str, arguments: tuple[object, ...]) -> str:
    """Django takes longer to find an address than a page takes to draw its row."""
    return reverse(name, args=arguments)


def command_url(slug: str, command: dict[str, Any]) -> str:
    """The form for a command, with these fields filled in."""
    fields = {key: value for key, value in command.items() if key != "type" and value}
    address = route("command", slug, command["type"])
    return f"{address}?{urlencode(fields, doseq=True)}" if fields else address


@register.simple_tag
def asset(path: str) -> str:
    """As `static`, which is too slow to be asked eight times for each page."""
    return _static(path)


_static = lru_cache(64)(static)
