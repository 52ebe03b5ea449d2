"""A timetable with a row for each call, or for each arrival and each departure."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from dispatch.files.cells import (
    CellError,
    is_clearly_a_time,
    is_ditto,
    is_no_time,
    is_time,
    read_date,
    read_time,
)
from dispatch.files.days import Dates, Days, days_in, period, read_dates, read_days, write_days
from dispatch.files.drafts import Draft, is_timed
from dispatch.files.headings import (
    Column,
    ColumnsError,
    columns_of,
    event_in,
    is_ticked,
    lacking,
    named_in,
)
from dispatch.files.notes import Notes
from dispatch.files.reading import Reading
from dispatch.files.runs import Given, Runs
from dispatch.files.sheets import NO_VALUE, Cells, Sheet, Unreadable, cell_text
from dispatch.files.tables import Row, seen_rows, words_of
from dispatch.files.tracks import TrackColumn
from rulebook.timetable import EVERY_DAY

_TIMES = ("arrival", "departure", "time")
_OF_DAYS = ("days", "not_days", "date", "first_date", "last_date", *map(str, EVERY_DAY))
_TRAIN_HEADING = re.compile(r"(?i)(?:tåg|train)(?: ?n[ro]\.?| ?nummer)?:? ?(\w{0,4}\d\w*)[,:]?(.*)")
_TRAIN_LABEL = re.compile(r"(?i)^(?:tåg|train) (?=\S)")


def train_in(text: str) -> str:
    if re.fullmatch(r"\d+[.,]0+|[\d.,]+[eE]\+\d+", text):
        raise CellError(
            f"Tågnumret {text[:40]} har sparats som decimaltal. Formatera kolumnen som text.",
            f"The train number {text[:40]} was saved as a decimal. Format the column as text.",
        )
    return _TRAIN_LABEL.sub("", _unguarded(text))


def _unguarded(text: str) -> str:
    """A download has an apostrophe before what a spreadsheet would take for a formula."""
    return re.sub(r"^'(?=[=+\-@＝＋－＠])", "", text)


def has_train_headings(sheet: Sheet) -> bool:
    return any(_TRAIN_HEADING.fullmatch(words_of(cells)) for _, cells in sheet.rows[:50])


def on_days(days: Days | None, dates: Dates) -> tuple[Days, Dates]:
    """Weekdays beside dates pick among them."""
    if not dates:
        return days or EVERY_DAY, ()
    kept = tuple(day for day in dates if days is None or day.weekday() in days)
    if not kept:
        named = write_days(days or ())
        raise CellError(
            f"Tåget kan gå {dates[0]} eller {named}, men det datumet är ingen sådan dag",
            f"The train could run on {dates[0]} or on {named}, but that date is no such day",
        )
    return EVERY_DAY, kept


@dataclass(slots=True)
class _Above:
    """What the rows above have said, for a row that leaves it out."""

    train: str = ""
    place: tuple[str, ...] = ()
    days: Days = EVERY_DAY
    dates: Dates = ()
    draft: Draft | None = None
    # The days are on the train's first row only.
    has_days_once: bool = False
    has_own_days: bool = False


class Listing:
    def __init__(self, sheet: Sheet, header_line: int | None, reading: Reading) -> None:
        self.sheet, self.reading, self.source = sheet, reading, sheet.source
        self.rows = seen_rows(sheet, reading.account)
        self.header = next((row for row in self.rows if row[0] == header_line), (0, ()))
        self.runs = Runs(self.source, reading.layout, reading.account)
        self.notes, self.tracks = Notes(sheet, reading.account), TrackColumn(reading.layout)
        self.above, self.cells_above = _Above(), dict[str, object]()
        self.blank_lines: set[int] = set()
        self.columns: list[Column] = []

    def read(self) -> list[Draft]:
        source, reading, (first, header) = self.source, self.reading, self.header
        body = [row for row in self.rows if row[0] > first and not self._is_header(row)]
        self.columns = columns_of(source, self.header, body, reading.columns, reading.account)
        if not self._indexes("train") and not has_train_headings(self.sheet):
            raise ColumnsError(source, first, lacking(["train"]), self.columns)
        for index in self._indexes("place")[:1]:
            reading.names.learn(cell_text(c[index]) for _, c in body if index < len(c))
        for line, cells in [*(row for row in self.rows if row[0] < first), *body]:
            try:
                if line < first:
                    self._read_note(line, words_of(cells))
                else:
                    self._check_width(cells, header)
                    self._read_row(line, cells)
            except CellError as error:
                raise source.error(line, *error.cause) from None
        self.notes.end()
        self._check_ends()
        for warning in self.tracks.warnings(source):
            reading.account.add(warning)
        return self.runs.drafts

    def _indexes(self, meaning: str) -> list[int]:
        return [column.index for column in self.columns if column.meaning == meaning]

    def _is_header(self, row: Cells) -> bool:
        """It may be repeated on each page, but not changed."""
        line, cells = row
        if any(isinstance(cell, str) and cell[:1].isdigit() for cell in cells):
            return False
        if [*map(cell_text, cells)] == [*map(cell_text, self.header[1])]:
            return True
        own, first = (named_in(each, self.reading.columns) for each in (cells, self.header[1]))
        if len(set(own)) > 2 and own != first:
            raise self.source.error(
                line,
                f"Rubrikraden skiljer sig från den på rad {self.header[0]}",
                f"The header differs from the one on line {self.header[0]}",
            )
        return len(set(own)) > 2

    def _check_width(self, cells: Sequence[object], header: Sequence[object]) -> None:
        """In a text file, a comma too many moves every cell after it."""
        beyond = cells[len(header) :] if header and not self.sheet.name else ()
        named = {column.index for column in self.columns if column.meaning is not None}
        if len(cells) - 1 not in named and any(map(is_time, beyond)):
            raise CellError(
                "Raden har fler fält än rubriken", "The row has more fields than the header"
            )

    def _read_note(self, line: int, text: str) -> None:
        found = _TRAIN_HEADING.fullmatch(text)
        rest = found[2].strip(" ()") if found else ""
        is_heading = found and (not rest or days_in(rest) or not self._indexes("train"))
        if not found or not is_heading:
            self.notes.read(line, text)
            return
        self.above = _Above(found[1])
        if days := days_in(rest):
            self.above.days, self.above.has_own_days = days, True
        elif rest:
            self.notes.read(line, rest)

    def _row(self, line: int, cells: Sequence[object]) -> tuple[Row, tuple[str, ...]]:
        """With what a ditto mark stands for, and the names of its place."""
        row, names = Row(line, {}), list[str]()
        for column in self.columns:
            meaning, index = column.meaning, column.index
            if not meaning or index >= len(cells) or not (text := cell_text(cells[index])):
                continue
            cell, key = cells[index], f"{meaning} {index}"
            if meaning not in _TIMES and is_ditto(text, in_words=meaning != "place"):
                if key not in self.cells_above:
                    raise CellError(
                        f"{text} har inget ovanför sig att upprepa",
                        f"{text} has nothing above it to repeat",
                    )
                cell = self.cells_above[key]
            elif meaning == "track" or len(cells) > index + 1 or index > 0:
                self.cells_above[key] = cell
            if meaning == "place":
                names.append(_unguarded(cell_text(cell)))
            # Two track columns count where they do not contradict each other.
            is_disputed = meaning == "track" and row.text("track") not in ("", cell_text(cell))
            row.cells[meaning] = NO_VALUE if is_disputed else cell
        return row, tuple(names)

    def _read_row(self, line: int, cells: Sequence[object]) -> None:
        before = dict(self.cells_above)
        row, names = self._row(line, cells)
        times = [row.cells[meaning] for meaning in _TIMES if meaning in row.cells]
        if not self._is_a_call(row, names, times):
            if self._is_a_trains_own_row(row, names, times):
                self.above = _Above(train_in(row.text("train")))
                self._read_days(row)
            else:
                self.cells_above = before
                self._read_note(line, words_of(cells))
            return
        for meaning, cell in row.cells.items():
            if isinstance(cell, Unreadable) and meaning != "track":
                raise CellError(*cell.cause)
        if not times:
            self.blank_lines.add(line)
        self._add(row, self._given(row, names))

    def _is_a_call(self, row: Row, names: tuple[str, ...], times: list[object]) -> bool:
        known = self.reading.names
        if any(is_time(cell) or isinstance(cell, Unreadable) for cell in times):
            return True
        train = row.text("train")
        if not names:
            return any(is_clearly_a_time(cell) and len(cell_text(cell)) < 10 for cell in times)
        is_numbered = train == self.above.train or any(sign.isdigit() for sign in train[:6])
        if self.reading.layout is None:
            return bool(train and is_numbered) or bool(times and all(map(is_no_time, times)))
        is_short = all(len(cell_text(cell)) < 10 for cell in times)
        return any(map(known.knows, names)) or bool(times and is_short and train and is_numbered)

    def _is_a_trains_own_row(self, row: Row, names: tuple[str, ...], times: list[object]) -> bool:
        is_number = re.fullmatch(r"(?i)(tåg |train )?\w{0,4} ?\d\w*", row.text("train"))
        return bool(is_number) and not names and not times

    def _given(self, row: Row, names: tuple[str, ...]) -> Given:
        arrival, departure, moment = (read_time(row.cells.get(each, "")) for each in _TIMES)
        event = event_in(row.text("event"))
        if row.text("event") and moment is not None and event is None:
            self.reading.account.note(
                self.source,
                row.line,
                "Tiden är läst som både ankomst och avgång",
                "The time is read as both arrival and departure",
                row.text("event"),
            )
        if moment is not None:
            arrival = None if event == "departure" else moment
            departure = None if event == "arrival" else moment
        draft = self.above.draft
        is_second_row = draft and draft.calls[-1].departure is None and arrival is None
        if not names and not is_second_row and not (draft and moment is not None and not event):
            raise CellError("Raden har en tid, men ingen plats", "The row has a time, but no place")
        self.above.place = names = names or self.above.place
        place = self.reading.names.at(self.source, row.line, *names)
        track = self.tracks.read(row, place) if self.reading.names.find(*names) else None
        is_loose = bool(self._indexes("time")) and event is None
        return Given(row.line, place, arrival, departure, track, is_loose)

    def _add(self, row: Row, given: Given) -> None:
        above = self.above
        train = train_in(row.text("train")) or above.train
        if not train:
            raise CellError("Raden saknar tågnummer", "The row has no train number")
        is_same = train == above.train
        goes_on = is_same and (above.draft is None or self.runs.goes_on(above.draft, given))
        if not goes_on:
            self.above = _Above(train, above.place)
        if not self._read_days(row) and not (goes_on and above.draft):
            self._take_days_from_above(row.line, above)
        elif goes_on and above.draft and not any(map(row.text, _OF_DAYS)):
            above.has_days_once = above.has_own_days
        elif goes_on and above.draft and not above.has_own_days:
            raise CellError(
                f"Gångdagarna kan gälla hela tåg {train} eller bara härifrån. Skriv dem på tågets "
                "första rad.",
                f"The days could hold for all of train {train}, or only from here. Write them on "
                "its first row.",
            )
        now = self.above
        now.has_own_days = now.has_own_days or any(map(row.text, _OF_DAYS))
        days, dates = on_days(now.days, now.dates)
        if given.moment and not dates and days != EVERY_DAY:
            days = EVERY_DAY
        now.draft = self.runs.add(train, days, dates, given)

    def _read_days(self, row: Row) -> bool:
        """Says whether the row has any."""
        if not any(map(row.text, _OF_DAYS)):
            return False
        above, cells = self.above, row.cells
        is_more_of_it = above.draft is not None
        weekdays = [day for day in EVERY_DAY if self._indexes(str(day))]
        if weekdays:
            above.days = tuple(day for day in weekdays if is_ticked(cells.get(str(day), ""), day))
        elif row.text("days") or not is_more_of_it or len(above.dates) == 1:
            above.days = read_days(row.text("days"))
        if row.text("not_days"):
            above.days = tuple(d for d in above.days if d not in read_days(row.text("not_days")))
        if not above.days:
            raise CellError("Tåget går inte någon dag", "The train runs on no day")
        if row.text("first_date") or row.text("last_date"):
            if not (row.text("first_date") and row.text("last_date")):
                raise CellError(
                    "Ange både första och sista datum", "Give both the first and the last date"
                )
            above.dates = tuple(period(*map(read_date, (cells["first_date"], cells["last_date"]))))
        elif row.text("date") or len(above.dates) == 1 or not is_more_of_it:
            above.dates = read_dates(cells.get("date", ""))
        if not is_more_of_it:
            above.has_own_days = True
        return True

    def _take_days_from_above(self, line: int, above: _Above) -> None:
        """For a train whose first row gives none."""
        now, account = self.above, self.reading.account
        if now.has_own_days:
            return
        if above.has_days_once and above.dates:
            self.above = replace(above, train=now.train, draft=None)
            sv, en = "Tåget har fått datumet ovanför", "The train is given the date above it"
            account.note(self.source, line, sv, en, now.train)
        elif above.has_days_once and above.days != EVERY_DAY:
            days = write_days(above.days)
            raise CellError(
                f"Tåg {now.train} saknar gångdagar, så det kan gå dagligen eller {days} som tåget "
                f"ovanför. Skriv dagl eller {days}.",
                f"Train {now.train} has no days, so it could run daily, or {days} like the train "
                f"above. Write dagl or {days}.",
            )
        elif not any(column.meaning in _OF_DAYS for column in self.columns):
            now.days = self.notes.days_of_next_train() or EVERY_DAY
        else:
            sv = "Tåg utan gångdagar är lästa som dagliga"
            account.note(self.source, line, sv, "Trains with no days are read as daily", now.train)

    def _check_ends(self) -> None:
        """A forgotten time at either end would shorten the run."""
        for draft in self.runs.drafts:
            for index in (0, -1):
                call = draft.calls[index]
                if not is_timed(call) and call.place and draft.lines[index] in self.blank_lines:
                    raise draft.error(
                        index,
                        f"Tåg {draft.train} saknar tid i {call.place}. Skriv tiden, eller – om "
                        "det inte går dit.",
                        f"Train {draft.train} has no time at {call.place}. Write the time, or – if "
                        "it does not go there.",
                    )
