from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import Member, railway_page
from dispatch.desk import picture
from dispatch.desk.screen import Screen
from dispatch.desk.staffing import changes
from dispatch.desk.steps import Desk, Step, calling
from dispatch.desk.traffic import ledger_for
from dispatch.exercise import simulated
from dispatch.line.own import own_line
from dispatch.line.shapes import Drawing
from dispatch.line.whole import whole_line
from dispatch.notifications import mark_seen, note_contact
from dispatch.sheet.day import day_sheet, ledger_of_day
from journal import clock
from journal.api.wire import answer
from journal.book import book_rows
from journal.filters import is_number
from journal.pages import chosen_day, chosen_place, entries_of_day, latest_of_day, open_state, page
from rulebook.identifiers import normal
from rulebook.records import Duty
from rulebook.staffed import is_external, is_staffed, places_of

LATEST_IN_THE_LOG = 5
LOG_PAGE = 200
LONGEST_NUMBER = 20


def chosen_row(request: HttpRequest) -> str:
    chosen = request.GET.get("chosen", "")
    kind, _bar, train = chosen.partition("|")
    return f"train|{normal(train[:LONGEST_NUMBER])}" if kind == "train" else chosen


@railway_page("dispatcher")
def desk(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    at = Desk(member, state, clock.now(), chosen=chosen_row(request))
    ledger = ledger_for(at)
    screen = Screen(at, ledger, request.GET.get("place"))
    context = {"inbox": screen.inbox, "attention": calling(screen.inbox), "chosen": at.chosen}
    if not at.places:
        context |= {"vacancies": _vacancies(at), "simulated": simulated(member.railway, state)}
        return page(request, member, state, "dispatch/off_duty.html", context)
    sections = picture.near(state, at.places)
    latest = filter(None, map(ledger.latest.get, at.places))
    context |= {
        "screen": screen,
        "offer": screen.offer,
        "drawings": _drawings(screen),
        "latest": max(latest, key=lambda event: event.number, default=None),
        "watched": "|".join({place for section in sections for place in section.path}),
    }
    note_contact(member.railway, screen.staffed)
    return page(request, member, state, "dispatch/desk.html", context)


def _drawings(screen: Screen) -> list[Drawing]:
    desk, state = screen.desk, screen.desk.state
    others = [place for place in screen.places if place != screen.place]
    strips = picture.strips(state, picture.near(state, others), desk.member.signature)
    whole = [whole_line(state, strips, desk.now, choices=screen.staffed)] if strips else []
    return [own_line(desk, screen.place, screen.calls), *whole] if screen.place else whole


@railway_page("dispatcher")
@require_POST
def seen(request: HttpRequest, member: Member) -> HttpResponse:
    """The page says which orders it has had in sight."""
    entries = {int(entry) for entry in request.POST.getlist("entry") if is_number(entry)}
    mark_seen(member.railway, open_state(member), member.signature, entries)
    return answer({})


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


@railway_page("dispatcher", "controller", "auditor")
def book(request: HttpRequest, member: Member) -> HttpResponse:
    """The day's sheet and its latest entries; or, with `page`, the full log."""
    state, now, railway_id = open_state(member), clock.now(), member.railway.pk
    place, books = chosen_place(request, member, state)
    day = chosen_day(request, state)
    context: dict[str, object] = {"place": place, "books": books, "day": day, "paged": None}
    if "page" in request.GET:
        log = (
            entries_of_day(member, state, place, day)
            .exclude(type="acknowledge")
            .order_by("-number")
        )
        paged = context["paged"] = Paginator(log, LOG_PAGE).get_page(request.GET["page"])
        context["rows"] = book_rows(railway_id, state, paged, place)
    else:
        ledger = ledger_of_day(railway_id, state, place, day, now)
        context["sheet"] = day_sheet(state, ledger, place, day, now)
        context["rows"] = book_rows(
            railway_id, state, latest_of_day(member, state, place, day, LATEST_IN_THE_LOG), place
        )
        context["watched"] = place
    return page(request, member, state, "dispatch/book.html", context)


@railway_page("dispatcher")
def staffing(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    at = Desk(member, state, clock.now())
    held = places_of(state, member.signature)
    place = request.GET.get("place") if request.GET.get("place") in held else next(iter(held), None)
    strips = picture.strips(state, picture.near(state, held), member.signature)
    context = {
        "place": place,
        "changes": changes(at, place) if place else [],
        "drawings": [whole_line(state, strips, at.now, choices=held if held[1:] else ())]
        * bool(strips),
        "vacancies": [vacancy for vacancy in _vacancies(at) if vacancy[2]],
    }
    return page(request, member, state, "dispatch/staffing.html", context)
