"""An order's measure: on, off for one train, its driver's report, and on again."""

from collections.abc import Iterator
from datetime import datetime

from rulebook.chapters.orders.guarding import ASK_TO_REPORT, has_gone, needs_a_measure
from rulebook.chapters.orders.holding import binds, delivery_to
from rulebook.chapters.orders.scope import control_places, covers, live_orders
from rulebook.chapters.trains.holds import holds_track
from rulebook.chapters.trains.tracks import tracks_of
from rulebook.identifiers import same_name
from rulebook.profile import PROFILES
from rulebook.records import Hold, Order, OrderMeasure
from rulebook.runs import run_in_hand
from rulebook.staffed import is_external, is_open
from rulebook.state import State
from rulebook.text import Text
from rulebook.views.todo.item import Todo
from rulebook.views.trains import move_of


def measures_for_orders(state: State, now: datetime) -> Iterator[Todo]:
    for order in filter(needs_a_measure, live_orders(state)):
        for place in control_places(state, order):
            if is_open(state, place) and not is_external(state, place):
                yield from _next_step(state, order, place, now)
        if order.track_barred and len(order.stretch) == 1:
            yield from _planned_onto_it(state, order, now)
    for measure in state.all(OrderMeasure):
        if state.named(Order, measure.order) is None:
            text = Text(
                f"Ta bort spärråtgärden för order {measure.order}, som är annullerad",
                f"Take off the measure for order {measure.order}, which is annulled",
            )
            removal = {"type": "unsecure_order", "order": measure.order, "at": measure.place}
            yield Todo(measure.place, text, removal)


def _planned_onto_it(state: State, order: Order, now: datetime) -> Iterator[Todo]:
    place, number = order.stretch[0], order.number
    for train in (hold.train for hold in state.all(Hold) if hold.target == place):
        run = run_in_hand(state, train, now, place)
        stop = run.plan.stop_at(place) if run.plan else None
        if not stop or not same_name(stop.track, order.track) or tracks_of(state, train, place):
            continue
        if binds(state, order, run, now) and not delivery_to(state, number, run, now):
            text = Text(
                f"Tåg {train} är planerat på spår {order.track}, som är spärrat: ta in det på ett "
                f"annat spår, eller delge order {number}",
                f"Train {train} is planned for track {order.track}, which is barred: let it in on "
                f"another track, or deliver order {number}",
            )
            yield Todo(place, text, {"type": "deliver_order", "order": number, "train": train})


def _next_step(state: State, order: Order, place: str, now: datetime) -> Iterator[Todo]:
    number, measure = order.number, state.get(OrderMeasure, order.number, place)
    named = {"order": number, "at": place}
    if measure is None:
        why = Text("som saknar signalering", "which is not signalled")
        if order.track_barred:
            why = Text(f"så att spår {order.track} inte används", f"to bar track {order.track}")
        text = Text(
            f"Utför spärråtgärd för order {number}, {why.sv}",
            f"Put a measure on for order {number}, {why.en}",
        )
        yield Todo(place, text, {"type": "secure_order", "kind": "signal", **named}, urgent=True)
    elif measure.off_for and (measure.passed_by or has_gone(state, measure)):
        text = Text(
            f"{measure.off_for} har passerat: utför åter spärråtgärden för order {number}",
            f"{measure.off_for} has passed: put the measure for order {number} back on",
        )
        # The first edition took any kind.
        is_allowed = measure.kind in PROFILES[state.layout.rules].place_measures
        as_before = {"kind": measure.kind if is_allowed else "signal", "at_entry": measure.at_entry}
        yield Todo(place, text, {"type": "secure_order", **as_before, **named}, urgent=True)
    elif measure.off_for:
        text = Text(
            f"Spärråtgärden för order {number} är hävd för {measure.off_for}",
            f"The measure for order {number} is off for {measure.off_for}",
        )
        asked = f"”{ASK_TO_REPORT} {measure.point}”" if measure.point else ""
        yield Todo(place, text, {"type": "report_passing", **named}, detail=asked)
    else:
        for train in _ready_to_go(state, order, measure, now):
            text = Text(
                f"Tåg {train} har order {number}: häv spärråtgärden när det ska gå",
                f"Train {train} has order {number}: take the measure off when it is to leave",
            )
            yield Todo(place, text, {"type": "unsecure_order", "train": train, **named})


def _ready_to_go(state: State, order: Order, measure: OrderMeasure, now: datetime) -> Iterator[str]:
    for hold in filter(holds_track, state.all(Hold)):
        if hold.origin != measure.place or hold.out_entry or hold.train == measure.passed_by:
            continue
        entering = move_of(state, hold).entering(state, now)
        delivery = entering.run and delivery_to(state, order.number, entering.run, now)
        if (
            delivery
            and (delivery.speed_set or order.track_barred)
            and covers(state, order, entering)
        ):
            yield hold.train
