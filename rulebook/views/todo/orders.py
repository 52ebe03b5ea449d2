"""What orders and meets ask for."""

from collections.abc import Iterator
from datetime import datetime

from rulebook.chapters.blocks.sites import (
    ends_of,
    label,
)
from rulebook.chapters.blocks.starts import for_work
from rulebook.chapters.meets.moving import held_by, is_secured
from rulebook.chapters.meets.reminders import is_reminded, lacks_order
from rulebook.chapters.orders.deliveries import orders_for, orders_lacked
from rulebook.chapters.orders.holding import delivery_to
from rulebook.chapters.orders.scope import live_orders, missing_receipts, text_at, text_to
from rulebook.gate import Entering, into_track
from rulebook.meeting import open_meets
from rulebook.records import (
    BaliseFault,
    Cause,
    Hold,
    MissingTrainOrder,
    Order,
    Reminder,
    Visit,
)
from rulebook.staffed import is_external
from rulebook.state import State
from rulebook.text import Text
from rulebook.views.todo.item import Todo
from rulebook.views.trains import move_of, trains_at


def receipts(state: State, now: datetime) -> Iterator[Todo]:
    for order in live_orders(state):
        for place in missing_receipts(state, order):
            text = Text(
                f"Order {order.number} ska kvitteras", f"Order {order.number} needs a receipt"
            )
            command = {"type": "receipt_order", "order": order.number}
            yield Todo(place, text, command, detail=text_at(order, place))


def delivery_todo(place: str, order: Order, train: str, text: Text, *, urgent: bool) -> Todo:
    command = {"type": "deliver_order", "order": order.number, "train": train, "at": place}
    return Todo(place, text, command, urgent, order.text)


def trains_already_there(state: State, now: datetime) -> Iterator[Todo]:
    # Finding a train's run is dear, so those that are nowhere near an order are passed over.
    ordered = {place for order in state.all(Order) for place in order.stretch}
    found: list[tuple[str, Order, str]] = []
    for hold in state.all(Hold) if ordered else ():
        if ordered.isdisjoint(state.topology.sections[hold.address[0]].path):
            continue
        is_waiting = hold.return_train and hold.reported_at and not hold.return_authority
        if not is_waiting and (hold.is_out or (hold.authority == "given" and not hold.in_entry)):
            move = move_of(state, hold)
            lacked = _not_given(state, move.entering(state, now), now)
            found += [(end, order, move.train) for order in lacked for end in move.section.ends]
    visited = (place for place in state.groups(Visit) if place in ordered)
    for visit in (visit for place in visited for visit in trains_at(state, place, now)):
        entering = into_track(state, visit.train, visit.place, visit.track, now)
        # One that stands needs an order for a stretch only if it goes that way.
        lacked = [
            o
            for o in _not_given(state, entering, now)
            if visit.status == "admitted" or len(o.stretch) == 1
        ]
        found += [(visit.place, order, visit.train) for order in lacked if not visit.is_earlier]
    for place, order, train in dict.fromkeys(found):
        text = Text(
            f"Tåg {train} saknar order {order.number} och är redan där den gäller",
            f"Train {train} lacks order {order.number} and is already where it holds",
        )
        yield delivery_todo(place, order, train, text, urgent=True)


def _not_given(state: State, entering: Entering, now: datetime) -> list[Order]:
    run, orders = entering.run, orders_for(state, entering, now)
    return [order for order in orders if run and not delivery_to(state, order.number, run, now)]


def orders_for_work(state: State, now: datetime) -> Iterator[Todo]:
    for cause in (cause for cause in state.all(Cause) if cause.is_open):
        ways = (
            for_work(state, "start", cause, site, end)
            for site in cause.sites
            for end in site.ends
            if cause.origin in (None, end) or cause.origin not in site.ends
        )
        name = label(state, cause)
        for order in dict.fromkeys(o for way in ways for o in orders_lacked(state, way, now)):
            text = Text(
                f"Delge {name.sv} order {order.number}", f"Give {name.en} order {order.number}"
            )
            command = {"type": "deliver_order", "order": order.number, "cause": cause.name}
            for end in ends_of(cause):
                yield Todo(end, text, command, cause.is_under_way, order.text)


def meets(state: State, now: datetime) -> Iterator[Todo]:
    untold = [(m, number) for m in open_meets(state, now) if (number := lacks_order(state, m, now))]
    for meet, number in untold:
        train, order = meet.train, state.named(Order, number)
        if order is None:
            continue
        if (
            meet.kind in ("new", "held")
            and not meet.released_by
            and not is_reminded(state, train, meet.place)
        ):
            coming = any(h.train == meet.meets and h.target == meet.place for h in state.all(Hold))
            text = Text(
                f"Ordna påminnelse för tåg {train}, eller delge order {number}",
                f"Set a reminder for train {train}, or deliver order {number}",
            )
            command = {"type": "set_reminder", "train": train, "place": meet.place}
            yield Todo(meet.place, text, command, coming, order.text)
    for order in state.all(Order):
        held = held_by(state, order) if order.kind == "meet" and not order.passed_on else None
        if held and is_secured(state, held, now):
            old = state.layout.name_of(order.stretch[0])
            text = Text(
                f"Tåg {held.train} är säkrat: orderge om det flyttade k-mötet från {old}",
                f"Train {held.train} is secured: pass on that the meet is moved from {old}",
            )
            command = {"type": "pass_on_meet", "order": order.number}
            yield Todo(_writer(state, held.place), text, command, detail=text_to(order, held.meets))
    for reminder in state.all(Reminder):
        if not any((m.place, m.train) == reminder.address and not m.released_by for m, _ in untold):
            text = Text(
                f"Påminnelsen för tåg {reminder.train} kan tas bort",
                f"The reminder for train {reminder.train} may be removed",
            )
            command = {"type": "remove_reminder", "train": reminder.train, "place": reminder.place}
            yield Todo(reminder.place, text, command)


def _writer(state: State, place: str) -> str:
    """What an external place says is written down by its neighbour."""
    ends = (place, *(section.other(place) for section in state.topology.ending_at(place)))
    return next((end for end in ends if not is_external(state, end)), place)


def missing_train_orders(state: State, now: datetime) -> Iterator[Todo]:
    for missing in (each for each in state.all(MissingTrainOrder) if not each.ended_at):
        train = missing.train
        if missing.no_plan or missing.permitted:
            place = missing.stretch[0 if missing.no_plan else -1]
            text = Text(f"Ge tåg {train} en tågorder med körplan", f"Give train {train} a tågorder")
            yield Todo(place, text, {"type": "give_train_order", "train": train})
        else:
            text = Text(
                f"Tåg {train} väntar på tillstånd att gå utan tågorder",
                f"Train {train} waits for permission to run without a tågorder",
            )
            yield Todo(
                missing.stretch[0], text, {"type": "permit_without_train_order", "train": train}
            )


def balise_faults(state: State, now: datetime) -> Iterator[Todo]:
    ordered = [set(o.stretch) for o in state.all(Order) if o.kind == "balise_information"]
    for fault in state.all(BaliseFault):
        if len(fault.trains) > 1 and not any(set(fault.stretch) <= places for places in ordered):
            span = state.layout.span(fault.stretch)
            text = Text(
                f"Två tåg i rad har anmält balisinformationsfel på {span}: en order behövs",
                f"Two trains in a row have reported a balise fault on {span}: an order is needed",
            )
            ends = {"from": fault.stretch[0], "to": fault.stretch[-1]}
            for place in state.topology.ends_along(fault.stretch):
                yield Todo(
                    place, text, {"type": "issue_order", "kind": "balise_information", **ends}
                )
