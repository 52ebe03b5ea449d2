"""Which trains are on, or bound for, each section."""

from collections import defaultdict
from datetime import timedelta

from dispatch.desk.steps import Desk, Row
from dispatch.desk.train_rows import Passing, train_row
from rulebook.chapters.trains.holds import holds_on
from rulebook.plan import Leg, legs_of_all, runs_between
from rulebook.records import Hold, Request, Visit
from rulebook.runs import MOST_LATE, has_left
from rulebook.topology import Section
from rulebook.views.trains import Move, trains_at

PLANNED_AROUND = timedelta(hours=6)
LOOK_AHEAD = timedelta(minutes=75)
# A train that nobody has heard of is dropped from the list this long after its time.
GIVE_UP = timedelta(minutes=30)
EXPECTED_SHOWN = 4


class Traffic:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        state, now = desk.state, desk.now
        self.under_way = {hold.train for hold in state.all(Hold)}
        self.under_way |= {
            visit.train
            for visit in state.all(Visit)
            if visit.arrived and visit.status != "gone" and now - visit.arrived < MOST_LATE
        }
        self.legs: dict[frozenset[str], list[Leg]] = defaultdict(list)
        self.planned: set[str] = set()
        runs = runs_between(state, now - PLANNED_AROUND, now + PLANNED_AROUND)
        for own in legs_of_all(state.topology, runs):
            self.planned.add(own[0].train)
            # A train that is in the book from halfway on is not still expected at the start.
            reached = max((n for n, leg in enumerate(own) if has_left(state, leg)), default=0)
            for leg in own[reached:]:
                if leg.outward is None:
                    self.legs[frozenset((leg.origin, leg.target))].append(leg)

    def rows(self, section: Section, look_ahead: timedelta = LOOK_AHEAD) -> list[Row]:
        return [train_row(self.desk, passing) for passing in self.passings(section, look_ahead)]

    def leg_for(self, move: Move) -> Leg | None:
        legs = (x for x in self.legs[frozenset(move.section.ends)] if x.train == move.train)
        return next((leg for leg in legs if leg.origin == move.origin), None)

    def passings(self, section: Section, look_ahead: timedelta = LOOK_AHEAD) -> list[Passing]:
        state, now = self.desk.state, self.desk.now
        legs = sorted(self.legs[frozenset(section.ends)], key=lambda leg: leg.departure)
        known = [(j.train, j.origin) for j in holds_on(state, section)]
        known += [(j.train, j.origin) for j in state.at(Request, section.key)]
        expected = [
            (leg.train, leg.origin)
            for leg in legs
            if not has_left(state, leg)
            and (leg.departure > now - GIVE_UP or leg.train in self.under_way)
            and leg.departure < now + look_ahead
            and (leg.train, leg.origin) not in known
        ]
        ways = dict.fromkeys([*known, *self._going_on(section), *expected[:EXPECTED_SHOWN]])
        moves = [Move(train, section, origin, section.other(origin)) for train, origin in ways]
        return [Passing(move, self.leg_for(move)) for move in moves]

    def _going_on(self, section: Section) -> list[tuple[str, str]]:
        """Trains in no timetable that have come in from elsewhere, or are on their way in."""
        state, found = self.desk.state, []
        for end in section.ends:
            if end not in self.desk.places or section.system == "S":
                continue
            for visit in trains_at(state, end, self.desk.now):
                if (
                    visit.arrived
                    and not visit.is_earlier
                    and visit.came_from != section.toward(end)
                ):
                    found.append((visit.train, end))
            for other in state.topology.ending_at(end):
                coming = (h for h in holds_on(state, other) if h.target == end and h.is_out)
                found += [(h.train, end) for h in coming if other is not section and not h.gone_on]
        return [(train, end) for train, end in found if train not in self.planned]
