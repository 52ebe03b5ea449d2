"""What a train sheet holds: each train's way over each section, and each work, with its times.

The state keeps only what still holds, so this is a fold of its own. Like a state, a ledger never
changes once made.
"""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from rulebook.event import Event
from rulebook.identifiers import normal
from rulebook.records import Cause, Delivery, Hold, Stage
from rulebook.state import State

TRAIN_STEPS = ("clear", "out", "came", "reported", "returned")
WORK_STEPS = ("blocked", "started", "ended", "lifted")
# Entries that are written across the sheet.
REMARKS = {
    *("write_note", "take_duty", "reassign_duty", "accept_handover", "staff", "unstaff", "close"),
    *("emergency", "end_emergency", "report_outage", "end_outage", "record_restore"),
}


@dataclass(frozen=True, slots=True)
class Mark:
    """A step that has been signed."""

    entry: int
    # Unknown for a step from before the ledger begins.
    time: datetime | None = None
    at: str | None = None
    signature: str = ""
    oral: str | None = None
    # The time that it had before it was corrected.
    was: datetime | None = None
    # doubted, deviation or disputed
    flag: str = ""


@dataclass(frozen=True, slots=True, eq=False)
class Passing:
    """A train's way over a section. In system H its `clear` is the authority."""

    # The first entry of its hold.
    key: int
    train: str
    # Where it set out, and then the near end of its section, if that has since become another.
    origins: tuple[str, ...]
    target: str
    day: date | None = None
    clear: Mark | None = None
    out: Mark | None = None
    came: Mark | None = None
    # Steps that were recalled or withdrawn, each with its name.
    struck: tuple[tuple[str, Mark], ...] = ()
    # The place's track that it came in to.
    track: str | None = None
    after: str | None = None
    # At a turnback: the driver's report, and the authority to return.
    turnback: str | None = None
    return_train: str | None = None
    reported: Mark | None = None
    returned: Mark | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Work:
    cause: Cause
    blocked: Mark
    started: Mark | None = None
    ended: Mark | None = None
    lifted: Mark | None = None
    struck: tuple[tuple[str, Mark], ...] = ()

    @property
    def places(self) -> set[str]:
        return {end for site in (*self.cause.sites, *self.cause.lifted) for end in site.ends}


def mark_of(event: Event) -> Mark:
    outcome = event.outcome
    flag = "deviation" if outcome.broken else "doubted" if outcome.doubts else ""
    oral = event.command.get("oral")
    return Mark(event.number, event.event_time, outcome.at, event.signature, oral, flag=flag)


def following(passing: Passing | None, hold: Hold, mark: Mark | None = None) -> Passing:
    """The passing as the hold now has it. `mark` is of the entry that made it so."""
    old = passing or Passing(hold.entry, normal(hold.train), (), hold.target)
    latest = hold.in_entry or hold.out_entry or hold.entry
    is_timed = not (hold.reported_at or hold.recall_entry or (hold.clear_entry and hold.authority))

    def step(known: Mark | None, entry: int | None) -> Mark | None:
        if entry is None:
            return None
        found = next((each for each in (known, mark) if each and each.entry == entry), None)
        return found or Mark(entry, hold.time if entry == latest and is_timed else None)

    is_authority = hold.entry not in (hold.clear_entry, hold.out_entry) and not hold.clear_entry
    steps = {
        "clear": step(old.clear, hold.entry if is_authority else hold.clear_entry),
        "out": step(old.out, hold.out_entry),
        "came": step(old.came, hold.in_entry),
        "reported": (old.reported or mark or Mark(0)) if hold.reported_at else None,
        "returned": (old.returned or mark or Mark(0)) if hold.return_authority else None,
    }
    gone = [
        (name, was)
        for name, now in steps.items()
        if (was := getattr(old, name)) and not (now and now.entry == was.entry)
    ]
    return Passing(
        key=old.key,
        train=old.train,
        origins=tuple(dict.fromkeys((*old.origins[:1], hold.origin))),
        target=hold.target,
        day=old.day,
        struck=(*old.struck, *gone),
        track=old.track if hold.in_entry else None,
        after=hold.after,
        turnback=hold.turnback,
        return_train=hold.return_train and normal(hold.return_train),
        **steps,
    )


