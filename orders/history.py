"""What has happened, as the lines and areas of a train graph. Like a state, it never changes."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from journal import recent
from rulebook import Event, State, apply
from rulebook.chapters.blocks.sites import causes_at, label
from rulebook.identifiers import normal
from rulebook.layout import Stretch
from rulebook.records import Block, Hold, Order, Post
from rulebook.text import Text

# Trains that set out this long before the period may still be running in it, and a late entry or
# a correction may be written this long after it.
LEAD_IN = timedelta(hours=2)
LEAVING = ("train_out", "depart")
ARRIVING = ("train_in", "arrive")
LONG_AGO = datetime(1990, 1, 1, tzinfo=UTC)


class Point(NamedTuple):
    time: datetime
    entry: int
    place: str


@dataclass(frozen=True, slots=True, eq=False)
class Trace:
    """One number's points. It stays the same object until one of them changes."""

    train: str
    points: tuple[Point, ...]


@dataclass(frozen=True, slots=True)
class Period:
    # block, plan, speed, staffed or closed
    kind: str
    stretch: Stretch
    text: Text
    entry: int | None
    start: datetime
    end: datetime | None = None
    km: tuple[float, ...] = ()


class History:
    def __init__(self, state: State) -> None:
        """It begins with what holds in that state."""
        self._state = state
        self._standing = _standing(state, LONG_AGO)
        self._ended: tuple[Period, ...] = ()
        self.trains: dict[str, Trace] = {}

    @property
    def periods(self) -> list[Period]:
        return [*self._ended, *self._standing.values()]

    def after(self, events: Iterable[Event]) -> "History":
        history = copy(self)
        history.trains = dict(self.trains)
        for event in events:
            history._follow(event)
        return history

    def _follow(self, event: Event) -> None:
        was = self._state
        state = self._state = apply(was, event)
        self._follow_train(was, event)
        if state.layout is was.layout and all(
            state.tables.get(kind) is was.tables.get(kind) for kind in (Block, Order, Post)
        ):
            return
        before, now = self._standing, _standing(state, event.event_time)
        self._ended += tuple(
            replace(before[k], end=event.event_time) for k in before if k not in now
        )
        self._standing = {key: before.get(key, period) for key, period in now.items()}

    def _follow_train(self, before: State, event: Event) -> None:
        command, refers = event.command, event.outcome.refers
        if event.type == "withdraw" or (event.type == "correct" and "time" in command):
            for trace in [
                t for t in self.trains.values() if any(p.entry == refers for p in t.points)
            ]:
                kept = [point for point in trace.points if point.entry != refers]
                if event.type == "correct":
                    time = datetime.fromisoformat(command["time"])
                    kept += [p._replace(time=time) for p in trace.points if p.entry == refers]
                self._keep(trace.train, kept)
        elif event.type == "recall" and command["what"] == "out":
            if recalled := self.trains.get(normal(command["train"])):
                self._keep(recalled.train, sorted(recalled.points, key=lambda p: p.entry)[:-1])
        elif passing := _passing(before, event):
            train, place = passing
            earlier = self.trains[train].points if train in self.trains else ()
            self._keep(train, [*earlier, Point(event.event_time, event.number, place)])

    def _keep(self, train: str, points: list[Point]) -> None:
        self.trains[train] = Trace(train, tuple(sorted(points)))


def history(
    railway_id: int, last: int, period: tuple[datetime, datetime], now: datetime
) -> History:
    start, end = period
    if end + LEAD_IN > now:
        return recent.folded(History, railway_id, min(start, now) - LEAD_IN)
    return recent.between(History, railway_id, last, (start - LEAD_IN, end + LEAD_IN))


def _standing(state: State, since: datetime) -> dict[object, Period]:
    found: dict[object, Period] = {}
    for block in state.all(Block):
        names = [label(state, cause) for cause in causes_at(state, block.site)]
        text = Text(*(", ".join(words) for words in zip(*names, strict=True)))
        found[block.address] = Period("block", block.site.ends, text, block.entries[0], since)
    for order in state.all(Order):
        if order.speed:
            text = Text(f"{order.speed} km/tim", f"{order.speed} km/h")
            start = max(since, order.valid_from or since)
            found[order.entry] = Period(
                "speed", order.stretch, text, order.entry, start, km=order.km
            )
    for place, post in state.topology.posts.items():
        if post.staffing != "unstaffed":
            found[place, post.staffing, None] = Period(
                post.staffing, (place,), Text("", ""), None, since
            )
    return found


def _passing(before: State, event: Event) -> tuple[str, str] | None:
    command, released = (
        event.command | {"train": normal(event.outcome.train or "")},
        event.outcome.released,
    )
    if event.type in LEAVING:
        return command["train"], command["from"]
    if event.type in ARRIVING and isinstance(released, Hold) and released.return_train:
        return released.return_train, released.origin
    if event.type in ARRIVING:
        return command["train"], command["to"]
    if event.type == "arrival_report":
        return command["train"], command["place"]
    for hold in before.all(Hold) if event.type == "authority" else ():
        if hold.return_train == command["train"] and hold.turnback:
            return command["train"], hold.turnback
    return None
