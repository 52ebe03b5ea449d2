"""How far each planned run has come, and when it can be expected along the rest of its way.

Times here are in seconds, as `datetime.timestamp` gives them: a page works out thousands.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from rulebook import first_edition
from rulebook.plan import Leg, legs_of_all, runs_between
from rulebook.records import Delay, Hold, Order, Request, Stage
from rulebook.runs import MOST_LATE, Run, has_arrived, reported_delay
from rulebook.state import State
from rulebook.timetable import DAY, Plan, moment_of
from rulebook.topology import Section

MINUTE = 60
AHEAD = timedelta(hours=3)
# A train that nobody has heard of is no longer waited for this long after its time.
GIVE_UP = 60 * MINUTE
# A late train makes up time by cutting its waits to this.
SHORTEST_WAIT = MINUTE


class Times(NamedTuple):
    departure: float
    arrival: float


class Progress(NamedTuple):
    # How many of its legs it has set out on, and the last of its stages.
    left: int = 0
    last: Stage | None = None


@dataclass(eq=False)
class Planned:
    """A run over today's sections. It is made once, and shared by all who look."""

    plan: Plan
    legs: list[Leg]
    # None for a leg that begins or ends inside a section.
    sections: list[Section | None]
    times: list[Times]
    _known: tuple[Mapping[str, Stage], Progress] = field(default=({}, Progress()), repr=False)

    def __post_init__(self) -> None:
        self.start, self.end = self.times[0].departure, self.times[-1].arrival

    @cached_property
    def legs_at(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, leg in enumerate(self.legs):
            for place in (leg.origin, leg.target):
                found.setdefault(place, []).append(index)
        return found

    @cached_property
    def _legs_over(self) -> dict[tuple[str, str], list[int]]:
        found: dict[tuple[str, str], list[int]] = {}
        index = -1
        for pair in pairwise(self.plan.path):
            index += any((x.origin, x.toward) == pair for x in self.legs[index + 1 : index + 2])
            found.setdefault(pair, []).append(index)
        return found

    def progress(self, state: State) -> Progress:
        stages, (known_for, known) = state.group(Stage, self.plan.train), self._known
        if stages is not known_for:
            known = self._followed(s for s in stages.values() if s.day == self.plan.day)
            self._known = stages, known
        return known

    def _followed(self, stages: Iterable[Stage]) -> Progress:
        """By any part of a leg, since the sections may have been others when the train ran."""
        left, last = 0, None
        for stage in sorted(stages, key=lambda stage: (stage.entry, len(stage.path))):
            over = self._legs_over.get((stage.path[-2], stage.path[-1])) or self._legs_over.get(
                (stage.path[0], stage.path[1])
            )
            if over:
                left, last = max(left, next((n for n in over if n >= left), over[-1]) + 1), stage
        return Progress(left, last)


def planned_around(state: State, day: date) -> list[Planned]:
    """The runs of the day, and of the days before and after it."""
    layout, topology = state.layout, state.topology

    def work_out() -> list[Planned]:
        plans = runs_between(state, moment_of(layout, day, -DAY), moment_of(layout, day, 2 * DAY))
        return [
            Planned(
                plan,
                legs,
                [topology.between(leg.origin, leg.target) for leg in legs],
                [Times(leg.departure.timestamp(), leg.arrival.timestamp()) for leg in legs],
            )
            for plan, legs in zip(plans, legs_of_all(topology, plans), strict=True)
        ]

    changes = tuple(o for o in state.all(Order) if o.kind in ("extra_train", "cancel_train"))
    return state.timetable.remembered(layout, ("planned", day, topology, changes), work_out)


class Running:
    """A planned run at one moment."""

    def __init__(self, state: State, planned: Planned, now: float, *, is_held: bool) -> None:
        self.planned, self.plan, self.legs, self.now = planned, planned.plan, planned.legs, now
        self.train, self.day = self.plan.train, self.plan.day
        self.left, self.last = planned.progress(state)
        if self.last is None and state.first_edition:
            self.left, self.last = _by_the_first_edition(state, planned)
        self.is_out = self.last is not None and self.last.arrived is None
        self.reported = self._still_reported(reported_delay(state, self.train, self.day))
        is_given_up = planned.times[0].departure <= now - GIVE_UP and not is_held
        # Nothing is known of where it is, so it is shown as planned.
        self.is_lost = not (self.last or self.reported) and (
            is_given_up or self.legs[0].departure < state.opened
        )
        self.is_as_planned = self.is_lost or not (self.last or self.reported or planned.start < now)
        self._ahead: list[Times] = []
        # The first leg that it has not finished.
        self.first = self.left - self.is_out
        if self.is_lost:
            self.first = sum(times.departure < now - GIVE_UP for times in planned.times)
        elif self.last and self.last.is_last and not self.is_out:
            self.first = len(self.legs)

    def _still_reported(self, delay: Delay | None) -> float:
        """A departure after the report says more than the report did."""
        is_old = delay and self.last and self.last.left and self.last.left > delay.time
        return MINUTE * delay.minutes if delay and not is_old else 0

    @cached_property
    def run(self) -> Run:
        return Run(self.train, self.day, self.plan, (self.last,) if self.last else ())

    def expected(self, index: int) -> Times:
        """A leg that it has finished is as planned."""
        if self.is_as_planned or index < self.first:
            return self.planned.times[index]
        while (following := self.first + len(self._ahead)) <= index:
            self._ahead.append(self._expect(following))
        return self._ahead[index - self.first]

    def cannot_leave_before(self, index: int, moment: float) -> bool:
        """Of a leg that it has not set out on. It needs no times for the legs before."""
        return self.planned.times[index].departure + min(self.reported, 0) >= moment

    def _expect(self, index: int) -> Times:
        planned, last, now, reported = self.planned.times, self.last, self.now, self.reported
        departure, arrival = planned[index]
        if last and index < self.left:
            left = last.left.timestamp() if last.left else departure
            return Times(
                left, max(left + arrival - departure, now, reported and arrival + reported)
            )
        if self._ahead:
            came = self._ahead[-1].arrival
        else:
            came = last.arrived.timestamp() if last and last.arrived else 0
        wait = min(departure - planned[index - 1].arrival, SHORTEST_WAIT)
        leaves = max(departure + reported, now, came + wait)
        return Times(leaves, leaves + arrival - departure)

    def minutes_late(self, index: int, *, arriving: bool) -> int:
        """Negative if it is early."""
        return int((self.expected(index)[arriving] - self.planned.times[index][arriving]) / MINUTE)


def _by_the_first_edition(state: State, planned: Planned) -> Progress:
    for index, leg in reversed(list(enumerate(planned.legs))):
        if left := first_edition.left_near(state, leg.train, leg.origin, leg.departure):
            came = left + (leg.arrival - leg.departure) if has_arrived(state, leg) else None
            path = (leg.origin, leg.target)
            stage = Stage(
                train=leg.train, day=leg.day, journey=0, entry=0, path=path, left=left, arrived=came
            )
            return Progress(index + 1, stage)
    return Progress()


class Outlook:
    """The runs that have not ended, and that set out within some hours."""

    def __init__(self, state: State, now: datetime, ahead: timedelta = AHEAD) -> None:
        self.state, self.now = state, now
        self._planned = planned_around(state, state.layout.day_of(now))
        self._held = {each.train for each in (*state.all(Hold), *state.all(Request))}
        self.runs = self._between(self._planned, GIVE_UP, ahead)
        self.by_train: dict[str, list[Running]] = {}
        for run in self.runs:
            self.by_train.setdefault(run.train, []).append(run)

    def widen_for(self, train: str) -> None:
        """Somebody asks for it by number, so it is shown although it is hours off."""
        own = [each for each in self._planned if each.plan.train == train]
        if train not in self.by_train and (found := self._between(own, None, MOST_LATE)):
            nearest = min(found, key=lambda run: abs(run.legs[0].departure - self.now))
            nearest.first = nearest.left - nearest.is_out
            self.by_train[train] = [nearest]

    def _between(self, among: list[Planned], back: float | None, ahead: timedelta) -> list[Running]:
        state, now, found = self.state, self.now.timestamp(), []
        longest = MOST_LATE.total_seconds()
        earliest, latest = now - longest, now + ahead.total_seconds()
        for planned in [each for each in among if each.start <= latest and each.end >= earliest]:
            start, end, plan = planned.start, planned.end, planned.plan
            left, last = planned.progress(state)
            if left == len(planned.legs) and last and last.arrived:
                continue
            is_held = plan.train in self._held and now - start < longest / 2
            is_known = last or is_held or state.named(Delay, plan.train)
            if is_known or back is None or end > now - back:
                run = Running(state, planned, now, is_held=is_held and not self._is_out(plan.train))
                if run.first < len(run.legs) or (back is None and run.is_lost):
                    found.append(run)
        return found

    def _is_out(self, train: str) -> bool:
        return any(stage.arrived is None for stage in self.state.at(Stage, train))
