"""A timetable as it is printed: places down and trains across, or the other way round."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from dispatch.files.account import Account, short
from dispatch.files.cells import CellError, is_clearly_a_time, is_ditto, is_time
from dispatch.files.days import (
    Dates,
    Days,
    days_in,
    days_in_words,
    on_days,
    read_dates,
    read_days,
    without,
    write_days,
)
from dispatch.files.drafts import Draft
from dispatch.files.headings import (
    event_in,
    meaning_of,
)
from dispatch.files.listing import train_in
from dispatch.files.matrix_rows import DAY_ROWS, NUMBER, Kinds, Strip, place_column
from dispatch.files.matrix_times import Stop, in_running_order, place_name, readable, times_in
from dispatch.files.notes import Notes
from dispatch.files.reading import Reading
from dispatch.files.running_days import lacks_days
from dispatch.files.sheets import Sheet, cell_text, letter_of
from dispatch.files.source import InputError
from dispatch.files.tables import HEADER_WITHIN, Row, seen_rows, words_of
from dispatch.files.tracks import TrackColumn
from rulebook.timetable import EVERY_DAY, Call, minute_after

_NOT_TRAINS = re.compile(r"(?i)km\b|kilometer|avstånd|distance|zon|min\b|buss?\b|anm|\d+ ?km")


@dataclass(slots=True)
class Block:
    """One row of train numbers, and what belongs to it."""

    numbers: Strip
    about: dict[str, Strip] = field(default_factory=dict)
    # Each with the name of its place, and with None for a row of tracks.
    body: list[tuple[str | None, Strip]] = field(default_factory=list)
    days: Days | None = None


def matrix_in(sheet: Sheet, reading: Reading) -> "Matrix | None":
    rows = seen_rows(sheet, Account(), across=True)
    strips = [Strip(cells, [line]) for line, cells in rows]
    for start, strip in enumerate(strips[:HEADER_WITHIN]):
        places = {place_name(cell_text(cell)) for cell in strip.cells}
        if sum(map(reading.names.knows, places)) > 1 and not any(map(is_time, strip.cells)):
            turned = Matrix(sheet, reading, _turned(strips[start:]), strips[:start])
            if turned.is_one():
                return turned
            break
    matrix = Matrix(sheet, reading, strips)
    return matrix if matrix.is_one() else None


def _turned(strips: list[Strip]) -> list[Strip]:
    lines, width = [strip.line() for strip in strips], max(len(strip.cells) for strip in strips)
    return [Strip([strip.cell(index) for strip in strips], lines) for index in range(width)]


class Matrix:
    def __init__(
        self, sheet: Sheet, reading: Reading, strips: list[Strip], titles: list[Strip] | None = None
    ) -> None:
        self.sheet, self.reading, self.source = sheet, reading, sheet.source
        self.is_turned, self.titles = titles is not None, titles or []
        self.strips, self.account = strips, reading.account
        found = place_column(strips, reading)
        self.has_places, self.at = found is not None, found or 0
        self.kinds = Kinds(reading, self.at)
        self.notes, self.tracks = Notes(sheet, reading.account), TrackColumn(reading.layout)

    def is_one(self) -> bool:
        for strip in self.strips[:HEADER_WITHIN] if self.has_places else ():
            if self.kinds.is_numbers(strip):
                return True
            if any(map(is_clearly_a_time, strip.cells)) and len(set(strip.cells)) > 2:
                break
        return False

    def read(self) -> list[Draft]:
        seen_rows(self.sheet, self.account)
        for line, cells in (row for row in self.sheet.rows if row[0] in self.sheet.hidden_rows):
            if {meaning_of(cell_text(cell)) for cell in cells} & {"train", *DAY_ROWS}:
                raise self.source.error(
                    line,
                    "Raden är dold, så den kan gälla för tågen eller inte. Visa eller ta bort den.",
                    "The row is hidden, so it may hold for the trains or not. Show or remove it.",
                )
        for strip in self.titles:
            self.notes.read(strip.line(), words_of(strip.cells))
        self.reading.names.learn(place_name(strip.text(self.at)) for strip in self.strips)
        drafts = [draft for block in self._blocks() for draft in self._trains(block)]
        self.notes.end()
        for warning in self.tracks.warnings(self.source):
            self.account.add(warning)
        return drafts

    def _blocks(self) -> list[Block]:
        blocks: list[Block] = []
        ahead: dict[str, Strip] = {}
        strips = [(self.kinds.kind(strip), strip) for strip in self.strips if any(strip.cells)]
        for index, (kind, strip) in enumerate(strips):
            block = blocks[-1] if blocks else None
            if kind == "numbers" and block and self._goes_on_with_times(block, strip):
                self._add_to_body(block, "times", strip)
            elif kind == "numbers":
                blocks.append(self._begin(blocks, strip, ahead))
                ahead = {}
            elif kind in (*DAY_ROWS, "events"):
                following = [each for each, _ in strips[index + 1 : index + 4]]
                later = next((each for each in following if each not in DAY_ROWS), "")
                is_between = block and block.body and later == "numbers"
                if block and is_between and kind not in block.about:
                    raise self._above_or_below(strip)
                self._keep(block.about if block and not is_between else ahead, kind, strip)
            elif kind in ("times", "track") and block:
                self._add_to_body(block, kind, strip)
            elif kind == "unclear":
                raise self._unclear(strip)
            else:
                self.notes.read(strip.line(), words_of(strip.cells))
        return blocks

    def _goes_on_with_times(self, block: Block, strip: Strip) -> bool:
        """0712 under 0710 is a departure, and no train."""
        above = self.kinds.values(block.body[-1][1]) if block.body else []
        is_plain = bool(above) and not any(map(is_clearly_a_time, above))
        return (
            is_plain and not self.kinds.label(strip) and all(map(is_time, self.kinds.values(strip)))
        )

    def _above_or_below(self, strip: Strip) -> InputError:
        return self.source.error(
            strip.line(),
            "Raden kan gälla tågen ovanför eller nedanför. Lägg den närmast under tågnumren.",
            "The row could hold for the trains above it or below it. Put it just under their "
            "numbers.",
        )

    def _begin(self, blocks: list[Block], strip: Strip, ahead: dict[str, Strip]) -> Block:
        if not blocks or blocks[-1].body:
            return Block(strip, ahead)
        # Of two rows of numbers, one is a title or the locomotives.
        other = blocks.pop()
        ranked = sorted((other.numbers, strip), key=self._rank)
        if self._rank(ranked[0]) == self._rank(ranked[1]):
            raise self.source.error(
                strip.line(),
                f"Tågnumren kan stå här eller på rad {other.numbers.line()}. Skriv Tåg "
                "framför dem.",
                f"The train numbers could be here or on line {other.numbers.line()}. Write Train "
                "before them.",
            )
        self.notes.read(ranked[0].line(), words_of(ranked[0].cells))
        return Block(ranked[1], other.about | ahead)

    def _rank(self, strip: Strip) -> tuple[bool, int]:
        is_labelled = meaning_of(self.kinds.label(strip)) == "train"
        return is_labelled, sum(text.isdecimal() for text in self.kinds.values(strip))

    def _keep(self, about: dict[str, Strip], kind: str, strip: Strip) -> None:
        if kind in about and self.kinds.values(about[kind]) != self.kinds.values(strip):
            raise self.source.error(
                strip.line(),
                f"Både den här raden och rad {about[kind].line()} kan gälla för tågen",
                f"Both this row and line {about[kind].line()} could hold for the trains",
            )
        about[kind] = strip

    def _add_to_body(self, block: Block, kind: str, strip: Strip) -> None:
        if not block.body and not block.about.keys() & {"days", "date"}:
            block.days = self.notes.days_of_next_train()
        text = strip.text(self.at)
        name = text if self.reading.names.knows(text) else place_name(text)
        if not self.reading.names.knows(text) and (event_in(text) or is_ditto(text)):
            name = ""
        above = next((each for each, _ in reversed(block.body) if each), None)
        if not (name and kind == "times") and above is None:
            raise self.source.error(
                strip.line(), "Raden hör inte till någon plats", "The row belongs to no place"
            )
        block.body.append((name or above if kind == "times" else None, strip))

    def _unclear(self, strip: Strip) -> InputError:
        text = short(words_of(strip.cells))
        return self.source.error(
            strip.line(),
            f"”{text}” kan vara gångdagar eller anmärkningar. Skriv Dagar framför gångdagar och "
            "bara gångdagar på den raden, eller ta bort den.",
            f"“{text}” could be running days or remarks. Write Days before running days, with "
            "nothing else on that row, or remove it.",
        )

    def _columns(self, block: Block) -> Iterator[tuple[list[int], int | None]]:
        """Each train's columns of times, and its column of tracks."""
        events, groups = block.about.get("events"), list[list[int]]()
        tracks: dict[int, int] = {}
        width = max(len(strip.cells) for strip in (block.numbers, *(s for _, s in block.body)))
        for index in (index for index in range(width) if index != self.at):
            heading, under = block.numbers.text(index), events.text(index) if events else ""
            group = groups[-1] if groups and groups[-1][-1] == index - 1 else None
            is_shared = group and heading in ("", block.numbers.text(group[0]))
            if group and "track" in (meaning_of(heading), meaning_of(under)):
                tracks[group[0]] = index
            elif group and is_shared and len(group) == 1 and self._is_second(block, index):
                group.append(index)
            elif self._is_a_train(block, index):
                groups.append([index])
        return ((group, tracks.get(group[0])) for group in groups)

    def _is_second(self, block: Block, index: int) -> bool:
        events = block.about.get("events")
        pair = {event_in(events.text(n)) for n in (index - 1, index)} if events else set()
        return pair == {"arrival", "departure"}

    def _is_a_train(self, block: Block, index: int) -> bool:
        heading, line = block.numbers.text(index), block.numbers.line(index)
        cells = [strip.cell(index) for name, strip in block.body if name and strip.text(index)]
        name = heading or letter_of(index)
        if not cells and not heading:
            return False
        self._check_is_no_second_table(block, index)
        if all(event_in(cell_text(cell)) for cell in cells) and cells:
            return False
        if index in self.sheet.hidden_columns and not self.is_turned:
            self.account.leave_out(self.source, line, "dold kolumn", "hidden column", name)
            return False
        has_times = any(is_clearly_a_time(c) and not isinstance(c, float) for c in cells)
        if has_times and not heading:
            raise self.source.error(
                line,
                f"Tiderna i {'raden' if self.is_turned else f'kolumn {name}'} saknar tågnummer",
                f"The times in {'the row' if self.is_turned else f'column {name}'} have no train "
                "number",
            )
        is_other = meaning_of(heading) or _NOT_TRAINS.match(heading)
        if heading and cells and not is_other and (has_times or NUMBER.fullmatch(heading)):
            return True
        sv, en = ("rad", "row") if self.is_turned else ("kolumn", "column")
        self.account.leave_out(self.source, line, sv, en, words_of([heading, *cells[:1]]))
        return False

    def _check_is_no_second_table(self, block: Block, index: int) -> None:
        find, line = self.reading.names.find, block.numbers.line(index)
        pairs = [(name, strip.text(index)) for name, strip in block.body if name]
        others = [
            text
            for name, text in pairs
            if text and self.reading.names.knows(text) and find(text) != find(name)
        ]
        if len(others) > 1 or (self.is_turned and days_in_words(block.numbers.text(index))):
            text = others[0] if others else block.numbers.text(index)
            raise self.source.error(
                line,
                f"Vid ”{text}” kan en ny tabell börja, eller den första fortsätta. Lägg varje "
                "tabell på ett eget blad.",
                f"At “{text}” a new table could begin, or the first go on. Put each table on a "
                "sheet of its own.",
            )

    def _trains(self, block: Block) -> Iterator[Draft]:
        columns = list(self._columns(block))
        for position, (indexes, tracks) in enumerate(columns):
            index = indexes[0]
            earlier = [each[0][0] for each in columns[:position]]
            try:
                line = block.numbers.line(index)
                train = train_in(cell_text(readable(block.numbers.cell(index))))
                line = next((s.line(index) for k, s in block.about.items() if k in DAY_ROWS), line)
                days, dates = self._days(block, train, index, earlier)
            except CellError as error:
                raise self.source.error(line, *error.cause) from None
            draft = Draft(self.source, train, days, dates, has_loose_ends=True)
            self._fill(draft, block, indexes, tracks)
            if draft.calls:
                yield draft

    def _days(self, block: Block, train: str, index: int, earlier: list[int]) -> tuple[Days, Dates]:
        def own_and_left(kind: str) -> tuple[object, object]:
            strip = block.about.get(kind, Strip((), [0]))
            cells = (strip.cell(n) for n in reversed(earlier))
            left = next((c for c in cells if cell_text(c) and not is_ditto(cell_text(c))), "")
            return readable(left if is_ditto(strip.text(index)) else strip.cell(index)), left

        (days, days_before), (dates, dates_before) = own_and_left("days"), own_and_left("date")
        text, before = cell_text(days), days_in(cell_text(days_before))
        if not cell_text(dates) and dates_before and (not text or before):
            dates, line = dates_before, block.about["date"].line(index)
            sv, en = "Tåget har fått datumet före", "The train is given the date before it"
            self.account.note(self.source, line, sv, en, train)
        elif not text and not cell_text(dates) and before not in (None, EVERY_DAY):
            raise lacks_days(train, write_days(before or ()))
        usual = without(block.days or read_days(text), cell_text(own_and_left("not_days")[0]))
        return on_days(usual, read_dates(dates))

    def _fill(self, draft: Draft, block: Block, indexes: list[int], tracks: int | None) -> None:
        stops: list[Stop] = []
        for name, strip in block.body:
            line, cells = strip.line(indexes[0]), [strip.cell(index) for index in indexes]
            if name is None:
                stops[-1].track = next((cell for cell in cells if cell_text(cell)), "")
                continue
            if not stops or stops[-1].name != name:
                stops.append(Stop(name, line))
            stop = stops[-1]
            stop.track = strip.cell(tracks) if tracks and strip.text(tracks) else stop.track
            stop.is_marked = stop.is_marked or any(map(cell_text, cells))
            try:
                stop.times += [minute for cell in cells for minute in times_in(cell)]
                if len(stop.times) > 2:
                    raise CellError(f"{name} har tre tider", f"{name} has three times")
            except CellError as error:
                sv, en = error.cause
                train = draft.train
                raise self.source.error(
                    line, f"Tåg {train}: {sv}", f"Train {train}: {en}"
                ) from None
        last = None
        for stop in in_running_order([s for s in stops if s.is_marked]):
            if not stop.times and not self.reading.names.find(stop.name):
                self.account.leave_out(self.source, stop.line, *_NO_TIME, stop.name)
                continue
            place = self.reading.names.at(self.source, stop.line, stop.name)
            minutes = [last := minute_after(minute, last) for minute in stop.times]
            track = self.tracks.read(Row(stop.line, {"track": stop.track}), place)
            arrival, departure = (minutes[0], minutes[-1]) if minutes else (None, None)
            draft.add(
                stop.line, Call(place=place, arrival=arrival, departure=departure, track=track)
            )


_NO_TIME = "plats utan tid", "place with no time"
