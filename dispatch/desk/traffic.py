"""Which trains are on the desk's sheet, and where each of them is."""

from datetime import timedelta
from itertools import islice
from typing import Literal

from dispatch.desk.steps import Desk
from journal import recent
from rulebook.chapters.trains.holds import bound_for, holds_track
from rulebook.chapters.trains.tracks import own_visit
from rulebook.records import Hold, Order, Request, Visit
from rulebook.runs import LONGEST_STOP
from rulebook.staffed import is_external
from rulebook.topology import Section
from rulebook.views.calls import Call, Calls, Side
from rulebook.views.ledger import Ledger
from rulebook.views.outlook import MINUTE, Outlook, Running

LOOK_BACK = timedelta(hours=2)
# A train is due this long before it is expected to leave.
SOON = 15 * MINUTE
# How long a train with no plan is expected to go on at once.
SHORT_STOP = timedelta(minutes=30)
DONE_SHOWN = 3
COMING_SHOWN = 12
# Among a place's last so many passings are all the calls that its sheet shows.
LATEST = 12

Whereabouts = Literal["here", "coming", "away"]


def ledger_for(desk: Desk) -> Ledger:
    return recent.folded(Ledger, desk.member.railway.pk, desk.now - LOOK_BACK)


class Traffic:
    def __init__(self, desk: Desk, ledger: Ledger) -> None:
        self.desk, self.state, self.ledger = desk, desk.state, ledger
        self.seconds = desk.now.timestamp()
        self.outlook = Outlook(self.state, desk.now)
        kind, _, train = desk.chosen.partition("|")
        self.chosen = train if kind == "train" else None
        if self.chosen:
            self.outlook.widen_for(self.chosen)
        self.calls = Calls(self.state, ledger, desk.now, self.outlook)
        self.ordered = {place for order in self.state.all(Order) for place in order.stretch}
        self._known: dict[tuple[str, str], list[Call]] = {}

    def of(self, train: str, place: str) -> list[Call]:
        if (train, place) not in self._known:
            calls = self._known[train, place] = self.calls.of(train, place)
            self._send_on(train, place, calls)
        return self._known[train, place]

    def _send_on(self, train: str, place: str, calls: list[Call]) -> None:
        """A train with no plan goes on the only way that there is."""
        visit = self._standing(train, place)
        if visit and not calls:
            calls.append(Call(train, place))
        last = calls[-1] if calls else None
        if last and last.departure is None and len(ways := self.ways_on(last)) == 1:
            last.departure = Side(train, place, ways[0].other(place))
        calls[:] = [call for call in calls if call.sides or self.ways_on(call)]

    def ways_on(self, call: Call) -> list[Section]:
        """Where a train with no plan, that is here or coming, may be going."""
        arrival, place = call.arrival, call.place
        if call.departure or call.train in self.state.timetable.numbered:
            return []
        if arrival and (arrival.run or arrival.is_return):
            return []
        visit, hold = self._standing(call.train, place), arrival and arrival.hold
        if not (visit or (hold and hold.is_out and not (hold.gone_on or hold.turnback))):
            return []
        came_by = arrival.section(self.state) if arrival else None
        return [
            section
            for section in self.state.topology.ending_at(place)
            if section is not came_by
            and section.system != "S"
            and not (visit and visit.came_from == section.toward(place))
        ]

    def _standing(self, train: str, place: str) -> Visit | None:
        visit = self.state.get(Visit, place, train)
        is_recent = visit and visit.arrived and self.desk.now - visit.arrived < LONGEST_STOP
        return visit if visit and is_recent and visit.status != "gone" else None

    def whereabouts(self, side: Side) -> Whereabouts:
        """In relation to the place that it is to leave."""
        train, place, run = side.train, side.origin, side.run
        others = [
            hold
            for hold in self.calls.holds.get(train, ())
            if hold is not side.hold and holds_track(hold) and not (hold.in_entry or hold.gone_on)
        ]
        if coming := [hold for hold in others if bound_for(hold) == (train, place)]:
            return "coming" if any(hold.out_entry for hold in coming) else "away"
        if is_external(self.state, place):
            return "here"
        if run and not run.is_lost:
            return "here" if side.index == run.left and not run.is_out else "away"
        if run and side.index:
            return "here" if own_visit(self.state, train, place) else "away"
        return "away" if any(hold.out_entry for hold in others) else "here"

    def is_due(self, side: Side, ahead: float = SOON) -> bool:
        """Whether it is time for the train to leave, wherever it is."""
        if side.expected:
            return side.expected.departure <= self.seconds + ahead
        visit = self._standing(side.train, side.origin)
        is_left = visit and visit.arrived and self.desk.now - visit.arrived > SHORT_STOP
        return bool(side.hold or side.request or not is_left)

    def at_places(self, places: list[str]) -> list[Call]:
        """The sheet of one place, with the line's ends that it keeps from a distance."""
        calls = [call for place in places for call in self._at(place)]
        done = sorted((c for c in calls if c.sides and c.is_over), key=self.order)
        coming = sorted((c for c in calls if not c.is_begun and c.sides), key=self.order)
        left_out = {*done[:-DONE_SHOWN], *coming[COMING_SHOWN:]}
        left_out -= {call for call in left_out if self.ways_on(call) or call.train == self.chosen}
        return sorted((call for call in calls if call not in left_out), key=self.order)

    def _at(self, place: str) -> list[Call]:
        state, ledger = self.state, self.ledger
        passings = [ledger.passings[key] for key in ledger.at_place.get(place, ())[-LATEST:]]
        sections = state.topology.ending_at(place)
        holds = [hold for section in sections for hold in state.at(Hold, section.key)]
        runs = [(run, legs[-1]) for run in self.outlook.runs if (legs := _legs(run, place))]
        runs.sort(key=lambda pair: pair[0].planned.times[pair[1]])
        trains = [
            *(train for each in passings for train in (each.train, each.return_train)),
            *(train for each in holds for train in (each.train, each.return_train)),
            *(each.train for section in sections for each in state.at(Request, section.key)),
            *(v.train for v in state.at(Visit, place) if v.train not in state.timetable.numbered),
            *(run.train for run, _ in runs[: 2 * COMING_SHOWN]),
            self.chosen,
        ]
        return [call for train in dict.fromkeys(trains) if train for call in self.of(train, place)]

    def everywhere(self) -> list[Call]:
        """For a dispatcher with many places: each train where its next step is."""
        state, mine = self.state, self.desk.mine
        wanted: list[tuple[str, str | None]] = []
        for hold in state.all(Hold):
            ends = (hold.origin, hold.target)
            is_ahead = hold.out_entry and not hold.turnback
            place = next((end for end in ends[:: -1 if is_ahead else 1] if end in mine), None)
            wanted += [(train, place) for train in (hold.train, hold.return_train) if train]
        for request in state.all(Request):
            ends = (request.target, request.origin)
            wanted.append((request.train, next((end for end in ends if end in mine), None)))
        wanted += [
            (visit.train, visit.place)
            for visit in state.all(Visit)
            if visit.train not in state.timetable.numbered and visit.place in mine
        ]
        runs = sorted(self.outlook.runs, key=lambda run: run.planned.start)
        started = [run for run in runs if run.last or run.reported]
        waiting = [run for run in runs if not (run.last or run.reported)]
        coming = ((run.train, place) for run in waiting if (place := self._next_place(run)))
        chosen = self.outlook.by_train.get(self.chosen or "", ())
        wanted += [(run.train, self._next_place(run)) for run in (*started, *chosen)]
        calls = [
            call
            for train, place in dict.fromkeys([*wanted, *islice(coming, COMING_SHOWN)])
            for call in (self.of(train, place) if place else ())
            if not call.is_over or self.ways_on(call)
        ]
        return sorted(calls, key=self._order_by_train)

    def _next_place(self, run: Running) -> str | None:
        places = (place for leg in run.legs[run.first :] for place in (leg.origin, leg.target))
        return next((p for p in islice(places, run.is_out, None) if p in self.desk.mine), None)

    def order(self, call: Call) -> tuple[bool, float]:
        """As on paper, rows stand in the order that they were begun. Then come the expected."""
        if call.is_begun or not call.sides:
            return False, call.began.timestamp() if call.began else 0
        side = call.sides[0]
        expected = side.expected
        return True, expected[side is call.arrival] if expected else self.seconds

    def _order_by_train(self, call: Call) -> tuple[bool, float, str, int]:
        """A train keeps its place on the sheet for the whole of its way."""
        side = next((side for side in call.sides if side.run), None)
        if side is None or side.run is None:
            return False, 0, call.train, side is None
        run = side.run
        is_here = run.last and side.index == run.left and side is call.departure
        is_waiting = not (call.is_begun or is_here)
        start = self.order(call)[1] if is_waiting else run.planned.times[0].departure
        return is_waiting, start, call.train, side.index + (side is call.arrival)


def _legs(run: Running, place: str) -> list[int]:
    return [index for index in run.planned.legs_at.get(place, ()) if index >= run.first]
