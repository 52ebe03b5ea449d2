"""KM-1: which trains have a kontrollmöte, worked out from their times."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from rulebook.layout import Layout
from rulebook.plan import SAME_RUN, Leg, days_around, legs_of
from rulebook.profile import PROFILES
from rulebook.records import Meet
from rulebook.state import State
from rulebook.timetable import Run, Timetable
from rulebook.topology import Topology


@dataclass(frozen=True, slots=True)
class PlannedMeet:
    """The train of `leaving` waits at its origin for the train of `awaited`."""

    leaving: Leg
    awaited: Leg
    day: date

    @property
    def record(self) -> Meet:
        leg = self.leaving
        return Meet(
            place=leg.origin,
            train=leg.train,
            meets=self.awaited.train,
            kind="planned",
            day=self.day,
        )


def meets_among(topology: Topology, runs: list[Run], window: timedelta) -> list[PlannedMeet]:
    legs = [legs_of(topology, run) for run in runs]
    coming: dict[tuple[str, str], list[tuple[int, Leg]]] = defaultdict(list)
    for index, own in enumerate(legs):
        for leg in own:
            coming[leg.origin, leg.target].append((index, leg))
    found = []
    for index, own in enumerate(legs):
        met = {index}
        for leg in own:
            section = topology.between(leg.origin, leg.target)
            is_staffed = topology.posts[leg.origin].staffing != "unstaffed"
            if section is None or section.system != "M" or not is_staffed:
                continue
            for other, opposing in coming[leg.target, leg.origin]:
                if other not in met and timedelta() <= leg.departure - opposing.arrival <= window:
                    met.add(other)
                    found.append(PlannedMeet(leg, opposing, runs[index].day))
    return found


def meets_of_day(layout: Layout, timetable: Timetable, day: date) -> list[PlannedMeet]:
    """As the timetable has them: with places staffed as planned, whatever they are just now."""

    def work_out() -> list[PlannedMeet]:
        runs = [run for n in (-1, 0, 1) for run in timetable.runs(layout, day + timedelta(days=n))]
        meets = meets_among(Topology(layout, {}), runs, PROFILES[layout.rules].meet_window)
        return [meet for meet in meets if meet.day == day]

    return timetable.remembered(layout, ("meets", day), work_out)


def planned_between(state: State, start: datetime, end: datetime) -> list[PlannedMeet]:
    if not state.timetable.trains:
        return []
    return [
        meet
        for day in days_around(state, start, end)
        for meet in meets_of_day(state.layout, state.timetable, day)
        # A train that set out before the book was opened cannot be in it.
        if start <= meet.leaving.departure < end and meet.awaited.departure >= state.opened
    ]


def standing_meets(state: State, now: datetime, train: str | None = None) -> list[Meet]:
    """The timetable's meets for the runs nearest now, as changed and added to by orders."""
    planned = planned_between(state, now - SAME_RUN, now + SAME_RUN)
    meets = {m.record.address: m.record for m in planned if train in (None, m.leaving.train)}
    today = state.layout.day_of(now)
    for meet in state.all(Meet):
        same = meets.get(meet.address)
        # A change to one day's planned meet says nothing about another day's.
        is_stale = meet.kind == "planned" and meet.day != (same.day if same else today)
        if train in (None, meet.train) and not is_stale:
            meets[meet.address] = meet
    return list(meets.values())
