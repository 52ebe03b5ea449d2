"""The trains that are expected: timetable, extra and cancelled trains, over today's sections."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import partial
from itertools import pairwise

from rulebook.layout import Stretch, link, links_of
from rulebook.records import Order
from rulebook.state import State
from rulebook.timetable import Plan, plan_of
from rulebook.topology import Topology


@dataclass(frozen=True, slots=True)
class Leg:
    """A run's way over one section."""

    train: str
    origin: str
    target: str
    departure: datetime
    arrival: datetime
    day: date
    # The first place along the line, and the place before its target.
    toward: str
    came_from: str
    # On the way out to an unstaffed turnback place: that place, and the train that returns.
    turnback: str | None = None
    return_train: str | None = None
    # On the way back from it: the leg out, whose tåganmälan covers both.
    outward: "Leg | None" = None

    @property
    def named(self) -> dict[str, str]:
        return {"train": self.train, "from": self.origin, "to": self.target}


def legs_of(topology: Topology, run: Plan) -> list[Leg]:
    """A run that begins or ends inside a section has a leg there that the rules will refuse."""
    stops, on_link = run.stops, topology.on_link
    path = run.path
    sections = [on_link.get(link(*pair)) for pair in pairwise(path)]
    inner = [
        n
        for n in range(1, len(stops) - 1)
        if path[n - 1] == path[n + 1] or sections[n - 1] is not sections[n]
    ]
    return [
        Leg(
            run.train,
            path[a],
            path[b],
            stops[a].departure,
            stops[b].arrival,
            run.day,
            path[a + 1],
            path[b - 1],
        )
        for a, b in pairwise([0, *inner, len(stops) - 1])
    ]


def legs_of_all(topology: Topology, runs: list[Plan]) -> list[list[Leg]]:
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


def _overlapping(runs: Iterable[Plan], start: datetime, end: datetime) -> list[Plan]:
    return [run for run in runs if run.stops[0].departure <= end and run.stops[-1].arrival >= start]


def timetabled(state: State, start: datetime, end: datetime) -> list[Plan]:
    days = days_around(state, start, end) if state.timetable.trains else []
    return _overlapping(
        (r for d in days for r in state.timetable.runs(state.layout, d)), start, end
    )


def extra_runs(state: State, train: str | None = None) -> list[Plan]:
    if not state.has(Order):
        return []
    return [
        plan_of(state.layout, order.trains[0], order.calls, order.day)
        for order in state.all(Order)
        if order.calls and order.day and train in (None, order.trains[0])
    ]


def runs_between(state: State, start: datetime, end: datetime) -> list[Plan]:
    """With extra trains, and without what is cancelled."""
    runs = timetabled(state, start, end) + _overlapping(extra_runs(state), start, end)
    for order in (order for order in state.all(Order) if order.kind == "cancel_train"):
        runs = [part for run in runs for part in _left_of(run, order)]
    return runs


def cancellation(state: State, train: str, day: date, way: Stretch) -> Order | None:
    """The order by which that run does not go over some part of the way."""
    for order in state.all(Order):
        is_for_it = (
            order.kind == "cancel_train" and train in order.trains and order.day in (None, day)
        )
        if is_for_it and links_of(order.stretch) & links_of(way):
            return order
    return None


def _left_of(run: Plan, cancelled: Order) -> list[Plan]:
    if run.train not in cancelled.trains or cancelled.day not in (None, run.day):
        return [run]
    gone, parts = links_of(cancelled.stretch), [[run.stops[0]]]
    for before, stop in pairwise(run.stops):
        if links_of((before.place, stop.place)) <= gone:
            parts.append([])
        parts[-1].append(stop)
    return [Plan(run.train, run.day, tuple(stops)) for stops in parts if len(stops) > 1]


def departures_between(
    state: State, way: tuple[str, str], start: datetime, end: datetime
) -> Iterator[tuple[Plan, int]]:
    """The runs that are to leave a place towards its neighbour, each with the index of its call."""

    def by_way(plans: Iterable[Plan]) -> dict[tuple[str, str], list[tuple[Plan, int]]]:
        found: dict[tuple[str, str], list[tuple[Plan, int]]] = {}
        for plan in plans:
            for call, pair in enumerate(pairwise(plan.path)):
                found.setdefault(pair, []).append((plan, call))
        return found

    layout, timetable = state.layout, state.timetable
    known = [by_way(extra_runs(state))]
    for day in days_around(state, start, end) if timetable.trains else ():
        known.append(
            timetable.remembered(
                layout, ("ways", day), partial(by_way, timetable.runs(layout, day))
            )
        )
    for plan, call in (each for ways in known for each in ways.get(way, ())):
        if start <= plan.stops[call].departure < end:
            yield plan, call
