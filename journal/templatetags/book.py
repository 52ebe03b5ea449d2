from datetime import datetime
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from django import template
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import get_language

from journal import clock as journal_clock
from rulebook import text as texts
from rulebook.layout import Layout, Stretch
from rulebook.profile import PROFILES, TTJ

register = template.Library()


def _zone() -> ZoneInfo:
    return ZoneInfo(timezone.get_current_timezone_name())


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
    local, today = moment.astimezone(_zone()), journal_clock.now().astimezone(_zone())
    day = "" if local.date() == today.date() else f"{local.day}/{local.month} "
    return day + texts.clock(moment, _zone())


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


def command_url(slug: str, command: dict[str, Any]) -> str:
    """The form for a command, with these fields filled in."""
    fields = {key: value for key, value in command.items() if key != "type" and value}
    address = reverse("command", args=[slug, command["type"]])
    return f"{address}?{urlencode(fields, doseq=True)}" if fields else address


@register.simple_tag(takes_context=True)
def nav(context: template.Context, route: str, label: str) -> str:
    address = reverse(route, args=[context["slug"]])
    current = "page" if context["request"].path == address else "false"
    return format_html(
        '<a href="{}" aria-current="{}" data-hotkey="G">{}</a>', address, current, label
    )


@register.filter
def works_with_traffic(roles: tuple[str, ...]) -> bool:
    return bool(set(roles) - {"administrator"})
