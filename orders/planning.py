"""Planning work, with the trains that it would meet in sight."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import Member, railway_page
from dispatch.desk.steps import Data, Desk, Row, Step
from dispatch.sheet.planned import met_in_short, plan_title
from journal.forms.views import form_context, submit
from journal.pages import open_state, page
from journal.panels import render_panel
from orders.frame import IN_A_FORM, frame_for, routes
from orders.graph import Drawing, window
from orders.history import History
from rulebook import Event, State, apply
from rulebook.chapters.field.planning import PlanWork
from rulebook.records import PlannedWork
from rulebook.text import clock
from rulebook.views.planned import trains_met

AROUND = timedelta(minutes=40)
LONGEST_DRAWN = timedelta(hours=12)
# For later ones, the trains in the way are worked out only when the plan is opened.
WITH_THEIR_TRAINS = 10


@railway_page()
def plan_work(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    if request.method == "POST":
        return submit(request, member, state, PlanWork, partial(_among_the_trains, member, state))
    context = form_context(member, state, PlanWork, request.GET)
    return page(request, member, state, "forms/command.html", context)


def _among_the_trains(member: Member, before: State, event: Event) -> str:
    state = apply(before, event)
    (work,) = (record for record in event.outcome.put if isinstance(record, PlannedWork))
    route = max(routes(state.layout), key=lambda way: len(set(way) & set(work.stretch)))
    period = window(work.begins, AROUND, min(work.until - work.begins, LONGEST_DRAWN) + 2 * AROUND)
    frame = frame_for(state.topology, route, *period, IN_A_FORM)
    context = {
        "graph": Drawing(state, frame, event.time).draw(History(state), [], []),
        "met": trains_met(state, work),
        "has_timetable": bool(state.timetable.trains),
        "slug": member.railway.slug,
    }
    with timezone.override(state.layout.zone):
        return render_panel("planned_work", context)


def plan_rows(desk: Desk) -> Iterator[Row]:
    coming = [work for work in desk.state.all(PlannedWork) if work.until > desk.now]
    for index, work in enumerate(sorted(coming, key=lambda work: work.begins)):
        row = Row(
            f"plan|{work.entry}", plan_title(desk.state, work), more=partial(_menu, desk, work)
        )
        row.details = [f"{desk.since(work.begins)}–{desk.since(work.until)}"]
        if index < WITH_THEIR_TRAINS or row.key == desk.chosen:
            row.details.append(met_in_short(desk.state, work))
        yield row


def _menu(desk: Desk, work: PlannedWork) -> list[Step]:
    zone, ends = desk.state.layout.zone, (work.stretch[0], work.stretch[-1])
    where: Data = {"place": ends[0], "tracks": ", ".join(work.tracks)}
    if work.stretch[1:]:
        where = {"from": ends[0], "to": ends[1], "track": "".join(work.tracks)}
    times = {"begins": work.begins, "until": work.until}
    again = {
        key: f"{time.astimezone(zone):%Y-%m-%d} {clock(time, zone)}" for key, time in times.items()
    }
    again |= {
        key: getattr(work, key) for key in ("kind", "supervisor", "phone", "extent", "vehicle")
    }
    return [
        desk.form(
            _("Ändra planen"),
            {
                "type": "plan_work",
                "cause": work.name,
                "replaces": work.entry,
                "ask": [*where],
                **where,
                **again,
            },
        ),
        desk.form(_("Stryk planen"), {"type": "cancel_plan", "entry": work.entry}),
    ]
