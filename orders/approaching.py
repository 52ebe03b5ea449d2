"""The trains that are on their way to where each order holds."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from dispatch.desk.traffic import SOON
from journal.memo import Memo
from rulebook import State
from rulebook.chapters.orders.scope import TRAFFIC_KINDS, covers
from rulebook.gate import Entering
from rulebook.records import Hold, Order
from rulebook.views.outlook import MINUTE, Outlook, Running
from rulebook.views.trains import move_of

LOOK_AHEAD = 120 * MINUTE

_covered_legs, _first_legs = Memo(10_000), Memo(10_000)


class Way(NamedTuple):
    entering: Entering
    # urgent, due or later
    status: str
    time: float


def due_or_later(run: Running, departure: float) -> str:
    return "due" if departure < run.now + SOON and not run.is_lost else "later"


class Approaching:
    def __init__(self, state: State, outlook: Outlook, orders: list[Order]) -> None:
        self.state, self.outlook = state, outlook
        self._orders = [order for order in orders if order.kind not in TRAFFIC_KINDS]
        # For each order's entry, the runs that are yet to come to it, and on which leg.
        self._legs: dict[int, list[tuple[Running, int]]] = {o.entry: [] for o in self._orders}
        entries = tuple(self._legs)
        for run in outlook.runs:
            start = max(run.left, run.first)
            key = (entries, run.planned, start)
            for entry, index in _first_legs.get(key, self._first_covered, run, start):
                self._legs[entry].append((run, index))

    def ways(self, order: Order, now: datetime) -> Iterator[Way]:
        if order.entry in self._legs:
            yield from self._given(order, now)
            yield from self._planned(order, now.timestamp() + LOOK_AHEAD)

    def _given(self, order: Order, now: datetime) -> Iterator[Way]:
        state, places, sections = self.state, set(order.stretch), self.state.topology.sections
        near = [key for key in state.groups(Hold) if not places.isdisjoint(sections[key].path)]
        for hold in (hold for key in near for hold in state.at(Hold, key)):
            if not hold.in_entry and covers(state, order, entering := self._held(hold, now)):
                is_off = hold.return_authority or (
                    not hold.reported_at and (hold.out_entry or hold.authority == "given")
                )
                yield Way(entering, "urgent" if is_off else "due", hold.time.timestamp())

    def _planned(self, order: Order, horizon: float) -> Iterator[Way]:
        for run, index in self._legs[order.entry]:
            if run.cannot_leave_before(index, horizon):
                continue
            if (departure := run.expected(index).departure) < horizon:
                entering = _onto_leg(run, index)
                if not order.track_barred or covers(self.state, order, entering):
                    yield Way(entering, due_or_later(run, departure), departure)

    def _first_covered(self, run: Running, start: int) -> list[tuple[int, int]]:
        found = []
        for order in self._orders:
            legs = _covered_legs.get((order.entry, run.planned), self._covered, order, run)
            found += [(order.entry, index) for index in legs if index >= start][:1]
        return found

    def _covered(self, order: Order, run: Running) -> list[int]:
        """A barred track's order depends on the train's track, so all legs near it count."""
        near = {index for place in order.stretch for index in run.planned.legs_at.get(place, ())}
        near |= {n for n, s in enumerate(run.planned.sections) if s and s.path[2:]}
        legs = (index for index in sorted(near) if run.planned.sections[index])
        return [
            n for n in legs if order.track_barred or covers(self.state, order, _onto_leg(run, n))
        ]

    def _held(self, hold: Hold, now: datetime) -> Entering:
        for run in self.outlook.by_train.get(hold.train, ()) if not hold.turnback else ():
            if run.last and run.last.entry == hold.out_entry and run.planned.sections[run.first]:
                entering = _onto_leg(run, run.first)
                entering.step, entering.track = "onward", hold.track
                return entering
        return move_of(self.state, hold).entering(self.state, now)


def _onto_leg(run: Running, index: int) -> Entering:
    origin, section = run.legs[index].origin, run.planned.sections[index]
    way = section.seen_from(origin) if section else (origin,)
    track = section.normal_track(origin) if section else ""
    return Entering(step="leave", way=way, section=section, track=track, run=run.run)
