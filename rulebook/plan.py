"""The trains that are expected: timetable, extra and cancelled trains, over today's sections."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from itertools import pairwise

from rulebook.layout import links_of
from rulebook.records import Order, Visit
from rulebook.state import State
from rulebook.timetable import Run, run_of
from rulebook.topology import Topology

# Beyond this, a train with the same number is another day's run.
SAME_RUN = timedelta(hours=12)


@dataclass(frozen=True, slots=True)
class Leg:
    """A run's way over one section."""

    train: str
    origin: str
    target: str
    departure: datetime
    arrival: datetime
    # On the way out to an unstaffed turnback place: that place, and the train that returns.
    turnback: str | None = None
    return_train: str | None = None
    # On the way back from it: the leg out, whose tåganmälan covers both.
    outward: "Leg | None" = None

    @property
    def named(self) -> dict[str, str]:
        return {"train": self.train, "from": self.origin, "to": self.target}


def legs_of(topology: Topology, run: Run) -> list[Leg]:
    """A run that begins or ends inside a section has a leg there that the rules will refuse."""
    stops, along = run.stops, topology.along
    inner = [
        stop
        for before, stop, after in zip(stops, stops[1:], stops[2:], strict=False)
        if before.place == after.place or len(along((before.place, stop.place, after.place))) > 1
    ]
    return [
        Leg(run.train, start.place, end.place, start.departure, end.arrival)
        for start, end in pairwise([stops[0], *inner, stops[-1]])
    ]


def legs_of_all(topology: Topology, runs: list[Run]) -> list[list[Leg]]:
    """Each run's legs, with every turnback paired with the next train that starts there."""
    legs = [legs_of(topology, run) for run in runs]
    for own in sorted(legs, key=lambda own: own[-1].arrival):
        last, place = own[-1], own[-1].target
        unstaffed = topology.posts[place].staffing == "unstaffed"
        sections = [s for s in topology.touching(place) if last.origin in s.ends]
        if not (unstaffed and topology.layout.places[place].turnback and sections):
            continue
        waiting = [
            other
            for other in legs
            if (other[0].origin, other[0].target, other[0].outward) == (place, last.origin, None)
            and other[0].departure >= last.arrival
        ]
        if waiting:
            back = min(waiting, key=lambda other: other[0].departure)
            far = sections[0].other(last.origin)
            own[-1] = replace(last, target=far, turnback=place, return_train=back[0].train)
            back[0] = replace(back[0], outward=own[-1])
    return legs


def days_around(state: State, start: datetime, end: datetime) -> list[date]:
    """The days whose runs may be under way between these times."""
    first, last = (moment.astimezone(state.layout.zone).date() for moment in (start, end))
    return [first + timedelta(days=n) for n in range(-1, (last - first).days + 2)]


def _overlapping(runs: Iterable[Run], start: datetime, end: datetime) -> list[Run]:
    return [run for run in runs if run.stops[0].departure <= end and run.stops[-1].arrival >= start]


def timetabled(state: State, start: datetime, end: datetime) -> list[Run]:
    days = days_around(state, start, end) if state.timetable.trains else []
    return _overlapping(
        (r for d in days for r in state.timetable.runs(state.layout, d)), start, end
    )


def runs_between(state: State, start: datetime, end: datetime) -> list[Run]:
    """With extra trains, and without what is cancelled."""
    orders = state.all(Order)
    extra = (
        run_of(state.layout, order.trains[0], order.calls, order.day)
        for order in orders
        if order.calls and order.day
    )
    runs = timetabled(state, start, end) + _overlapping(extra, start, end)
    for order in (order for order in orders if order.kind == "cancel_train"):
        runs = [part for run in runs for part in _left_of(run, order)]
    return runs


def _left_of(run: Run, cancelled: Order) -> list[Run]:
    if run.train not in cancelled.trains or cancelled.day not in (None, run.day):
        return [run]
    gone, parts = links_of(cancelled.stretch), [[run.stops[0]]]
    for before, stop in pairwise(run.stops):
        if links_of((before.place, stop.place)) <= gone:
            parts.append([])
        parts[-1].append(stop)
    return [Run(run.train, run.day, tuple(stops)) for stops in parts if len(stops) > 1]


def run_now(state: State, train: str, now: datetime) -> Run | None:
    """The train's run that is nearest in time."""
    runs = [
        run for run in runs_between(state, now - SAME_RUN, now + SAME_RUN) if run.train == train
    ]
    return min(runs, key=lambda run: _distance(run, now), default=None)


def _distance(run: Run, now: datetime) -> timedelta:
    return max(run.stops[0].departure - now, now - run.stops[-1].arrival, timedelta())


def left_at(state: State, train: str, place: str, planned: datetime) -> datetime | None:
    visit = state.get(Visit, place, train)
    return visit.left if visit and visit.left and abs(visit.left - planned) < SAME_RUN else None


def has_left(state: State, leg: Leg) -> bool:
    return left_at(state, leg.train, leg.origin, leg.departure) is not None


def trains_at(state: State, place: str) -> list[Visit]:
    """Those worth listing. A train at its terminus is, only where it could stop an unstaffing."""
    visits = [visit for visit in state.at(Visit, place) if visit.status != "gone"]
    if not visits or state.layout.places[place].may_be_unstaffed:
        return visits
    ending = {train.train for train in state.timetable.trains if train.calls[-1].place == place}
    return [visit for visit in visits if visit.status == "admitted" or visit.train not in ending]
