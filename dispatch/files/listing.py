"""A timetable with a row for each call, or for each arrival and each departure."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from dispatch.files.account import short
from dispatch.files.cells import (
    CellError,
    is_clearly_a_time,
    is_ditto,
    is_no_time,
    is_time,
    read_time,
)
from dispatch.files.days import days_in, days_in_words
from dispatch.files.drafts import Draft, is_timed
from dispatch.files.headings import (
    Column,
    ColumnsError,
    columns_of,
    event_in,
    lacking,
    named_in,
)
from dispatch.files.notes import Notes
from dispatch.files.reading import Reading
from dispatch.files.running_days import RunningDays, Stated
from dispatch.files.runs import SHORT_STEP, Given, Runs
from dispatch.files.sheets import NO_VALUE, Cells, Sheet, Unreadable, cell_text
from dispatch.files.tables import Row, seen_rows, words_of
from dispatch.files.tracks import TrackColumn
from rulebook.timetable import DAY

_TIMES = ("arrival", "departure", "time")
_TRAIN_HEADING = re.compile(
    r"(?i)\w{0,12}(?:tåg|train)(?: ?n[ro]\.?| ?nummer)?:? ?(\w{0,4}\d\w*)[,:]?(.*)"
)
_NO_NUMBER = ("n/a", "nan", "null", "none")
_TRAIN_LABEL = re.compile(r"(?i)^(?:tåg|train) (?=\S)")


def train_in(text: str) -> str:
    if re.fullmatch(r"\d+[.,]0+|[\d.,]+[eE]\+\d+", text):
        raise CellError(
            f"Tågnumret {text[:40]} har sparats som decimaltal. Formatera kolumnen som text.",
            f"The train number {text[:40]} was saved as a decimal. Format the column as text.",
        )
    is_missing = (text.startswith("#") and not text[1:2].isdigit()) or text.casefold() in _NO_NUMBER
    if text and (
        is_missing or not any(map(str.isalnum, text)) or (text[0].isalpha() and days_in_words(text))
    ):
        raise CellError(
            f"”{text[:40]}” står där tågnumret ska stå. Ge det en egen kolumn, eller ta bort det.",
            f"“{text[:40]}” is where the train number should be. Give it a column, or remove it.",
        )
    return _TRAIN_LABEL.sub("", _unguarded(text))


def _unguarded(text: str) -> str:
    """A download has an apostrophe before what a spreadsheet would take for a formula."""
    return re.sub(r"^'(?=[=+\-@＝＋－＠])", "", text)


def has_train_headings(sheet: Sheet) -> bool:
    return any(_TRAIN_HEADING.fullmatch(words_of(cells)) for _, cells in sheet.rows[:50])


@dataclass(slots=True)
class _Above:
    """What the rows above have said, for a row that leaves it out."""

    train: str = ""
    place: tuple[str, ...] = ()
    draft: Draft | None = None
    # A row of the train's own, before its calls: its line, its text and its days.
    heading: tuple[int, str, Stated] | None = None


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
        self.last_line = 0

    def read(self) -> list[Draft]:
        source, reading, (first, header) = self.source, self.reading, self.header
        body = [row for row in self.rows if row[0] > first and not self._is_header(row)]
        self.columns = columns_of(source, self.header, body, reading.columns, reading.account)
        self.days = RunningDays(source, self.columns, self.notes, reading.account)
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
        self._check_heading_is_used()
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
        days = days_in(rest)
        self._head(found[1], line, text, Stated(days))
        if rest and not days:
            self.notes.read(line, rest)

    def _head(self, train: str, line: int, text: str, stated: Stated) -> None:
        self._check_heading_is_used()
        self.above = _Above(train, heading=(line, text, stated))

    def _check_heading_is_used(self) -> None:
        if self.above.heading is None:
            return
        (line, text, stated), train = self.above.heading, self.above.train
        if stated != Stated():
            raise self.source.error(
                line,
                f"”{short(text)}” kan vara en anmärkning eller gångdagar för tåg {train}. Skriv "
                "det på eller närmast över tågets första rad, eller ta bort det.",
                f"“{short(text)}” could be a remark, or the running days of train {train}. Write "
                "it on or just above the train's first row, or remove it.",
            )
        self.reading.account.leave_out(self.source, line, "text", "text", text)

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
                train, stated = train_in(row.text("train")), self.days.stated_in(row)
                self._head(train, line, words_of(cells), stated)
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
        if not row.text("train") and above.draft:
            self._check_is_the_same_train(above, given)
        stated, is_same = self.days.stated_in(row), train == above.train
        if is_same and above.draft and self.runs.goes_on(above.draft, given):
            self.days.go_on(train, stated)
        elif is_same and above.heading:
            self.days.begin(row.line, train, above.heading[2] if stated == Stated() else stated)
        else:
            self._check_heading_is_used()
            self.days.begin(row.line, train, stated)
        days, dates = self.days.now()
        self.above = _Above(train, above.place, self.runs.add(train, days, dates, given))
        self.last_line = row.line

    def _check_is_the_same_train(self, above: _Above, given: Given) -> None:
        """A row with no number, after an arrival, may belong to a train whose number is lost."""
        before = above.draft.latest if above.draft else None
        if before is None or (given.arrival, given.departure) == (None, None):
            return
        between = range(self.last_line + 1, given.line)
        leaves = given.departure if given.arrival is None else None
        is_late = isinstance(leaves, int) and (leaves - before.last) % DAY > SHORT_STEP
        has_ended = before.departure is None and (bool(between) or is_late)
        if has_ended or not self.sheet.hidden_rows.isdisjoint(between):
            raise CellError(
                f"Raden kan höra till tåg {above.train} eller till ett annat. Skriv tågets nummer.",
                f"The row could belong to train {above.train}, or to another. Write its number.",
            )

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
