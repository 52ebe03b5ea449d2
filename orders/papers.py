"""The papers that go to a driver or supervisor, and a place's tågordning."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from rulebook import State
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import applies_to, covers, meet_trains, text_to
from rulebook.gate import Entering
from rulebook.layout import Stretch
from rulebook.meeting import planned_between, standing_meets
from rulebook.plan import runs_between
from rulebook.records import Hold, Order
from rulebook.runs import MOST_EARLY, run_to_come, stages_of
from rulebook.timetable import DAY, Plan, Stop, moment_of


@dataclass(frozen=True, slots=True)
class Reading:
    """An order as one direction reads it."""

    order: Order
    text: str


@dataclass(frozen=True, slots=True)
class Calling:
    run: Plan
    stop: Stop
    meets: list[str]

    @property
    def is_first(self) -> bool:
        return self.stop is self.run.stops[0]

    @property
    def is_last(self) -> bool:
        return self.stop is self.run.stops[-1]


def way_of(state: State, train: str, now: datetime) -> Stretch:
    if run := run_to_come(state, train, now).plan:
        return run.path
    holds = (hold for hold in state.all(Hold) if hold.train == train)
    return next((state.topology.sections[h.address[0]].seen_from(h.origin) for h in holds), ())


def text_for(state: State, order: Order, way: Stretch, train: str | None) -> str | None:
    """None if the direction cannot be told, and the two directions read differently."""
    if order.reverse_text is None:
        return text_to(order, train)
    if not way:
        return None
    # A train on its way to the stretch reaches the nearer end first.
    if not set(way) & set(order.stretch[1:]) or not set(way) & set(order.stretch[:-1]):
        first, last = (
            len(state.layout.route(way[0], end) or ())
            for end in (order.stretch[0], order.stretch[-1])
        )
        return order.text if first < last else order.reverse_text
    shared = [order.stretch.index(place) for place in way if place in order.stretch]
    if len(shared) < 2:
        return None
    return order.text if shared[0] < shared[1] else order.reverse_text


def orders_along(state: State, way: Stretch, train: str | None, now: datetime) -> list[Reading]:
    """In the order in which they are reached. Orders that have not yet begun are included."""
    run = run_to_come(state, train or "", now)
    ways = [
        Entering(
            step="leave",
            way=section.seen_from(section.entry_end(way)),
            section=section,
            run=run,
            track=section.normal_track(section.entry_end(way)),
        )
        for section in state.topology.along(way)
    ]
    ways.append(Entering(step="come_in", way=way[-1:], run=run))
    found = []
    for order in orders_in_force(state, now):
        on_the_way = not order.track_barred and any(covers(state, order, each) for each in ways)
        is_for_it = applies_to(order, train, max(now, order.valid_from or now))
        if (on_the_way and is_for_it) or train in meet_trains(state, order, now):
            found.append(Reading(order, text_for(state, order, way, train) or order.text))
    return sorted(
        found, key=lambda r: min((way.index(p) for p in r.order.stretch if p in way), default=0)
    )


def plan_of(
    state: State, run: Plan, now: datetime, unsigned: Collection[str] = ()
) -> list[Calling]:
    """A meet stays in it while the order that takes it away is among the `unsigned`."""
    meets = standing_meets(state, now, run.train)
    meets = [meet for meet in meets if not meet.released_by or meet.released_by in unsigned]
    return [
        Calling(run, stop, [meet.meets for meet in meets if meet.place == stop.place])
        for stop in run.stops
        if stop.listed or state.layout.places[stop.place].type == "driftplats"
    ]


def train_order_of_place(state: State, place: str, day: date) -> list[Calling]:
    start, end = moment_of(state.layout, day, 0), moment_of(state.layout, day, DAY)
    meets = [
        m
        for m in planned_between(state, start, end + timedelta(hours=1))
        if m.leaving.origin == place
    ]
    found = []
    for run in runs_between(state, start, end):
        stop = run.stop_at(place)
        if stop and start <= stop.departure < end:
            own = [
                m.awaited.train for m in meets if (m.leaving.train, m.day) == (run.train, run.day)
            ]
            found.append(Calling(run, stop, own))
    return sorted(found, key=lambda calling: calling.stop.departure)


def beginning_at(state: State, place: str, day: date, now: datetime) -> list[Plan]:
    """The day's trains that are yet to set out from the place."""
    return [
        calling.run
        for calling in train_order_of_place(state, place, day)
        if calling.is_first
        and calling.stop.departure > now - MOST_EARLY
        and not stages_of(state, calling.run.train, calling.run.day)
    ]
