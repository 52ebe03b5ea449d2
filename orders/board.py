"""Where each order stands: who has answered, and which trains have it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from accounts.models import Railway
from dispatch.models import Notification
from rulebook import State
from rulebook.chapters.orders.deliveries import valid_delivery
from rulebook.chapters.orders.scope import (
    applies_to,
    covers_move,
    delivery_to,
    live_orders,
    meet_trains,
    recipients,
)
from rulebook.chapters.orders.wording import KIND_NAMES
from rulebook.moments import Move
from rulebook.plan import has_left, legs_of, runs_between
from rulebook.records import Delivery, Hold, Order, Receipt
from rulebook.staffed import is_external, is_open, waiting_for
from rulebook.text import Text

LOOK_BACK = timedelta(hours=1)
LOOK_AHEAD = timedelta(hours=2)


@dataclass(frozen=True, slots=True)
class PlaceStatus:
    place: str
    # receipt, overdue, seen, sent, queued, closed or external
    status: str
    time: datetime | None
    receipt: Receipt | None


@dataclass(frozen=True, slots=True)
class TrainStatus:
    train: str
    # urgent, owed, delivered (but not yet confirmed to the kontrolldriftplats) or done
    status: str
    time: datetime | None
    waiting_for: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class OrderStatus:
    order: Order
    kind: Text
    places: list[PlaceStatus]
    trains: list[TrainStatus]

    @property
    def is_answered(self) -> bool:
        return all(place.receipt for place in self.places)


@dataclass(frozen=True, slots=True)
class Coming:
    move: Move
    # When it is due out. Nothing if it is out, or has authority, already.
    due: datetime | None


def coming_trains(state: State, now: datetime) -> list[Coming]:
    found = []
    for hold in state.all(Hold):
        move = Move(hold.train, state.topology.sections[hold.address[0]], hold.origin, hold.target)
        if not hold.in_entry:
            found.append(Coming(move, None if hold.out_entry or hold.authority == "given" else now))
    for run in runs_between(state, now - LOOK_BACK, now + LOOK_AHEAD):
        for leg in legs_of(state.topology, run):
            section = state.topology.between(leg.origin, leg.target)
            is_near = now - LOOK_BACK < leg.departure < now + LOOK_AHEAD
            if section and is_near and not has_left(state, leg):
                found.append(
                    Coming(Move(leg.train, section, leg.origin, leg.target), leg.departure)
                )
    return found


def order_statuses(railway: Railway, state: State, now: datetime) -> list[OrderStatus]:
    """Those that someone has yet to answer come first, and then the newest."""
    orders, coming = live_orders(state)[::-1], coming_trains(state, now)
    rows = Notification.objects.filter(railway=railway, number__in=[o.entry for o in orders])
    told = {(row.number, row.place): row for row in rows}
    statuses = [
        OrderStatus(
            order,
            KIND_NAMES[order.kind],
            [_place(state, order, p, told.get((order.entry, p))) for p in recipients(state, order)],
            _trains(state, order, coming, now),
        )
        for order in orders
    ]
    return sorted(statuses, key=lambda status: status.is_answered)


def _place(state: State, order: Order, place: str, told: Notification | None) -> PlaceStatus:
    receipt = state.get(Receipt, order.number, place)
    if receipt:
        return PlaceStatus(place, "receipt", receipt.time, receipt)
    if not is_open(state, place):
        return PlaceStatus(place, "closed", None, None)
    if is_external(state, place):
        return PlaceStatus(place, "external", None, None)
    if told is None:
        return PlaceStatus(place, "queued", None, None)
    if told.escalated:
        return PlaceStatus(place, "overdue", told.seen, None)
    return PlaceStatus(place, "seen" if told.seen else "sent", told.seen or told.delivered, None)


def _trains(state: State, order: Order, coming: list[Coming], now: datetime) -> list[TrainStatus]:
    found: dict[str, TrainStatus] = {}
    for each in coming:
        move = each.move
        concerned = applies_to(order, move.train, now) and covers_move(
            order, move.section, move.origin
        )
        if concerned and not valid_delivery(state, order, move.train, move.section, now):
            found.setdefault(
                move.train, TrainStatus(move.train, "owed" if each.due else "urgent", each.due)
            )
    for train in meet_trains(state, order):
        if not delivery_to(state, order.number, train, now):
            found.setdefault(train, TrainStatus(train, "owed", None))
    for delivery in state.at(Delivery, order.number):
        if not delivery.spent and delivery.time > now - LOOK_BACK - LOOK_AHEAD:
            places = tuple(waiting.place for waiting in waiting_for(state, delivery.entry))
            status = "delivered" if places else "done"
            found.setdefault(
                delivery.recipient, TrainStatus(delivery.recipient, status, delivery.time, places)
            )
    return list(found.values())
