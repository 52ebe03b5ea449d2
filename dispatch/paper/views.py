from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils.dateparse import parse_datetime
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import Member, railway_page
from dispatch.desk.screen import Screen
from dispatch.desk.steps import Desk
from dispatch.desk.traffic import LOOK_BACK, ledger_for
from dispatch.desk.train_steps import before_leaving
from dispatch.paper.grid import Line, read_paper, site_choices
from dispatch.paper.trial import Trial
from dispatch.sheet.rows import TrainRow
from journal import clock, recent
from journal.api.wire import answer
from journal.forms.views import doubts_to_answer, is_ticked
from journal.forms.wording import CHOICES
from journal.pages import open_state, page, panel_page
from journal.panels import render_panel
from journal.writing import Written, write
from rulebook import COMMANDS, Verdict, parse
from rulebook.chapters.trains.out_and_in import BASES
from rulebook.command import YEARS
from rulebook.profile import PROFILES
from rulebook.records import Doubt
from rulebook.staffed import keeper
from rulebook.text import capital
from rulebook.views.ledger import Ledger
from rulebook.views.situation import situation

BLANK_TRAINS, BLANK_WORKS = 6, 2
# What the grid has no column for.
BY_FORM = (
    *("line_clear", "train_out", "train_in", "recall", "block", "measure", "remove_measure"),
    *("pass_signal", "deliver_order", "write_note"),
)


@railway_page("dispatcher")
def printout(request: HttpRequest, member: Member) -> HttpResponse:
    """What a browser keeps, to print when the server is gone."""
    desk = Desk(member, open_state(member), clock.now())
    screen = Screen(desk, ledger_for(desk))
    context = {
        "trains": _still_open(screen),
        "works": [row for row in screen.works if row.tone != "done"],
        "places": screen.staffed,
        "situation": situation(desk.state, desk.places, desk.now),
        "blank": (BLANK_TRAINS, BLANK_WORKS),
    }
    return panel_page(member, desk.state, "printout", context)


def _still_open(screen: Screen) -> list[TrainRow]:
    rows = [screen.sheet.train_row(call) for call in screen.calls if not call.is_over]
    for row in rows:
        row.place = screen.desk.name(row.call.place)
        if row.departure and not row.departure.cells[1].entry:
            row.remarks[:0] = before_leaving(screen.traffic, row.departure.side)
    return rows


@railway_page("dispatcher")
@require_POST
def report(request: HttpRequest, member: Member) -> HttpResponse:
    """A desk that has had no contact says so, as soon as it has."""
    state = open_state(member)
    places = [place for place in state.layout.places if place in request.POST.getlist("place")]
    try:
        since = parse_datetime(request.POST.get("since", ""))
    except ValueError:
        since = None
    if not (since and since.tzinfo and since.year in YEARS):
        since = clock.now()
    if not all(_covers(state.named(Doubt, place), since) for place in places):
        command = parse({"type": "report_outage", "since": since.isoformat(), "places": places})
        if isinstance(write(member, command), Verdict):
            return answer({}, 409)
    return answer({})


def _covers(doubt: Doubt | None, since: datetime) -> bool:
    """Another tab has just said the same, or a restore has made all of it unknown."""
    return doubt is not None and (doubt.until is None or since <= doubt.until)


@railway_page("dispatcher")
def outage(request: HttpRequest, member: Member) -> HttpResponse:
    desk = Desk(member, open_state(member), clock.now())
    doubts = (desk.state.named(Doubt, place) for place in desk.places)
    since = min((doubt.since for doubt in doubts if doubt and doubt.since), default=None)
    # The neighbour may have entered the same exchanges already.
    oldest = max(min(since or desk.now, desk.now), desk.now - timedelta(days=2)) - LOOK_BACK
    ledger = recent.folded(Ledger, member.railway.pk, oldest)
    if request.method == "POST":
        return _take_in(request, desk, ledger)
    screen, state = Screen(desk, ledger), desk.state
    if since:
        # The trains of the printed sheet, although their time has passed.
        screen = Screen(Desk(member, state, oldest + LOOK_BACK), ledger)
    neighbours = {s.other(p) for p in screen.staffed for s in state.topology.ending_at(p)}
    context = {
        "since": since,
        "trains": _still_open(screen),
        "works": [row for row in screen.works if row.tone != "done"],
        "blank": (BLANK_TRAINS, BLANK_WORKS),
        "places": screen.staffed,
        "neighbours": [place for place in state.layout.adjacent if place in neighbours],
        "parties": {
            p: keeper(state, p) for p in state.layout.adjacent if p in neighbours - desk.mine
        },
        "bases": {basis: CHOICES[basis] for own in BASES.values() for basis in own},
        "kinds": {
            key: desk.say(kind.name) for key, kind in PROFILES[state.layout.rules].kinds.items()
        },
        "sites": site_choices(desk, screen.staffed),
        "by_form": [(name, capital(desk.say(COMMANDS[name].title))) for name in BY_FORM],
    }
    return page(request, member, state, "dispatch/outage.html", context)


def _take_in(request: HttpRequest, desk: Desk, ledger: Ledger) -> HttpResponse:
    """Answers as the form of a single command does. Either all of it is signed, or nothing."""
    posted, is_preview = request.POST, "preview" in request.POST
    paper, trial = read_paper(desk, posted.dict()), Trial(desk, ledger)
    if not paper.errors:
        trial.run(paper)
    errors = paper.errors or trial.errors
    if not errors and "is_all" in posted:
        trial.add(Line("is_all", desk.now, {"type": "end_outage"}))
        errors = trial.errors
    verdicts = [each.verdict for each in trial.tried if each.verdict]
    checklist = list(dict.fromkeys(t.into(get_language()) for v in verdicts for t in v.checklist))
    doubts = doubts_to_answer(trial.events)
    is_answered = {doubt["key"] for doubt in doubts} <= set(posted.getlist("answered"))
    if not (is_preview or errors or trial.events):
        errors = {"": _("Det finns inget nytt att föra in.")}
    if not (is_preview or errors) and is_answered and is_ticked(checklist, posted):
        outcome = _sign(desk, trial, posted.getlist("answered"))
        if isinstance(outcome, int):
            phrase = _("Från papper: %d anteckningar") % len(trial.events)
            return answer({"written": outcome, "phrase": phrase}, 201)
        errors = outcome
    document: dict[str, Any] = {
        "html": render_panel("trial", {"tried": trial.tried, "desk": desk}),
        "errors": errors,
        "checklist": checklist,
        "doubts": doubts,
    }
    return answer(document, 200 if is_preview else 409)


def _sign(desk: Desk, trial: Trial, answered: list[str]) -> int | dict[str, str]:
    """The last entry's number, or why nothing was written."""
    last = 0
    with transaction.atomic():
        for tried in (each for each in trial.tried if each.command):
            result: Written | Verdict = write(desk.member, tried.command, answered)  # type: ignore[arg-type]
            if isinstance(result, Verdict):
                transaction.set_rollback(True)
                return {
                    tried.line.field: _("Boken ändrades just nu. Inget är infört: försök igen.")
                }
            last = result.entry.body.number
    return last
