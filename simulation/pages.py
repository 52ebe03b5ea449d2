"""The pages' read models, made from the world's state with no database."""

from collections.abc import Callable
from datetime import timedelta

from accounts.access import Member
from accounts.models import Railway
from accounts.signing import PrivateKey
from dispatch.desk import picture
from dispatch.desk.inbox import overdue_rows
from dispatch.desk.screen import Screen
from dispatch.desk.staffing import changes
from dispatch.desk.steps import Desk
from dispatch.line.own import own_line
from dispatch.line.whole import whole_line
from dispatch.sheet.day import day_sheet
from field.driver import run_screen
from field.supervisor import work_screen
from orders import papers
from orders.alerts import matter_rows, meet_rows
from orders.board import board_of
from orders.frame import Frame, Size, routes
from orders.graph import Drawing
from orders.history import History
from orders.planning import plan_rows
from rulebook import Actor, Event, State
from rulebook.chapters.field.linked import cause_of, run_of
from rulebook.records import Duty, RunLink, WorkLink
from rulebook.runs import run_to_come
from rulebook.views.conflicts import conflicts
from rulebook.views.ledger import Ledger
from rulebook.views.outlook import Outlook
from rulebook.views.overview import overview
from rulebook.views.situation import situation
from simulation.world import World

FOLDED = 30
_RAILWAY, _KEY = Railway(pk=0, slug="simulated"), PrivateKey(bytes(32))


def _desk_of(world: World, signature: str, role: str) -> Desk:
    member = Member(_RAILWAY, 0, signature, Actor(signature, (role,)), _KEY)
    return Desk(member, world.state, world.ground.now, world.journal)


def _lately(world: World) -> tuple[State, list[Event]]:
    """As a page's folds do, it begins in the middle of things."""
    return world.written[-FOLDED:][0].before, world.journal.events[-FOLDED:]


def _ledger(world: World) -> Ledger:
    state, events = _lately(world)
    return Ledger(state).after(events)


def _desk(world: World) -> None:
    """That of whoever wrote last, since that is where something has changed."""
    state, last = world.state, world.journal.events[-1]
    duties = [duty for place in last.books if (duty := state.get(Duty, place))]
    for duty in (duties or state.all(Duty))[:1]:
        desk = _desk_of(world, duty.dispatcher, "dispatcher")
        # A dispatcher with several places sees all of them, or one.
        desk.chosen = (
            f"train|{last.outcome.train}" if last.outcome.train else f"cause|{last.outcome.cause}"
        )
        screen = Screen(desk, _ledger(world), duty.place if last.number % 3 else None)
        _ = screen.rows, screen.inbox, screen.in_force, screen.offer
        if screen.place:
            own_line(desk, screen.place, screen.calls)
        changes(desk, duty.place)


def _board(world: World) -> None:
    state, now, desk = world.state, world.ground.now, _desk_of(world, "TL", "controller")
    meet_rows(desk)
    list(plan_rows(desk))
    list(matter_rows(desk))
    list(overdue_rows(desk))
    board_of(desk, Outlook(state, now), {})


def _line(world: World) -> None:
    state, now = world.state, world.ground.now
    overview(state)
    situation(state, list(state.layout.adjacent), now)
    whole_line(state, picture.strips(state, list(state.topology.sections.values())), now)
    for place in list(world.journal.events[-1].books)[:1]:
        day_sheet(state, _ledger(world), place, state.layout.day_of(now), now)


def _papers(world: World) -> None:
    state, now, hour = world.state, world.ground.now, timedelta(hours=1)
    for train in world.ground.having("running")[:1]:
        if way := papers.way_of(state, train.number, now):
            papers.orders_along(state, way, train.number, now)
        if plan := run_to_come(state, train.number, now).plan:
            papers.plan_of(state, plan, now)
        papers.train_order_of_place(state, train.place, state.layout.day_of(now))
    frame = Frame(state.layout, routes(state.layout)[0], now - hour, now + hour, Size(900, 200))
    (before, events), runs = _lately(world), Outlook(state, now).runs
    past = History(before).after(events)
    Drawing(state, frame, now).draw(past, runs, conflicts(state, runs, now + hour))


def _telephones(world: World) -> None:
    state, now = world.state, world.ground.now
    for link in state.all(WorkLink):
        if cause := cause_of(state, link):
            work_screen(state, cause, link, None, now)
    for own in state.all(RunLink):
        if run := run_of(state, own, now):
            run_screen(state, run, own, now)


PAGES: tuple[Callable[[World], None], ...] = (_desk, _board, _line, _papers, _telephones)
