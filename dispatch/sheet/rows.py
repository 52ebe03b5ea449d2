"""The sheet's rows, with what has been written. The desk adds its steps to them."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, field, fields
from datetime import UTC, date, datetime, timedelta
from operator import attrgetter

from django.utils.translation import gettext as _

from dispatch.desk.steps import Menu, Step
from journal.templatetags.book import say
from rulebook import State
from rulebook.chapters.blocks.sites import label
from rulebook.profile import PROFILES
from rulebook.records import Exchange, Visit
from rulebook.runs import LONGEST_STOP
from rulebook.text import Text, capital, clock, dated_clock
from rulebook.views.calls import Call, Side
from rulebook.views.ledger import WORK_STEPS, Ledger, Mark, Work


@dataclass(slots=True)
class Cell:
    # The entry of a step that is done, and its time.
    entry: int | None = None
    time: str = ""
    is_waiting: bool = False
    # doubted, deviation or disputed
    flag: str = ""
    # Who signed it, and with whom it was spoken.
    signed: str = ""
    # Times that have been corrected, recalled or withdrawn.
    struck: list[str] = field(default_factory=list)
    # It was written down by the other end, and is not yet countersigned.
    is_oral: bool = False
    step: Step | None = None
    note: str = ""


@dataclass(slots=True)
class Half:
    side: Side
    far: str
    cells: list[Cell]
    planned: str = ""
    # Minutes, with their sign.
    late: str = ""

    @property
    def is_blank(self) -> bool:
        return not (self.side.passing or any(cell.step or cell.note for cell in self.cells))

    @property
    def looks(self) -> Hashable:
        """Two that are equal in this are drawn alike. The side is not drawn."""
        cells = () if self.is_blank else tuple(map(_cell_looks, self.cells))
        return _of_half(self), cells


def _fields_of(kind: type, *left_out: str) -> Callable[[object], Hashable]:
    return attrgetter(*(each.name for each in fields(kind) if each.name not in left_out))


_of_half, _of_cell = _fields_of(Half, "side", "cells"), _fields_of(Cell, "struck", "step")
_of_step = _fields_of(Step, "command")


def _cell_looks(cell: Cell) -> Hashable:
    step = cell.step and (_of_step(cell.step), cell.step.hotkey, cell.step.is_pressing)
    return _of_cell(cell), tuple(cell.struck), step


@dataclass(slots=True, eq=False)
class TrainRow:
    call: Call
    key: str
    arrival: Half | None
    departure: Half | None
    track: str = ""
    is_track_planned: bool = False
    remarks: list[str] = field(default_factory=list)
    # The name of its place, on a sheet that has several.
    place: str = ""
    # done, out, due or quiet
    tone: str = "done"
    # A step that has no column of its own.
    step: Step | None = None
    more: Menu | None = None

    @property
    def train(self) -> str:
        return self.call.train

    @property
    def halves(self) -> list[Half]:
        return [half for half in (self.arrival, self.departure) if half]


@dataclass(slots=True, eq=False)
class WorkRow:
    key: str
    title: str
    began: datetime | None
    # Started, ended and lifted. A row with none is a remark across the sheet.
    cells: list[Cell] = field(default_factory=list)
    details: list[str] = field(default_factory=list)
    # work, done, alarm or remark
    tone: str = "work"
    step: Step | None = None
    more: Menu | None = None


class Sheet:
    """Times on other days than `day` are given with their date."""

    def __init__(self, state: State, ledger: Ledger, day: date) -> None:
        self.state, self.layout, self.ledger, self.day = state, state.layout, ledger, day
        exchanges = state.all(Exchange)
        self.unsigned = {x.entry for x in exchanges}
        self.waiting = {x.entry for x in exchanges if not x.countersign}

    def time(self, moment: datetime | None) -> str:
        return dated_clock(moment, self.layout.zone, self.day) if moment else ""

    def cell(self, mark: Mark | None, struck: Collection[Mark] = ()) -> Cell:
        gone = [self.time(each.time) or "…" for each in struck]
        if mark is None:
            return Cell(struck=gone)
        return Cell(
            mark.entry,
            self.time(mark.time),
            mark.entry in self.waiting,
            mark.flag,
            f"{mark.signature}/{mark.oral}" if mark.oral else mark.signature,
            [*gone, self.time(mark.was)] if mark.was else gone,
            bool(mark.oral) and mark.entry in self.unsigned,
        )

    def train_row(self, call: Call) -> TrainRow:
        row = TrainRow(
            call,
            f"{call.train}|{call.place}",
            self._half(call.arrival, call.place, is_arriving=True) if call.arrival else None,
            self._half(call.departure, call.place, is_arriving=False) if call.departure else None,
            remarks=self._remarks(call),
        )
        row.track, row.is_track_planned = self._track(call)
        return row

    def _half(self, side: Side, place: str, *, is_arriving: bool) -> Half:
        passing, leg = side.passing, side.leg
        struck = passing.struck if passing else ()
        cells = [
            self.cell(getattr(passing, name), [mark for of, mark in struck if of == name])
            if passing
            else Cell()
            for name in side.step_names(place)
        ]
        turnback = passing.turnback if passing else leg and (leg.outward or leg).turnback
        if side.is_return or not is_arriving:
            far = turnback or side.target
        else:
            far = passing.origins[0] if passing and side.is_over else side.origin
        half = Half(side, self.layout.name_of(far), cells)
        if side.run and leg and not side.is_over:
            half.planned = clock(leg.arrival if is_arriving else leg.departure, self.layout.zone)
            happened = side.marks(place)[2 if is_arriving else 1]
            if happened and happened.time:
                off = happened.time - (leg.arrival if is_arriving else leg.departure)
                late = int(off / timedelta(minutes=1))
            else:
                late = side.run.minutes_late(side.index, arriving=is_arriving)
            half.late = f"{late:+}".replace("-", "−") if late else ""
        return half

    def _track(self, call: Call) -> tuple[str, bool]:
        arrival = call.arrival and call.arrival.passing
        is_here = not (call.is_over and call.departure) and call.began
        visit = self.state.get(Visit, call.place, call.train) if is_here else None
        if visit and visit.track and not call.is_over:
            return visit.track, False
        if arrival and arrival.track:
            return arrival.track, False
        run = next((side.run for side in call.sides if side.run), None)
        stop = run.plan.stop_at(call.place) if run else None
        return (stop.track or "", True) if stop and not call.is_over else ("", False)

    def _remarks(self, call: Call) -> list[str]:
        found = []
        for passing in (side.passing for side in call.sides if side.passing and not side.is_return):
            if passing.after:
                found.append(_("då-klart efter %s") % passing.after)
            if passing.turnback:
                found.append(_("åter som %s") % passing.return_train)
        began = call.began
        orders = [
            delivery.order
            for delivery in self.ledger.deliveries.get(call.train, ())
            if delivery.place == call.place and began and abs(delivery.time - began) < LONGEST_STOP
        ]
        if orders:
            found.append(_("order %s") % ", ".join(dict.fromkeys(orders)))
        return found

    def work_row(self, work: Work) -> WorkRow:
        cause = work.cause
        sites = cause.sites or cause.lifted
        tracks: dict[tuple[str, ...], list[str]] = {}
        for site in sites:
            tracks.setdefault(site.ends, []).extend(filter(None, [site.track]))
        where = [
            f"{self.layout.span(ends)} {_('spår %s') % ', '.join(own) if own else ''}".strip()
            for ends, own in tracks.items()
        ]
        # The railway may have had other rules then.
        is_known = cause.kind in PROFILES[self.layout.rules].kinds
        name = label(self.state, cause) if is_known else Text(cause.name, cause.name)
        cells = [
            self.cell(getattr(work, step), [mark for of, mark in work.struck if of == step])
            for step in WORK_STEPS
        ]
        row = WorkRow(
            f"cause|{cause.name}" if not work.lifted else f"work|{cause.entry}",
            f"{capital(say(name))}, {'; '.join(where)}",
            work.blocked.time or datetime.min.replace(tzinfo=UTC),
            cells[1:],
            tone="done" if work.lifted else "work",
        )
        if cells[0].time:
            row.details.append(_("avspärrat %s") % cells[0].time)
        if cells[0].is_waiting:
            row.details.append(_("okvitterat"))
        if cause.until and cause.is_open:
            row.details.append(_("till %s") % self.time(cause.until))
        if cause.supervisor:
            row.details.append(_("tillsyningsman %s") % cause.supervisor)
        return row
