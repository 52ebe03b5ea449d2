"""A real line's trains, all run every day, with one remote dispatcher and ten orders in force."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import count, pairwise
from pathlib import Path

import msgspec
from msgspec.structs import replace

from accounts.access import member_for
from accounts.enrolment import enrol
from accounts.models import Railway
from benchmarks.traffic import Crewed
from dispatch.crew import Data
from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from dispatch.replay import Report, send, work_through
from dispatch.stored_crew import StoredJournal
from journal import clock
from rulebook.layout import Layout
from rulebook.plan import runs_between
from rulebook.records import Hold, Order
from rulebook.timetable import EVERY_DAY, Timetable

ORDERS = 10
# The book is nearly a whole day's, and the night's freight is on its way.
LOCAL_HOUR = 22
HISTORY = timedelta(hours=25)


def _daily(timetable: Timetable) -> Timetable:
    """A number that ran on several days becomes as many trains."""
    seen, trains = Counter[str](), []
    for train in timetable.trains:
        for _ in train.dates:
            number = f"{seen[train.train] or ''}{train.train}"
            seen[train.train] += 1
            trains.append(replace(train, train=number, dates=(), days=EVERY_DAY))
    return Timetable(trains=tuple(trains))


def _in_the_evening(layout: Layout) -> Layout:
    ahead = (LOCAL_HOUR - datetime.now(UTC).hour + 11) % 24 - 11
    return replace(layout, timezone=f"Etc/GMT{-ahead:+}")


class LongLine(Crewed):
    def __init__(self, folder: Path) -> None:
        layout = _in_the_evening(read_railway(Source.at(folder / "railway.yaml")))
        timetable = _daily(read_timetable(Source.at(folder / "running.csv"), layout))
        self.slug, self.places, self.trains = "real", list(layout.adjacent), len(timetable.trains)
        self.railway = Railway.objects.create(slug=self.slug, name=layout.name)
        roles = {"FJ": "dispatcher", "TL": "controller", "AD": "administrator"}
        self.tokens = {who: enrol(self.railway, who, [role]) for who, role in roles.items()}
        members = {who: member_for(t, self.slug, as_token=True) for who, t in self.tokens.items()}
        self.journal, start = (
            StoredJournal(self.railway.pk, members.__getitem__),
            clock.now() - HISTORY,
        )
        opening = msgspec.to_builtins({"layout": layout, "timetable": timetable})
        self._do("AD", {"type": "set_layout", **opening}, start)
        self._do(
            "FJ", {"type": "take_duty", "place": self.places[0], "places": self.places[1:]}, start
        )
        runs = runs_between(self.journal.state, start, clock.now())
        work_through(self.journal, runs, Report(), (start, clock.now()))
        self._order()

    def _do(self, signature: str, command: Data, now: datetime | None = None) -> None:
        verdict = send(self.journal, signature, command, now or clock.now())
        if verdict.findings:
            raise RuntimeError(verdict.findings)

    def _order(self) -> None:
        """Spread along the line, signed for, and given to the trains that are out."""
        for number, (one, other) in enumerate(list(pairwise(self.places))[4::5][:ORDERS], start=1):
            order = {"order": str(number), "kind": "speed", "speed": 70, "from": one, "to": other}
            self._do("TL", {"type": "issue_order", **order})
            self._do("FJ", {"type": "receipt_order", "order": str(number)})
        state = self.journal.state
        for hold in state.all(Hold):
            for each in state.all(Order):
                given = {"order": each.number, "train": hold.train, "method": "system"}
                self._do("FJ", {"type": "deliver_order", **given})

    def steps(self) -> Iterator[Data]:
        """Of one more train, to and fro at the line's end."""
        for trip in count():
            origin, target = self.places[:2][:: -1 if trip % 2 else 1]
            for kind in ("depart", "arrive"):
                yield {"type": kind, "train": "9", "from": origin, "to": target, "confirmed": True}
