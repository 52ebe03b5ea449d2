"""What every page of a railway has in common."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone, translation
from django.utils.dateparse import parse_date

from accounts import prepared
from accounts.access import Member
from accounts.models import Railway
from journal import clock
from journal.clock_watch import SHOWN_FOR
from journal.emergencies import alarms_for
from journal.folding import state_of
from journal.models import Entry
from journal.panels import render_panel
from rulebook import State
from rulebook.command import YEARS
from rulebook.layout import Layout
from rulebook.profile import PROFILES, TTJ
from rulebook.staffed import places_of
from rulebook.timetable import DAY, moment_of

_LATEST = """
    SELECT number, data FROM journal_entry WHERE railway_id = %s AND time >= %s AND time < %s
    AND %s = ANY(places) AND type <> 'acknowledge' ORDER BY time DESC, number DESC LIMIT %s
"""
_WARNINGS = """
    SELECT failure, failed_entry, (SELECT max(seconds) FROM journal_clockwatch WHERE jumped > %s)
    FROM (SELECT) AS always LEFT JOIN journal_inspection ON railway_id = %s
"""


def open_state(member: Member) -> State:
    """The railway's state. From here on, Swedish text uses the words of its rules."""
    state = state_of(member.railway.pk)
    if translation.get_language() == "sv":
        translation.activate(swedish_of(state.layout))
    return state


def swedish_of(layout: Layout) -> str:
    return "sv" if PROFILES[layout.rules] is TTJ else f"sv-{layout.rules}"


def _common(member: Member, state: State) -> dict[str, Any]:
    return {
        "member": member,
        "railway": member.railway,
        "slug": member.railway.slug,
        "state": state,
        "layout": state.layout,
        "now": clock.now(),
        "on_duty": places_of(state, member.signature),
        "alarms": alarms_for(member, state),
    }


def _signed_span(seconds: float) -> str:
    size, unit = next(
        (size, unit)
        for size, unit in ((86400, "d"), (3600, "h"), (60, "min"), (1, "s"))
        if abs(seconds) >= 2 * size
    )
    return f"{seconds / size:+.0f} {unit}".replace("-", "−")


def page(
    request: HttpRequest,
    member: Member,
    state: State,
    template: str,
    context: dict[str, Any],
    status: int = 200,
) -> HttpResponse:
    asked = [clock.now() - SHOWN_FOR, member.railway.pk]
    [(failure, failed_entry, jump)] = prepared.rows(_WARNINGS, asked)
    own = {
        "failed": failure and (failure, failed_entry),
        "clock_jump": jump and _signed_span(jump),
        # A page that is only being brought up to date leaves out what never changes.
        "is_refresh": "X-Requested-With" in request.headers,
    }
    with timezone.override(state.layout.zone):
        response = render(request, template, _common(member, state) | own | context, status=status)
    response["Cache-Control"] = "no-store"
    return response


def panel(member: Member, state: State, name: str, context: dict[str, Any]) -> str:
    with timezone.override(state.layout.zone):
        return render_panel(name, _common(member, state) | context)


def panel_page(member: Member, state: State, name: str, context: dict[str, Any]) -> HttpResponse:
    return HttpResponse(panel(member, state, name, context), headers={"Cache-Control": "no-store"})


def chosen_place(request: HttpRequest, member: Member, state: State) -> tuple[str, list[str]]:
    """The place that is asked for, and all that keep a book."""
    books = [key for key in state.layout.adjacent if state.layout.places[key].type == "driftplats"]
    default = next(iter([*places_of(state, member.signature), *books]), "")
    return request.GET["place"] if request.GET.get("place") in books else default, books


def chosen_day(request: HttpRequest, state: State) -> date:
    try:
        day = parse_date(request.GET.get("day", ""))
    except ValueError:
        day = None
    return day if day and day.year in YEARS else state.layout.day_of(clock.now())


def entries_on(railway: Railway, layout: Layout, day: date) -> QuerySet[Entry]:
    start, end = (moment_of(layout, day, minute) for minute in (0, DAY))
    return Entry.objects.filter(railway=railway, time__gte=start, time__lt=end)


def entries_of_day(member: Member, state: State, place: str, day: date) -> QuerySet[Entry]:
    return entries_on(member.railway, state.layout, day).filter(places__contains=[place])


def latest_of_day(member: Member, state: State, place: str, day: date, count: int) -> list[Entry]:
    """The newest first, without the acknowledgements."""
    period = (moment_of(state.layout, day, minute) for minute in (0, DAY))
    found = prepared.rows(_LATEST, [member.railway.pk, *period, place, count])
    return [Entry(number=number, data=data) for number, data in found]
