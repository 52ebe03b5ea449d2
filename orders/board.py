"""Orders against places and trains: who has answered, and which trains have each."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from typing import NamedTuple

from django.utils.translation import gettext as _

from dispatch.desk.in_force import order_in_short, order_menu
from dispatch.desk.steps import Desk, Row, Step
from dispatch.notifications import Told
from orders.approaching import LOOK_AHEAD, Approaching, due_or_later
from rulebook.chapters.orders.holding import binds, delivery_to, valid_delivery
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import TRAFFIC_KINDS, meet_trains, meets_of, recipients
from rulebook.records import Delivery, Order, Receipt
from rulebook.runs import run_in_hand
from rulebook.staffed import is_external, is_open, waiting_for
from rulebook.views.outlook import Outlook

# Besides all those for which something is due.
TRAINS_SHOWN = 10
RECEIPTS_SHOWN = 6
PRESSING = ("urgent", "due", "delivered")


class PlaceStatus(NamedTuple):
    place: str
    # receipt, overdue, seen, sent, closed or external
    status: str
    time: datetime | None = None
    receipt: Receipt | None = None


class TrainStatus(NamedTuple):
    # urgent, due, later, delivered (but not yet confirmed to the kontrolldriftplats) or done
    status: str
    # Where it is to get the order, or who has yet to confirm; and when it is to leave there.
    places: tuple[str, ...] = ()
    time: float = 0


@dataclass(slots=True)
class OrderStatus:
    order: Order
    row: Row
    places: list[PlaceStatus]
    trains: dict[str, TrainStatus] = field(default_factory=dict)

    @property
    def owed(self) -> list[PlaceStatus]:
        return [place for place in self.places if not place.receipt]


class Column(NamedTuple):
    train: str
    time: datetime | None


@dataclass(slots=True)
class Board:
    orders: list[OrderStatus]
    columns: list[Column]
    # Trains further off, for which nothing is due.
    left_out: int


def board_of(desk: Desk, outlook: Outlook, told: dict[tuple[int, str], Told]) -> Board:
    state, statuses = desk.state, []
    orders = orders_in_force(state, desk.now)
    approaching = Approaching(state, outlook, orders)
    for order in orders:
        row = Row(f"order|{order.number}", order_in_short(order), order.number, [order.text])
        places = [
            _place(desk, order, p, told.get((order.entry, p))) for p in recipients(state, order)
        ]
        row.more = partial(_menu, desk, order, places)
        if row.key == desk.chosen:
            given = [each.receipt for each in places if each.receipt]
            row.details += [_receipt(desk, receipt) for receipt in given[:RECEIPTS_SHOWN]]
        statuses.append(OrderStatus(order, row, places, _trains(desk, approaching, order)))
    first: dict[str, float] = {}
    pressing = set()
    for train, cell in (pair for status in statuses for pair in status.trains.items()):
        first[train] = min(first.get(train, cell.time), cell.time)
        if cell.status in PRESSING:
            pressing.add(train)
    trains = sorted(first, key=lambda train: (first[train], train))
    shown = [train for n, train in enumerate(trains) if n < TRAINS_SHOWN or train in pressing]
    columns = [
        Column(train, datetime.fromtimestamp(first[train], UTC) if first[train] else None)
        for train in shown
    ]
    return Board(statuses, columns, len(trains) - len(shown))


def _receipt(desk: Desk, receipt: Receipt) -> str:
    checked = f", {_('kontrollerad av')} {receipt.checked_by}" if receipt.checked_by else ""
    return f"✓ {desk.name(receipt.place)} {receipt.signature} {desk.clock(receipt.time)}{checked}"


def _menu(desk: Desk, order: Order, places: list[PlaceStatus]) -> list[Step]:
    spoken = {"type": "receipt_order", "order": order.number, "ask": "oral"}
    calls = [
        desk.form(_("Ring och kvittera för %s") % desk.name(place), spoken | {"at": place})
        for place, status, *_times in places
        if status == "external"
    ]
    return [*calls, *order_menu(desk, order)]


def _place(desk: Desk, order: Order, place: str, told: Told | None) -> PlaceStatus:
    if receipt := desk.state.get(Receipt, order.number, place):
        return PlaceStatus(place, "receipt", receipt.time, receipt)
    if not is_open(desk.state, place):
        return PlaceStatus(place, "closed")
    if is_external(desk.state, place):
        return PlaceStatus(place, "external")
    if told and told.escalated:
        return PlaceStatus(place, "overdue", told.seen)
    return (
        PlaceStatus(place, "seen", told.seen) if told and told.seen else PlaceStatus(place, "sent")
    )


def _trains(desk: Desk, approaching: Approaching, order: Order) -> dict[str, TrainStatus]:
    state, now, found = desk.state, desk.now, dict[str, TrainStatus]()
    has_had = {delivery.recipient for delivery in state.at(Delivery, order.number)}
    for entering, status, time in approaching.ways(order, now):
        run, train = entering.run, entering.train
        known = found.get(train)
        if known and known.status not in ("done", "delivered"):
            continue
        if run and binds(state, order, run, now):
            if train in has_had and (delivery := valid_delivery(state, order, entering, now)):
                found.setdefault(train, _given(desk, delivery, time))
            else:
                found[train] = TrainStatus(status, (entering.checked_at,), time)
    for train in (
        meet_trains(state, order, now) if order.kind in (*TRAFFIC_KINDS, "annulment") else ()
    ):
        delivery = delivery_to(state, order.number, run_in_hand(state, train, now), now)
        found[train] = (
            _given(desk, delivery, 0) if delivery else _at_meet(approaching.outlook, order, train)
        )
    # One that is in no timetable is known only by what it has been given.
    for delivery in state.at(Delivery, order.number):
        is_unplanned = delivery.recipient not in state.timetable.numbered
        if (
            is_unplanned
            and not delivery.spent
            and (now - delivery.time).total_seconds() < LOOK_AHEAD
        ):
            found.setdefault(delivery.recipient, _given(desk, delivery, 0))
    return found


def _at_meet(outlook: Outlook, order: Order, train: str) -> TrainStatus:
    """It is due at the first place where the train waits for this order."""
    places = {meet.place for meet in meets_of(outlook.state, order) if meet.train == train}
    for run in outlook.by_train.get(train, ()):
        for index in range(max(run.left, run.first), len(run.legs)):
            if (place := run.legs[index].origin) in places and not run.is_lost:
                departure = run.expected(index).departure
                return TrainStatus(due_or_later(run, departure), (place,), departure)
    return TrainStatus("due")


def _given(desk: Desk, delivery: Delivery, time: float) -> TrainStatus:
    places = tuple(waiting.place for waiting in waiting_for(desk.state, delivery.entry))
    return TrainStatus("delivered" if places else "done", places, time)
