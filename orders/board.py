"""Orders against places and trains: who has answered, and which trains have each."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from typing import NamedTuple

from django.utils.translation import gettext as _

from dispatch.desk.in_force import order_in_short, order_menu
from dispatch.desk.steps import Desk, Row, Step
from dispatch.desk.traffic import SOON
from dispatch.notifications import Told
from journal.memo import Memo
from rulebook import State
from rulebook.chapters.orders.holding import binds, delivery_to, valid_delivery
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import TRAFFIC_KINDS, covers, meet_trains, recipients
from rulebook.gate import Entering
from rulebook.records import Delivery, Hold, Meet, Order, Receipt
from rulebook.runs import run_in_hand
from rulebook.staffed import is_external, is_open, waiting_for
from rulebook.views.outlook import MINUTE, Outlook, Running
from rulebook.views.trains import move_of

LOOK_AHEAD = 120 * MINUTE
# Besides all those for which something is due.
TRAINS_SHOWN = 10
RECEIPTS_SHOWN = 6
PRESSING = ("urgent", "due", "delivered")


# Runs, each with the first of its remaining legs where an order holds.
Legs = list[tuple[Running, int]]

_covered = Memo(20_000)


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
    ahead = _legs_ahead(state, outlook, orders)
    for order in orders:
        row = Row(f"order|{order.number}", order_in_short(order), order.number, [order.text])
        places = [
            _place(desk, order, p, told.get((order.entry, p))) for p in recipients(state, order)
        ]
        row.more = partial(_menu, desk, order, places)
        if row.key == desk.chosen:
            given = [each.receipt for each in places if each.receipt]
            row.details += [_receipt(desk, receipt) for receipt in given[:RECEIPTS_SHOWN]]
        statuses.append(
            OrderStatus(order, row, places, _trains(desk, outlook, order, ahead[order.entry]))
        )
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


def _trains(desk: Desk, outlook: Outlook, order: Order, legs: Legs) -> dict[str, TrainStatus]:
    state, now, found = desk.state, desk.now, dict[str, TrainStatus]()
    has_had = {delivery.recipient for delivery in state.at(Delivery, order.number)}
    for entering, status, time in _ways(desk, outlook, order, legs):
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
            _given(desk, delivery, 0) if delivery else _at_meet(desk, outlook, order, train)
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


def _at_meet(desk: Desk, outlook: Outlook, order: Order, train: str) -> TrainStatus:
    """It is due at the first place where the train waits for this order."""
    own = (meet for meet in desk.state.all(Meet) if meet.train == train)
    places = {meet.place for meet in own if order.number == (meet.released_by or meet.order)}
    for run in outlook.by_train.get(train, ()):
        for index in range(max(run.left, run.first), len(run.legs)):
            if (place := run.legs[index].origin) in places and not run.is_lost:
                departure = run.expected(index).departure
                is_due = departure < desk.now.timestamp() + SOON
                return TrainStatus("due" if is_due else "later", (place,), departure)
    return TrainStatus("due")


def _given(desk: Desk, delivery: Delivery, time: float) -> TrainStatus:
    places = tuple(waiting.place for waiting in waiting_for(desk.state, delivery.entry))
    return TrainStatus("delivered" if places else "done", places, time)


def _ways(
    desk: Desk, outlook: Outlook, order: Order, legs: Legs
) -> Iterator[tuple[Entering, str, float]]:
    """Each way that leads where the order holds, and how pressing it is for the train."""
    state, now, places = desk.state, desk.now, set(order.stretch)
    sections = state.topology.sections
    if order.kind in TRAFFIC_KINDS:
        return
    near = [key for key in state.groups(Hold) if not places.isdisjoint(sections[key].path)]
    for hold in (hold for key in near for hold in state.at(Hold, key)):
        if not hold.in_entry and covers(state, order, entering := _held(desk, outlook, hold)):
            is_off = hold.return_authority or (
                not hold.reported_at and (hold.out_entry or hold.authority == "given")
            )
            yield entering, "urgent" if is_off else "due", hold.time.timestamp()
    soon, horizon = now.timestamp() + SOON, now.timestamp() + LOOK_AHEAD
    for run, index in legs:
        if (departure := run.expected(index).departure) < horizon:
            is_due, entering = departure < soon and not run.is_lost, _planned(run, index)
            if not order.track_barred or covers(state, order, entering):
                yield entering, "due" if is_due else "later", departure


def _legs_ahead(state: State, outlook: Outlook, orders: list[Order]) -> dict[int, Legs]:
    """For each order's entry, the runs that are yet to come to it."""
    found: dict[int, Legs] = {order.entry: [] for order in orders}
    entries = tuple(found)

    def first_legs(run: Running, start: int) -> list[tuple[int, int]]:
        return [
            (order.entry, index)
            for order in orders
            if order.kind not in TRAFFIC_KINDS
            for index in [n for n in covered(order, run) if n >= start][:1]
        ]

    def covered(order: Order, run: Running) -> list[int]:
        return _covered.get((order.entry, run.planned), _legs_covered, state, order, run)

    for run in outlook.runs:
        start = max(run.left, run.first)
        for entry, index in _covered.get((entries, run.planned, start), first_legs, run, start):
            found[entry].append((run, index))
    return found


def _legs_covered(state: State, order: Order, run: Running) -> list[int]:
    """A barred track's order depends on the train's track, so all legs near it count."""
    near = {index for place in order.stretch for index in run.planned.legs_at.get(place, ())}
    near |= {n for n, s in enumerate(run.planned.sections) if s and s.path[2:]}
    legs = (index for index in sorted(near) if run.planned.sections[index])
    return [n for n in legs if order.track_barred or covers(state, order, _planned(run, n))]


def _held(desk: Desk, outlook: Outlook, hold: Hold) -> Entering:
    for run in outlook.by_train.get(hold.train, ()) if not hold.turnback else ():
        if run.last and run.last.entry == hold.out_entry and run.planned.sections[run.first]:
            entering = _planned(run, run.first)
            entering.step, entering.track = "onward", hold.track
            return entering
    return move_of(desk.state, hold).entering(desk.state, desk.now)


def _planned(run: Running, index: int) -> Entering:
    origin, section = run.legs[index].origin, run.planned.sections[index]
    way = section.seen_from(origin) if section else (origin,)
    track = section.normal_track(origin) if section else ""
    return Entering(step="leave", way=way, section=section, track=track, run=run.run)
