"""What the rules ask a place to do next, each with the command that does it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from rulebook import first_edition
from rulebook.chapters.blocks.measures import MEASURE_NAMES, allowed_at, guarded_site, measures_of
from rulebook.chapters.blocks.sites import (
    block_at,
    causes_at,
    ends_of,
    is_secured,
    label,
    section_of,
    site_name,
)
from rulebook.chapters.blocks.starts import ends_to_secure, for_work
from rulebook.chapters.meets.reminders import is_reminded, lacks_order
from rulebook.chapters.orders.deliveries import orders_for, orders_lacked
from rulebook.chapters.orders.holding import delivery_to
from rulebook.chapters.orders.scope import control_places, live_orders, missing_receipts
from rulebook.chapters.sao.profile import SAO
from rulebook.chapters.sao.telling import untold
from rulebook.gate import Entering, into_track
from rulebook.meeting import open_meets
from rulebook.profile import PROFILES
from rulebook.records import (
    BaliseFault,
    Block,
    Cause,
    Doubt,
    Hold,
    Measure,
    MissingTrainOrder,
    Order,
    OrderMeasure,
    Reminder,
    Stage,
    Visit,
)
from rulebook.staffed import is_external, is_staffed
from rulebook.state import State
from rulebook.text import Text, clock
from rulebook.views.trains import move_of, trains_at


@dataclass(frozen=True, slots=True)
class Todo:
    place: str
    text: Text
    command: dict[str, Any]
    urgent: bool = False
    detail: str = ""


Source = Callable[[State, datetime], Iterator[Todo]]
SOURCES: list[Source] = []


def source(find: Source) -> Source:
    SOURCES.append(find)
    return find


def todos(state: State, now: datetime) -> list[Todo]:
    found = [todo for find in SOURCES for todo in find(state, now)]
    return sorted(found, key=lambda todo: not todo.urgent)


@source
def _doubts(state: State, now: datetime) -> Iterator[Todo]:
    for doubt in (doubt for doubt in state.all(Doubt) if is_staffed(state, doubt.place)):
        if doubt.since:
            since = clock(doubt.since, state.layout.zone)
            text = Text(
                f"Läget är okänt efter avbrottet från klockan {since}",
                f"The situation is unknown after the outage from {since}",
            )
            yield Todo(doubt.place, text, {"type": "end_outage"}, True)
        else:
            text = Text(
                "Boken är återställd och kan sakna tåg: stäm av läget",
                "The book has been restored and may lack trains: check the situation",
            )
            yield Todo(doubt.place, text, {"type": "confirm_situation", "place": doubt.place}, True)


@source
def _receipts(state: State, now: datetime) -> Iterator[Todo]:
    for order in live_orders(state):
        for place in missing_receipts(state, order):
            text = Text(
                f"Order {order.number} ska kvitteras", f"Order {order.number} needs a receipt"
            )
            command = {"type": "receipt_order", "order": order.number}
            yield Todo(place, text, command, detail=order.text)


@source
def _measures_to_put_on(state: State, now: datetime) -> Iterator[Todo]:
    for block in state.all(Block):
        site, causes = block.site, causes_at(state, block.site)
        section, name = section_of(state, site), site_name(state, site)
        if block.lift_entry or not any(cause.is_open for cause in causes):
            continue
        if section and section.system == "S" and any(is_secured(state, site, e) for e in site.ends):
            continue
        for end in ends_to_secure(state, site):
            if is_secured(state, site, end):
                continue
            here = state.layout.name_of(end)
            text = Text(
                f"Utför spärråtgärd i {here} för {name.sv}",
                f"Put a measure on at {here} for {name.en}",
            )
            kind = allowed_at(state, site)[0]
            command = {"type": "measure", "cause": causes[0].name, "kind": kind, "at": end}
            # What an external end does is written down by its neighbour.
            writer = section.other(end) if section and is_external(state, end) else end
            yield Todo(writer, text, command, urgent=any(c.is_under_way for c in causes))


@source
def _measures_to_take_off(state: State, now: datetime) -> Iterator[Todo]:
    for measure in state.all(Measure):
        site = guarded_site(state, measure)
        if site is None or block_at(state, site):
            continue
        causes = (c.name for c in state.all(Cause) if measure in measures_of(state, c))
        name, here = MEASURE_NAMES[measure.kind], state.layout.name_of(measure.place)
        where = site_name(state, site)
        text = Text(
            f"Ta bort {name.sv} i {here}: {where.sv} är inte längre avspärrad",
            f"Take the {name.en} off at {here}: {where.en} is no longer blocked",
        )
        command = {
            "type": "remove_measure",
            "cause": next(causes, measure.cause),
            "kind": measure.kind,
        }
        others = [end for end in site.ends if end != measure.place]
        writer = others[0] if others and is_external(state, measure.place) else measure.place
        yield Todo(writer, text, command | {"at": measure.place})


@source
def _overruns(state: State, now: datetime) -> Iterator[Todo]:
    for cause in state.all(Cause):
        if cause.is_under_way and cause.until and cause.until < now:
            name, due = label(state, cause), clock(cause.until, state.layout.zone)
            text = Text(
                f"{name.sv} skulle ha slutat klockan {due}", f"{name.en} was due to end at {due}"
            )
            contact = " ".join(filter(None, [cause.supervisor, cause.phone]))
            for end in dict.fromkeys(end for site in cause.sites for end in site.ends):
                yield Todo(end, text, {"type": "end", "cause": cause.name}, True, contact)


def delivery_todo(place: str, order: Order, train: str, text: Text, *, urgent: bool) -> Todo:
    command = {"type": "deliver_order", "order": order.number, "train": train, "at": place}
    return Todo(place, text, command, urgent, order.text)


@source
def _trains_already_there(state: State, now: datetime) -> Iterator[Todo]:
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


@source
def _orders_for_work(state: State, now: datetime) -> Iterator[Todo]:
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


def _has_gone(state: State, measure: OrderMeasure) -> bool:
    """The train that the measure was taken off for has left the place since."""
    stages = state.at(Stage, measure.off_for or "")
    old = first_edition.visit_of(state, measure.off_for or "", measure.place)
    has_left = any(s.path[0] == measure.place and s.entry > measure.off_entry for s in stages)
    return has_left or bool(old and old.status == "gone")


@source
def _measures_for_orders(state: State, now: datetime) -> Iterator[Todo]:
    for order in (order for order in live_orders(state) if order.signalling == "none"):
        for place in control_places(state, order):
            measure = state.get(OrderMeasure, order.number, place)
            if measure is None or (measure.off_for and _has_gone(state, measure)):
                text = Text(
                    f"Utför spärråtgärd för order {order.number}, som saknar signalering",
                    f"Put a measure on for order {order.number}, which is not signalled",
                )
                command = {
                    "type": "secure_order",
                    "order": order.number,
                    "kind": "signal",
                    "at": place,
                }
                yield Todo(place, text, command, urgent=True)
    for measure in state.all(OrderMeasure):
        if state.named(Order, measure.order) is None:
            text = Text(
                f"Ta bort spärråtgärden för order {measure.order}, som är annullerad",
                f"Take off the measure for order {measure.order}, which is annulled",
            )
            yield Todo(
                measure.place,
                text,
                {"type": "unsecure_order", "order": measure.order, "at": measure.place},
            )


@source
def _meets(state: State, now: datetime) -> Iterator[Todo]:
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
    for reminder in state.all(Reminder):
        if not any((m.place, m.train) == reminder.address and not m.released_by for m, _ in untold):
            text = Text(
                f"Påminnelsen för tåg {reminder.train} kan tas bort",
                f"The reminder for train {reminder.train} may be removed",
            )
            command = {"type": "remove_reminder", "train": reminder.train, "place": reminder.place}
            yield Todo(reminder.place, text, command)


@source
def _missing_train_orders(state: State, now: datetime) -> Iterator[Todo]:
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


@source
def _balise_faults(state: State, now: datetime) -> Iterator[Todo]:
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


@source
def _people_to_tell(state: State, now: datetime) -> Iterator[Todo]:
    if PROFILES[state.layout.rules] is not SAO:
        return
    for watch, order in untold(state):
        text = Text(
            f"Underrätta ledaren för arbete {watch.name} om order {order.number}",
            f"Tell the leader of work {watch.name} of order {order.number}",
        )
        command = {"type": "report_told", "cause": watch.name, "order": order.number}
        detail = " ".join(filter(None, [watch.supervisor, watch.phone, order.text]))
        for place in state.topology.ends_along(watch.stretch):
            yield Todo(place, text, command, detail=detail)
    for cause in state.all(Cause):
        if cause.kind == "impassable" and cause.is_open and not cause.told:
            text = Text(
                f"Underrätta banavdelningen och tågledaren om spårfel {cause.name}",
                f"Tell track maintenance and the controller of track fault {cause.name}",
            )
            for place in ends_of(cause):
                yield Todo(place, text, {"type": "report_told", "cause": cause.name}, urgent=True)
