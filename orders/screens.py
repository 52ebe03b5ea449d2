"""The controller's board, and the graph."""

from datetime import timedelta

from django.http import HttpRequest, HttpResponse

from accounts.access import Member, railway_page
from dispatch.desk import picture
from dispatch.desk.screen import offer_among
from dispatch.desk.steps import Desk, calling
from dispatch.line.whole import NARROW, whole_line
from dispatch.notifications import told_of
from journal import clock
from journal.forms.views import form_context, submit
from journal.pages import chosen_day, open_state, page
from journal.panels import render_panel
from orders.alerts import alerts
from orders.beginnings import beginnings
from orders.board import board_of
from orders.frame import IN_A_FORM, Size, frame_for, routes
from orders.graph import Drawing, Graph, window
from orders.history import History, history
from orders.planning import plan_rows
from rulebook import Event, State, apply
from rulebook.chapters.orders.traffic import ExtraTrain
from rulebook.layout import Stretch
from rulebook.plan import extra_runs
from rulebook.timetable import moment_of
from rulebook.views.conflicts import Conflict, conflicts
from rulebook.views.outlook import Outlook

TRAFFIC_ROLES = ("controller", "dispatcher", "auditor")
GRAPH_HOURS = (2, 4, 8, 12, 24)
HOUR = timedelta(hours=1)
ON_THE_BOARD = Size(920, 215, may_grow=False)
# A long period gets a wider graph, so that its trains do not run together.
PAGE_WIDTH, PAGE_HEIGHT, HOUR_WIDTH = 1300, 500, 130


def _number(request: HttpRequest, name: str, allowed: range | tuple[int, ...], default: int) -> int:
    return next((value for value in allowed if str(value) == request.GET.get(name)), default)


@railway_page(*TRAFFIC_ROLES)
def board(request: HttpRequest, member: Member) -> HttpResponse:
    state, now = open_state(member), clock.now()
    desk = Desk(member, state, now, chosen=request.GET.get("chosen", ""))
    outlook, told, links = Outlook(state, now), told_of(member.railway, state), beginnings(desk)
    orders, is_controller = board_of(desk, outlook, told), "controller" in member.roles
    waiting = alerts(desk, told) if is_controller else []
    strips = picture.strips(state, list(state.topology.sections.values()), member.signature)
    plans = list(plan_rows(desk)) if is_controller else []
    rows = (*waiting, *plans, *links, *(status.row for status in orders.orders))
    context = {
        "is_controller": is_controller,
        "inbox": waiting,
        "plans": plans,
        "attention": calling(waiting),
        "board": orders,
        "beginnings": links,
        "chosen": desk.chosen,
        "since": desk.since,
        "offer": offer_among(rows, desk.chosen),
        "drawings": [whole_line(state, strips, now, NARROW)] * bool(strips),
        "routes": (ways := routes(state.layout)),
        "route": (chosen := _number(request, "route", range(len(ways)), 0)),
    }
    if ways:
        period = window(now, HOUR, 3 * HOUR)
        past = history(member.railway.pk, state.number, period, now)
        context["conflicts"] = found = conflicts(state, outlook.runs, period[1])
        frame = frame_for(state.topology, ways[chosen], *period, ON_THE_BOARD)
        context["graph"] = Drawing(state, frame, now).draw(past, outlook.runs, found)
    return page(request, member, state, "orders/board.html", context)


@railway_page(*TRAFFIC_ROLES)
def graph(request: HttpRequest, member: Member) -> HttpResponse:
    state, now = open_state(member), clock.now()
    ways, hours = routes(state.layout), _number(request, "hours", GRAPH_HOURS, 4)
    chosen = _number(request, "route", range(len(ways)), 0)
    first_hour, day = _number(request, "from", range(24), -1), chosen_day(request, state)
    if first_hour < 0 and day == state.layout.day_of(now):
        start, end = window(now, hours * HOUR / 2, hours * HOUR)
    else:
        start = moment_of(state.layout, day, 60 * max(first_hour, 0))
        end = start + hours * HOUR
    context = {
        "routes": ways,
        "route": chosen,
        "hours": hours,
        "hour_choices": GRAPH_HOURS,
        "first_hour": first_hour,
        "first_hours": range(24),
        "day": day,
        "start": start,
        "end": end,
    }
    if ways:
        runs = Outlook(state, now, min(end - now, 24 * HOUR)).runs if end > now else []
        found = [each for each in conflicts(state, runs, end) if each.time >= start]
        size = Size(max(PAGE_WIDTH, HOUR_WIDTH * hours), PAGE_HEIGHT)
        frame = frame_for(state.topology, ways[chosen], start, end, size)
        past = history(member.railway.pk, state.number, (start, end), now)
        context |= {"graph": Drawing(state, frame, now).draw(past, runs, found), "conflicts": found}
    return page(request, member, state, "orders/graph.html", context)


@railway_page()
def extra_train(request: HttpRequest, member: Member) -> HttpResponse:
    """Its form draws the train among the others, before it is signed."""
    state = open_state(member)
    if request.method == "GET":
        context = form_context(member, state, ExtraTrain, request.GET)
        return page(request, member, state, "forms/command.html", context)

    def illustrate(event: Event) -> str:
        drawn, found = _among_the_others(apply(state, event), event)
        shown = {"graph": drawn, "conflicts": found, "slug": member.railway.slug}
        return render_panel("extra_train", shown | {"own": event.outcome.train}) if drawn else ""

    return submit(request, member, state, ExtraTrain, illustrate)


def _among_the_others(state: State, event: Event) -> tuple[Graph | None, list[Conflict]]:
    plans = extra_runs(state, event.outcome.train)
    if not plans:
        return None, []
    plan = plans[-1]
    first, last = plan.stops[0].departure, plan.stops[-1].arrival
    # For another day the others are as planned, which is how they look an hour before.
    now = event.time if first - event.time < 12 * HOUR else first - 12 * HOUR
    runs = Outlook(state, now, max(last - now, HOUR)).runs
    found = [each for each in conflicts(state, runs, last) if plan.train in each.trains]
    route: Stretch = tuple(dict.fromkeys(plan.path))
    if route != plan.path[: len(route)]:
        route = routes(state.layout)[0]
    period = window(first, HOUR / 3, last - first + HOUR)
    frame = frame_for(state.topology, route, *period, IN_A_FORM)
    return Drawing(state, frame, event.time).draw(History(state), runs, found), found
