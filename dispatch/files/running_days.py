"""The days of each train in a table of calls, where a row may leave them to the rows above."""

from dataclasses import dataclass, replace

from dispatch.files.account import Account
from dispatch.files.cells import CellError, read_date
from dispatch.files.days import (
    Dates,
    Days,
    on_days,
    period,
    read_dates,
    read_days,
    without,
    write_days,
)
from dispatch.files.headings import Column, is_ticked
from dispatch.files.notes import Notes
from dispatch.files.source import Source
from dispatch.files.tables import Row
from rulebook.timetable import EVERY_DAY


@dataclass(frozen=True, slots=True)
class Stated:
    days: Days | None = None
    dates: Dates = ()
    not_days: str = ""


class RunningDays:
    def __init__(
        self, source: Source, columns: list[Column], notes: Notes, account: Account
    ) -> None:
        self.source, self.notes, self.account = source, notes, account
        meanings = [column.meaning or "" for column in columns]
        self._ticked = [meaning for meaning in meanings if meaning.isdigit()]
        self._has_column = bool(self._ticked or {"days", "date", "first_date"} & set(meanings))
        # What the run has, and which of it its later rows have left out.
        self._own, self._once = Stated(), Stated()

    def stated_in(self, row: Row) -> Stated:
        days = read_days(row.text("days")) if row.text("days") else None
        if any(map(row.text, self._ticked)):
            own = (each for each in self._ticked if is_ticked(row.cells.get(each, ""), each))
            ticked = tuple(sorted({int(day) for each in own for day in each}))
            if days not in (None, ticked):
                one, other = write_days(days or ()), write_days(ticked)
                raise CellError(
                    f"Tåget kan gå {one}, eller {other} som kryssen säger",
                    f"The train could run {one}, or {other} as the ticks say",
                )
            days = ticked
        return Stated(days, _dates_in(row), row.text("not_days"))

    def begin(self, line: int, train: str, stated: Stated) -> None:
        """For the first row of a run."""
        once, above, self._own, self._once = self._once, self._own, stated, Stated()
        # Days alone after dates alone are another kind of train, as in a download.
        if once.dates and not stated.dates and (stated.days is None or above.days):
            self._own = replace(stated, dates=once.dates)
            self._once = Stated(dates=once.dates)
            sv, en = "Tåget har fått datumet ovanför", "The train is given the date above it"
            self.account.note(self.source, line, sv, en, train)
        if stated.days is not None or stated.dates:
            return
        if once.days not in (None, EVERY_DAY):
            raise lacks_days(train, write_days(once.days or ()))
        if not self._has_column:
            self._own = replace(stated, days=self.notes.days_of_next_train())
        elif self._ticked:
            raise CellError(
                f"Tåg {train} har ingen dag ikryssad", f"Train {train} has no day ticked"
            )
        elif not self._own.dates:
            sv, en = (
                "Tåg utan gångdagar är lästa som dagliga",
                "Trains with no days are read as daily",
            )
            self.account.note(self.source, line, sv, en, train)

    def go_on(self, train: str, stated: Stated) -> None:
        """For a later row of it."""
        own = self._own
        if (stated.days and not own.days and not own.dates) or (
            stated.not_days and not own.not_days
        ):
            raise CellError(
                f"Gångdagarna kan gälla hela tåg {train} eller bara härifrån. Skriv dem på tågets "
                "första rad.",
                f"The days could hold for all of train {train}, or only from here. Write them on "
                "its first row.",
            )
        is_headed = not self._has_column
        self._once = Stated(
            None if stated.days or is_headed else own.days, () if stated.dates else own.dates
        )
        # A night train's weekday changes with its date.
        days = stated.days or (None if stated.dates not in ((), own.dates) else own.days)
        self._own = Stated(days, stated.dates or own.dates, stated.not_days or own.not_days)

    def now(self) -> tuple[Days, Dates]:
        own = self._own
        return on_days(
            without(EVERY_DAY if own.days is None else own.days, own.not_days), own.dates
        )


def lacks_days(train: str, before: str) -> CellError:
    return CellError(
        f"Tåg {train} saknar gångdagar, så det kan gå dagligen eller {before} som tåget före. "
        f"Skriv dagl eller {before}.",
        f"Train {train} has no days, so it could run daily, or {before} like the train before. "
        f"Write dagl or {before}.",
    )


def _dates_in(row: Row) -> Dates:
    ends = [row.cells[each] for each in ("first_date", "last_date") if row.text(each)]
    if not ends:
        return read_dates(row.cells.get("date", ""))
    if len(ends) == 1 or row.text("date"):
        raise CellError(
            "Ange antingen Datum, eller både första och sista datum",
            "Give either a Date, or both the first and the last date",
        )
    return period(*map(read_date, ends))
