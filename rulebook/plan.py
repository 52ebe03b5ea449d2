"""The trains that are expected: the timetable's runs, and their way over today's sections."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise

from rulebook.records import Visit
from rulebook.state import State
from rulebook.timetable import Run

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


def legs_of(state: State, run: Run) -> list[Leg]:
    """A run that begins or ends inside a section has a leg there that the rules will refuse."""
    stops, along = run.stops, state.topology.along
    inner = [
        stop
        for before, stop, after in zip(stops, stops[1:], stops[2:], strict=False)
        if before.place == after.place or len(along((before.place, stop.place, after.place))) > 1
    ]
    return [
        Leg(run.train, start.place, end.place, start.departure, end.arrival)
        for start, end in pairwise([stops[0], *inner, stops[-1]])
    ]


def legs_of_all(state: State, runs: list[Run]) -> list[list[Leg]]:
    """Each run's legs, with every turnback paired with the next train that starts there."""
    legs = [legs_of(state, run) for run in runs]
    for own in sorted(legs, key=lambda own: own[-1].arrival):
        last, place = own[-1], own[-1].target
        unstaffed = state.topology.posts[place].staffing == "unstaffed"
        sections = [s for s in state.topology.touching(place) if last.origin in s.ends]
        if not (unstaffed and state.layout.places[place].turnback and sections):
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


def runs_between(state: State, start: datetime, end: datetime) -> list[Run]:
    zone = state.layout.zone
    first = start.astimezone(zone).date() - timedelta(days=1)
    days = (end.astimezone(zone).date() - first).days + 2
    runs = (
        r for n in range(days) for r in state.timetable.runs(state.layout, first + timedelta(n))
    )
    return [run for run in runs if run.stops[0].departure <= end and run.stops[-1].arrival >= start]


def has_left(state: State, leg: Leg) -> bool:
    visit = state.get(Visit, leg.origin, leg.train)
    return bool(visit and visit.left and abs(visit.left - leg.departure) < SAME_RUN)


def trains_at(state: State, place: str) -> list[Visit]:
    """Those worth listing. A train at its terminus is, only where it could stop an unstaffing."""
    visits = [visit for visit in state.at(Visit, place) if visit.status != "gone"]
    if not visits or state.layout.places[place].may_be_unstaffed:
        return visits
    ending = {train.train for train in state.timetable.trains if train.calls[-1].place == place}
    return [visit for visit in visits if visit.status == "admitted" or visit.train not in ending]
