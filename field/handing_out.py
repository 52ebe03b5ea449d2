"""The page from which dispatchers and the controller hand links out."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import Member, railway_page
from journal import clock
from journal.filters import is_number
from journal.link_codes import handout, may_hand_out
from journal.pages import chosen_day, chosen_place, open_state, page
from journal.templatetags.book import say
from journal.writing import Written, write
from orders.papers import beginning_at
from rulebook import State, parse
from rulebook.chapters.blocks.sites import label
from rulebook.chapters.field.linked import AnyLink, lasts, link_of, links_in
from rulebook.records import Cause, RunLink, WorkLink
from rulebook.runs import run_in_hand
from rulebook.text import capital

# The book's word for a driver whose name is not known when the day's papers are printed.
ANY_DRIVER = "Förare"


def _title(state: State, link: AnyLink) -> str:
    if isinstance(link, RunLink):
        return " · ".join(filter(None, [_("Tåg %s") % link.train, str(link.day or "")]))
    cause = state.named(Cause, link.cause)
    return capital(say(label(state, cause))) if cause else link.cause


@railway_page("dispatcher", "controller")
def links(request: HttpRequest, member: Member) -> HttpResponse:
    state, now, wanted = open_state(member), clock.now(), request.GET.get("entry", "")
    shown = [
        (_title(state, link), isinstance(link, WorkLink), handout(request, member.railway, link))
        for link in sorted(links_in(state), key=lambda link: -link.entry)
        if not is_number(wanted) or link.entry == int(wanted)
        if lasts(state, link, now) and may_hand_out(member, state, link, now)
    ]
    return page(
        request, member, state, "field/links.html", {"links": shown, "is_one": bool(wanted)}
    )


@require_POST
@railway_page("dispatcher", "controller")
def link_the_day(request: HttpRequest, member: Member) -> HttpResponse:
    """Each train that begins at the place that day gets a link, unless it has one or has left."""
    state, now = open_state(member), clock.now()
    place, day = chosen_place(request, member, state)[0], chosen_day(request, state)
    for plan in beginning_at(state, place, day, now):
        run = run_in_hand(state, plan.train, now, place, plan.day)
        if link_of(state, run, now) is None:
            command = {"type": "link", "train": plan.train, "day": str(plan.day)}
            result = write(member, parse(command | {"name": ANY_DRIVER}))
            if not isinstance(result, Written):
                messages.error(request, "; ".join(say(each.text) for each in result.findings))
                break
    query = {"kind": "day", "place": place, "day": str(day)}
    return redirect(reverse("paper", args=[member.railway.slug], query=query))
