"""The pages' read models, made from the world's state with no database."""

from collections.abc import Callable
from datetime import timedelta

from accounts.access import Member
from accounts.models import Railway
from accounts.signing import PrivateKey
from dispatch.desk import picture
from dispatch.desk.cards import cards
from dispatch.desk.inbox import inbox, overdue_rows
from dispatch.desk.staffing import changes
from dispatch.desk.steps import Desk
from dispatch.desk.trains import Traffic
from orders import papers
from orders.alerts import meet_rows
from orders.board import coming_trains, train_statuses
from orders.graph import Drawing, routes
from orders.history import History
from rulebook import Actor
from rulebook.records import Duty, Order
from rulebook.runs import run_to_come
from rulebook.views.overview import overview
from rulebook.views.situation import situation
from simulation.world import World

_RAILWAY, _KEY = Railway(pk=0, slug="simulated"), PrivateKey(bytes(32))


def _desk_of(world: World, signature: str, role: str) -> Desk:
    member = Member(_RAILWAY, 0, signature, Actor(signature, (role,)), _KEY)
    return Desk(member, world.state, world.ground.now, world.journal)


def _desk(world: World) -> None:
    """That of whoever wrote last, since that is where something has changed."""
    state, last = world.state, world.journal.events[-1]
    duties = [duty for place in last.books if (duty := state.get(Duty, place))]
    for duty in (duties or state.all(Duty))[:1]:
        desk = _desk_of(world, duty.dispatcher, "dispatcher")
        traffic = Traffic(desk)
        inbox(desk, traffic)
        cards(desk, traffic, duty.place)
        changes(desk, duty.place)


def _board(world: World) -> None:
    state, now, desk = world.state, world.ground.now, _desk_of(world, "TL", "controller")
    meet_rows(desk)
    list(overdue_rows(desk))
    coming = coming_trains(state, now)
    for order in state.all(Order):
        train_statuses(state, order, coming, now)


def _line(world: World) -> None:
    state = world.state
    overview(state)
    situation(state, list(state.layout.adjacent), world.ground.now)
    picture.strips(state, list(state.topology.sections.values()))


def _papers(world: World) -> None:
    state, now, hour = world.state, world.ground.now, timedelta(hours=1)
    for train in world.ground.having("running")[:1]:
        if way := papers.way_of(state, train.number, now):
            papers.orders_along(state, way, train.number, now)
        if plan := run_to_come(state, train.number, now).plan:
            papers.plan_of(state, plan, now)
        papers.train_order_of_place(state, train.place, state.layout.day_of(now))
    Drawing(state, routes(state.layout)[0], now - hour, now + hour).draw(History(), now)


PAGES: tuple[Callable[[World], None], ...] = (_desk, _board, _line, _papers)