class Ledger:
    def __init__(self, state: State) -> None:
        """It begins with what holds in that state."""
        self.passings: dict[int, Passing] = {}
        # The keys of each train's passings, and of each place's.
        self.of_train: dict[str, tuple[int, ...]] = {}
        self.at_place: dict[str, tuple[int, ...]] = {}
        self.works = {cause.entry: work_of(cause) for cause in state.all(Cause)}
        self.deliveries: dict[str, tuple[Delivery, ...]] = {}
        self.remarks: dict[int, Event] = {}
        # The last entry in each place's book.
        self.latest: dict[str, Event] = {}
        for hold in state.all(Hold):
            self._keep(following(None, hold))

    def after(self, events: Iterable[Event]) -> "Ledger":
        ledger = copy(self)
        vars(ledger).update({name: dict(table) for name, table in vars(self).items()})
        for event in events:
            ledger._follow(event)
        return ledger

    def _keep(self, passing: Passing) -> None:
        self.passings[passing.key] = passing
        for index, names in (
            (self.of_train, (passing.train, passing.return_train)),
            (self.at_place, (*passing.origins, passing.target)),
        ):
            for name in filter(None, names):
                if passing.key not in index.get(name, ())[-40:]:
                    index[name] = (*index.get(name, ()), passing.key)

    def _follow(self, event: Event) -> None:
        mark, outcome = mark_of(event), event.outcome
        self.latest.update(dict.fromkeys(event.books, event))
        for record in outcome.put:
            if isinstance(record, Hold):
                passing = following(self.passings.get(record.entry), record, mark)
                is_own = outcome.day and normal(outcome.train or "") == passing.train
                self._keep(replace(passing, day=outcome.day) if is_own else passing)
            elif isinstance(record, Cause):
                self._follow_work(record, mark)
            elif isinstance(record, Delivery) and record.entry == event.number:
                train = normal(record.recipient)
                self.deliveries[train] = (*self.deliveries.get(train, ()), record)
        if event.type in ("train_in", "arrive"):
            self._come_in(event, mark)
        elif event.type == "recall":
            self._recall(event)
        elif event.type == "correct" and "time" in event.command:
            self._amend(outcome.refers, time=datetime.fromisoformat(event.command["time"]))
        elif event.type in REMARKS:
            self.remarks[event.number] = event
        elif event.type == "dispute":
            self._amend(outcome.refers, flag="disputed")
        for kind, _, name in outcome.drop:
            if kind == "Cause" and event.type in ("lift", "acknowledge"):
                self._lift(name, mark)

    def _come_in(self, event: Event, mark: Mark) -> None:
        """Where nobody has to acknowledge, the hold is gone in the same entry."""
        command, hold = event.command, event.outcome.released
        if isinstance(hold, Hold):
            known = self.passings.get(hold.entry)
            passing = known if known and known.came else following(known, hold)
        else:
            # A deviation: the book never had it out, though it may have had its clear.
            train = normal(command["train"])
            begun = (self.passings[key] for key in self.of_train.get(train, ())[::-1])
            passing = next(
                (each for each in begun if each.came and each.came.entry == event.number),
                Passing(event.number, train, (command["from"],), command["to"]),
            )
        track = command.get("track" if event.type == "train_in" else "place_track")
        own = (r for r in event.outcome.put if isinstance(r, Stage) and r.train == passing.train)
        day = passing.day or next((stage.day for stage in own), None)
        self._keep(replace(passing, came=mark, track=track, day=day))

    def _recall(self, event: Event) -> None:
        """A hold that falls back on its clear has been followed already. Any other is over."""
        kept = (r for r in event.outcome.put if isinstance(r, Hold) and not r.recall_entry)
        train, origin = normal(event.command["train"]), event.command["from"]
        if any(normal(hold.train) == train for hold in kept):
            return
        for key in reversed(self.of_train.get(train, ())):
            passing = self.passings[key]
            if origin in passing.origins and not passing.came:
                gone = [(name, was) for name in TRAIN_STEPS if (was := getattr(passing, name))]
                steps: dict[str, Any] = dict.fromkeys(TRAIN_STEPS)
                self._keep(replace(passing, struck=(*passing.struck, *gone), **steps))
                return

    def _follow_work(self, cause: Cause, mark: Mark) -> None:
        old = self.works.get(cause.entry) or Work(cause, Mark(cause.entry))
        ended = mark if cause.end_entry == mark.entry else old.ended if cause.end_entry else None
        self.works[cause.entry] = Work(
            cause,
            mark if cause.entry == mark.entry else old.blocked,
            (old.started or mark) if cause.started else None,
            ended,
            None if cause.sites else old.lifted or mark,
            (*old.struck, ("ended", old.ended)) if old.ended and not ended else old.struck,
        )

    def _lift(self, name: str, mark: Mark) -> None:
        for work in [work for work in self.works.values() if work.cause.name == name][-1:]:
            self.works[work.cause.entry] = replace(work, lifted=work.lifted or mark)

    def _amend(self, entry: int | None, **change: Any) -> None:
        tables: tuple[tuple[dict[int, Any], tuple[str, ...]], ...] = (
            (self.passings, TRAIN_STEPS),
            (self.works, WORK_STEPS),
        )
        for table, steps in tables:
            for key, record in table.items():
                for name in steps:
                    if (mark := getattr(record, name)) and mark.entry == entry:
                        was = mark.was or (mark.time if "time" in change else None)
                        table[key] = replace(record, **{name: replace(mark, was=was, **change)})


def work_of(cause: Cause) -> Work:
    """With no more times than the state has."""
    started = Mark(0, cause.started) if cause.started else None
    return Work(
        cause, Mark(cause.entry), started, Mark(cause.end_entry) if cause.end_entry else None
    )
