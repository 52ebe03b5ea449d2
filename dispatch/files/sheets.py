"""The cells of a sheet, whatever it was saved as."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field

from dispatch.files.source import InputError, Source
from rulebook.identifiers import visible
from rulebook.text import Text

MAX_ROWS = 200_000
MAX_CELLS = 5_000_000
LAST_ROW = 2**20
LAST_COLUMN = 2000

Cells = tuple[int, Sequence[object]]


@dataclass(frozen=True, slots=True)
class Unreadable:
    cause: Text
    shown: str

    def __str__(self) -> str:
        return self.shown


NO_VALUE = Unreadable(
    Text(
        "En cell har ett felvärde, eller en formel vars resultat inte är sparat",
        "A cell holds an error, or a formula whose result is not saved",
    ),
    "#",
)
_STRUCK = Text(
    "En cell är överstruken, så den kan gälla eller vara slopad. Ta bort den eller strecket.",
    "A cell is struck through, so it may hold or be gone. Remove it, or the stroke.",
)


def struck(value: object) -> object:
    return Unreadable(_STRUCK, text) if (text := cell_text(value)) else ""


def cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return visible(" ".join(str(cell).split())) if cell != "" else ""


def as_shown(number: float, number_format: str) -> object:
    """The zeros of 0705, 00.30 and train 011 are in the format alone."""
    if re.fullmatch(r"00+|00\.00", number_format):
        text = f"{number:0{len(number_format)}.{2 * ('.' in number_format)}f}"
        return text if float(text) == number else number
    return number


def letter_of(column: int) -> str:
    return (letter_of(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(slots=True)
class Sheet:
    source: Source
    # Empty for a text file.
    name: str = ""
    is_hidden: bool = False
    rows: list[Cells] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    filtered_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # The first and last line, and the first and last column, of each merged cell.
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)

    def unmerged(self, *, across: bool) -> list[Cells]:
        """With a merged cell's value in each of its rows, and if asked in each of its columns."""
        rows, lines, filled = list(self.rows), [line for line, _ in self.rows], 0
        width = max((len(cells) for _, cells in rows), default=0)
        for top, bottom, left, right in self.merged:
            first, end = bisect_left(lines, top), min(right + 1, width) if across else left + 1
            if lines[first : first + 1] != [top] or left >= len(rows[first][1]):
                continue
            value = rows[first][1][left]
            for index in range(first, bisect_right(lines, bottom)):
                line, cells = rows[index]
                start = [*cells[:left], *[""] * (left - len(cells))]
                rows[index] = line, [*start, *[value] * (end - left), *cells[end:]]
                if (filled := filled + len(rows[index][1])) > 4 * MAX_CELLS:
                    raise _too_many_cells(self.source, line)
        return rows


def _too_many_cells(source: Source, line: int) -> InputError:
    return source.error(line, f"Fler än {MAX_CELLS} celler", f"More than {MAX_CELLS} cells")


class Book:
    """Takes a file's sheets and rows, as long as they are within the limits."""

    def __init__(self, source: Source) -> None:
        self.source, self.sheets, self._rows, self._cells = source, list[Sheet](), 0, 0
        self.has_comments = False

    def begin(self, name: str = "", *, is_hidden: bool = False) -> Sheet:
        self.sheets.append(Sheet(self.source, name, is_hidden))
        return self.sheets[-1]

    def add(self, line: int, cells: Sequence[object]) -> None:
        source, end = self.source, len(cells)
        self._cells += end
        while end and not cell_text(cells[end - 1]):
            end -= 1
        if end:
            self._rows += 1
            self.sheets[-1].rows.append((line, cells[:end]))
        # The header is a row too.
        if self._rows > MAX_ROWS + 1:
            raise source.error(line, f"Fler än {MAX_ROWS} rader", f"More than {MAX_ROWS} rows")
        if self._cells > MAX_CELLS:
            raise _too_many_cells(source, line)
        if end > LAST_COLUMN:
            raise source.error(
                line, f"Fler än {LAST_COLUMN} kolumner", f"More than {LAST_COLUMN} columns"
            )
