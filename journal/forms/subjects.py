"""What a form is about, in words, from the fields that its link has settled."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from journal.filters import is_number
from journal.templatetags.book import say
from rulebook import State
from rulebook.chapters.blocks.sites import label
from rulebook.event import World
from rulebook.records import Cause, Order
from rulebook.text import capital


def subject_of(state: State, world: World, settled: Mapping[str, Any]) -> list[str]:
    layout, parts = state.layout, []
    if train := settled.get("train"):
        parts.append(_("Tåg %s") % train)
    if name := settled.get("cause"):
        cause = state.named(Cause, name)
        parts.append(capital(say(label(state, cause))) if cause else name)
        parts += dict.fromkeys(layout.span(site.ends) for site in (cause.sites if cause else ()))
    if settled.get("from") and settled.get("to"):
        parts.append(_("Sträckan %s") % layout.span((settled["from"], settled["to"])))
    parts += [layout.name_of(settled[key]) for key in ("place", "at") if settled.get(key)][:1]
    if toward := settled.get("toward"):
        parts.append(_("mot %s") % layout.name_of(toward))
    if number := settled.get("annuls") or settled.get("order"):
        order = state.named(Order, number)
        parts.append(": ".join(filter(None, [_("Order %s") % number, order.text if order else ""])))
    entry = str(settled.get("entry", ""))
    if is_number(entry) and (event := world.past(int(entry))):
        parts.append(f"{_('Nr')} {entry}: ”{event.phrase}”")
    return parts
