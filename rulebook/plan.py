"""The trains that are expected: the timetable's runs, and their way over today's sections."""

from dataclasses import dataclass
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
