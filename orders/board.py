"""Where each order stands: who has answered, and which trains have it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from accounts.models import Railway
from dispatch.models import Notification
from rulebook import State
from rulebook.chapters.orders.holding import binds, delivery_to, valid_delivery
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import covers, meet_trains, recipients
from rulebook.chapters.orders.wording import KIND_NAMES
from rulebook.gate import Entering
from rulebook.plan import legs_of, runs_between
from rulebook.records import Delivery, Hold, Order, Receipt
from rulebook.runs import has_left, run_in_hand
from rulebook.staffed import is_external, is_open, waiting_for
from rulebook.text import Text
from rulebook.views.trains import Move, move_of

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
    entering: Entering
    # When it is due out. Nothing if it is out, or has authority, already.
    due: datetime | None


def coming_trains(state: State, now: datetime) -> list[Coming]:
    found = []
    for hold in state.all(Hold):
        if not hold.in_entry:
            is_off = hold.return_authority or (
                not hold.reported_at and (hold.out_entry or hold.authority == "given")
            )
            found.append(Coming(move_of(state, hold).entering(state, now), None if is_off else now))
    for run in runs_between(state, now - LOOK_BACK, now + LOOK_AHEAD):
        for leg in legs_of(state.topology, run):
            section = state.topology.between(leg.origin, leg.target)
            is_near = now - LOOK_BACK < leg.departure < now + LOOK_AHEAD
            if section and is_near and not has_left(state, leg):
                found.append(
                    Coming(
                        Move(leg.train, section, leg.origin, leg.target).entering(state, now),
                        leg.departure,
                    )
                )
    return found


def order_statuses(railway: Railway, state: State, now: datetime) -> list[OrderStatus]:
    """Those that someone has yet to answer come first, and then the newest."""
    orders = orders_in_force(state, now)[::-1]
    coming = coming_trains(state, now) if orders else []
    rows = Notification.objects.filter(railway=railway, number__in=[o.entry for o in orders])
    told = {(row.number, row.place): row for row in rows}
    statuses = [
        OrderStatus(
            order,
            KIND_NAMES[order.kind],
            [_place(state, order, p, told.get((order.entry, p))) for p in recipients(state, order)],
            train_statuses(state, order, coming, now),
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


def train_statuses(
    state: State, order: Order, coming: list[Coming], now: datetime
) -> list[TrainStatus]:
    found: dict[str, TrainStatus] = {}
    for each in coming:
        entering, run = each.entering, each.entering.run
        concerned = run and binds(state, order, run, now) and covers(state, order, entering)
        if concerned and not valid_delivery(state, order, entering, now):
            lacking = TrainStatus(entering.train, "owed" if each.due else "urgent", each.due)
            found.setdefault(entering.train, lacking)
    for train in meet_trains(state, order, now):
        if not delivery_to(state, order.number, run_in_hand(state, train, now), now):
            found.setdefault(train, TrainStatus(train, "owed", None))
    for delivery in state.at(Delivery, order.number):
        if not delivery.spent and delivery.time > now - LOOK_BACK - LOOK_AHEAD:
            places = tuple(waiting.place for waiting in waiting_for(state, delivery.entry))
            status = "delivered" if places else "done"
            found.setdefault(
                delivery.recipient, TrainStatus(delivery.recipient, status, delivery.time, places)
            )
    return list(found.values())
