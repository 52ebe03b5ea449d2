from datetime import timedelta

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from accounts.access import Member, railway_page
from dispatch.desk import picture
from dispatch.desk.cards import FEW_PLACES, cards
from dispatch.desk.inbox import inbox
from dispatch.desk.staffing import changes
from dispatch.desk.steps import Desk, Step, calling
from dispatch.desk.trains import Traffic
from dispatch.exercise import simulated
from dispatch.notifications import mark_seen
from journal import clock
from journal.book import book_rows
from journal.filters import in_books
from journal.models import Entry
from journal.pages import chosen_day, chosen_place, entries_of_day, open_state, page
from rulebook import COMMANDS, State
from rulebook.records import Duty
from rulebook.staffed import is_external, is_staffed, places_of
from rulebook.timetable import moment_of
from rulebook.views.situation import situation

BOOK_ROWS = 15
BOOK_PAGE = 200
FROM_PAPER = (
    *("line_clear", "train_out", "train_in", "depart", "arrive", "block", "measure", "start"),
    *("end", "lift", "remove_measure", "pass_signal", "deliver_order", "write_note"),
)


@railway_page("dispatcher")
def desk(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    at = Desk(member, state, clock.now())
    traffic = Traffic(at)
    if not at.places:
        context = {
            "vacancies": _vacancies(at),
            "inbox": inbox(at, traffic),
            "simulated": simulated(member.railway, state),
        }
        return page(request, member, state, "dispatch/off_duty.html", context)
    chosen = request.GET.get("place") if request.GET.get("place") in at.places else at.places[0]
    sections, waiting = picture.near(state, at.places), inbox(at, traffic)
    midnight = moment_of(state.layout, state.layout.day_of(at.now), 0)
    # Just after midnight, the last hours of yesterday are what one wants to see.
    since = min(midnight, at.now - timedelta(hours=6))
    latest = [e for e in _latest(member, state, at.places) if e.time >= since][:BOOK_ROWS]
    only = at.places[0] if len(at.places) == 1 else None
    context = {
        "inbox": waiting,
        "attention": calling(waiting),
        "strips": picture.strips(state, sections, member.signature),
        "cards": cards(at, traffic, chosen),
        "rows": book_rows(member.railway.pk, state, latest, only),
        "places": at.places,
        "from_paper": [(name, COMMANDS[name].title) for name in FROM_PAPER],
        "chosen": chosen,
        "has_many": len(at.places) > FEW_PLACES,
        "watched": "|".join({place for section in sections for place in section.path}),
        "situation": situation(state, at.places, at.now),
    }
    response = page(request, member, state, "dispatch/desk.html", context)
    mark_seen(member.railway, state, member.signature, at.places)
    return response


def _vacancies(at: Desk) -> list[tuple[str, str | None, Step | None]]:
    found: list[tuple[str, str | None, Step | None]] = []
    for place in at.state.layout.adjacent:
        if at.state.layout.places[place].type != "driftplats" or is_external(at.state, place):
            continue
        duty, step = at.state.get(Duty, place), None
        if duty is None and is_staffed(at.state, place):
            step = at.step(_("Träd i tjänst"), {"type": "take_duty", "place": place})
        elif duty is None:
            step = at.form(_("Ta upp bevakning"), {"type": "staff", "place": place})
        found.append((place, duty.dispatcher if duty else None, step))
    return found


def _latest(member: Member, state: State, places: list[str]) -> QuerySet[Entry]:
    """Found place by place, so that the cost does not grow with the history."""
    recent = [
        in_books(member.railway.pk, [place])
        .filter(number__lte=state.number)
        .order_by("-number")[: 4 * BOOK_ROWS]
        for place in places
    ]
    numbers = sorted(set(recent[0].union(*recent[1:], all=True) if recent[1:] else recent[0]))
    entries = Entry.objects.filter(railway=member.railway, number__in=numbers[-4 * BOOK_ROWS :])
    return entries.exclude(type="acknowledge").order_by("-number")


@railway_page("dispatcher", "controller", "auditor")
def book(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    place, books = chosen_place(request, member, state)
    day = chosen_day(request, state)
    entries = entries_of_day(member, state, place, day)
    shown = entries.exclude(type="acknowledge").order_by("-number")
    paged = Paginator(shown, BOOK_PAGE).get_page(request.GET.get("page"))
    context = {
        "place": place,
        "books": books,
        "day": day,
        "paged": paged,
        "rows": book_rows(member.railway.pk, state, paged, place),
    }
    return page(request, member, state, "dispatch/book.html", context)


@railway_page("dispatcher")
def staffing(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    at = Desk(member, state, clock.now())
    held = places_of(state, member.signature)
    place = request.GET.get("place") if request.GET.get("place") in held else next(iter(held), None)
    context = {
        "place": place,
        "changes": changes(at, place) if place else [],
        "strips": picture.strips(state, picture.near(state, held), member.signature),
        "vacancies": [vacancy for vacancy in _vacancies(at) if vacancy[2]],
    }
    return page(request, member, state, "dispatch/staffing.html", context)
