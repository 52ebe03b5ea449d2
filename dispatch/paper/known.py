"""Which lines of a paper the book has already: both ends have the same exchanges on theirs."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from dispatch.paper.grid import Line
from rulebook import State
from rulebook.identifiers import normal
from rulebook.records import Measure, Site
from rulebook.views.ledger import Ledger, Mark, Work

# Each paper goes by its own clock.
SAME_STEP = timedelta(minutes=5)
# What the ledger calls the mark that each command leaves.
TRAIN_MARKS = {
    **dict.fromkeys(("line_clear", "authority"), "clear"),
    **dict.fromkeys(("train_out", "depart"), "out"),
    **dict.fromkeys(("train_in", "arrive"), "came"),
}
WORK_MARKS = {"start": "started", "end": "ended", "lift": "lifted"}
# The book has it, but does not keep which entry said so.
SOME_ENTRY = 0


def known_as(line: Line, state: State, ledger: Ledger, works: dict[str, int]) -> int | None:
    """The entry that has the line. `works` has the block of each row that has been placed."""
    if line.work is None:
        marks = _of_train(line, ledger)
        return next((mark.entry for mark in marks if mark and _is_near(mark.time, line)), None)
    like, kind = _works_like(*line.work, ledger), line.command["type"]
    if kind == "block":
        free = (work for work in like if work.cause.entry not in works.values())
        return next((work.cause.entry for work in free if _is_same_block(work, line)), None)
    own = [work for work in like if works.get(line.row) in (None, work.cause.entry)]
    if not own:
        return None
    if kind == "measure":
        return SOME_ENTRY if _is_secured(own[-1], line.command["at"], state) else None
    mark: Mark | None = getattr(own[-1], WORK_MARKS[kind])
    return mark.entry if mark and _is_near(mark.time, line) else None


def _is_near(time: datetime | None, line: Line) -> bool:
    return time is not None and abs(time - line.time) <= SAME_STEP


def _of_train(line: Line, ledger: Ledger) -> Iterator[Mark | None]:
    command = line.command
    train = normal(command.get("train", ""))
    if command["type"] == "deliver_order":
        for given in ledger.deliveries.get(train, ()):
            if (normal(given.order), given.place) == (normal(command["order"]), command["at"]):
                yield Mark(given.entry, given.time)
    elif command["type"] in TRAIN_MARKS:
        for key in ledger.of_train.get(train, ()):
            passing = ledger.passings[key]
            if command["from"] in passing.origins and command["to"] == passing.target:
                yield getattr(passing, TRAIN_MARKS[command["type"]])


def _works_like(name: str, site: Site, ledger: Ledger) -> list[Work]:
    return [
        work
        for work in ledger.works.values()
        if normal(work.cause.name) == name
        and site.address in (each.address for each in (*work.cause.sites, *work.cause.lifted))
    ]


def _is_same_block(work: Work, line: Line) -> bool:
    """One that had been lifted by then is an earlier block of the same name."""
    was_lifted = work.lifted and work.lifted.time and work.lifted.time <= line.time
    return work.blocked.time == line.time or (_is_near(work.blocked.time, line) and not was_lifted)


def _is_secured(work: Work, place: str, state: State) -> bool:
    measures = ((measure.cause, measure.place) for measure in state.all(Measure))
    return bool(work.started or work.ended) or (work.cause.name, place) in measures
