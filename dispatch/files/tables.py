"""Rows under a header, from a table as people save one."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from dispatch.files import archives
from dispatch.files.sheets import NO_VALUE, Cells, sheets
from dispatch.files.source import Source
from rulebook.identifiers import visible

MAX_ROWS = 200_000
HEADER_WITHIN = 30
DELIMITERS = ",;\t|"


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: dict[str, object]

    def text(self, column: str) -> str:
        return cell_text(self.cells.get(column, ""))


@dataclass(frozen=True, slots=True)
class Columns:
    """The headings that each column may have, and the columns without which it is no header."""

    headings: Mapping[str, Sequence[str]]
    required: Sequence[str]
    # Whether an unknown heading is an error: a misspelt flag must not go unread.
    is_closed: bool = False
    # Columns that never stop a file from being read, and alone make no row.
    lenient: Sequence[str] = ()

    def find(self, cells: Sequence[object]) -> list[tuple[str, int]]:
        known = {
            folded(word): key for key, words in self.headings.items() for word in (key, *words)
        }
        names = (known.get(folded(cell_text(cell))) for cell in cells)
        return [(name, index) for index, name in enumerate(names) if name]

    def is_header(self, cells: Sequence[object]) -> bool:
        return set(self.required) <= {name for name, _ in self.find(cells)}


def cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return visible(" ".join(str(cell).split()))


def folded(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())


def read_table(source: Source, columns: Columns) -> list[Row]:
    source.check_size()
    if archives.is_archive(source):
        return _from_workbook(source, columns)
    text = source.text()
    start = "\n".join(text.lstrip("\n").split("\n", HEADER_WITHIN * 10)[:-1] or [text])
    for delimiter in DELIMITERS:
        firsts = (
            next(csv.reader([line[:5000]], delimiter=delimiter), []) for line in start.split("\n")
        )
        if any(map(columns.is_header, firsts)):
            rows = _under_header(source, columns, _csv_cells(source, text, delimiter))
            if rows is not None:
                return rows
    raise _no_header(source, columns)


def _from_workbook(source: Source, columns: Columns) -> list[Row]:
    with archives.opened(source) as archive:
        read = ((name, _under_header(source, columns, c)) for name, c in sheets(source, archive))
        found = {name: rows for name, rows in read if rows is not None}
    if not found:
        raise _no_header(source, columns)
    filled = [name for name in found if found[name]]
    if len(filled) > 1:
        raise source.error(
            None,
            f"Flera blad har tabellen: {', '.join(filled)}. Samla den på ett.",
            f"Several sheets hold the table: {', '.join(filled)}. Put it on one.",
        )
    return found[filled[0]] if filled else []


def _csv_cells(source: Source, text: str, delimiter: str) -> Iterator[Cells]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        line = 1
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(line, f"Ogiltig CSV: {error}", f"Invalid CSV: {error}") from None


def _no_header(source: Source, columns: Columns) -> Exception:
    sv = ", ".join(columns.headings[name][0] for name in columns.required)
    return source.error(
        1,
        f"Hittar ingen rubrikrad med kolumnerna {sv}",
        f"No header row has the columns {', '.join(columns.required)}",
    )


def _agreed(cells: Sequence[object], indexes: list[int]) -> object:
    """What the columns of one meaning say, unless they contradict each other."""
    given = {cell_text(cell): cell for n in indexes for cell in cells[n : n + 1]}
    given.pop("", None)
    return NO_VALUE if len(given) > 1 else next(iter(given.values()), "")


def _under_header(source: Source, columns: Columns, lines: Iterator[Cells]) -> list[Row] | None:
    start = islice((row for row in lines if any(row[1])), HEADER_WITHIN * 10)
    line, header = next(((n, cells) for n, cells in start if columns.is_header(cells)), (0, ()))
    if not line:
        return None
    found = columns.find(header)
    for heading in map(cell_text, header) if columns.is_closed else ():
        if heading and not columns.find([heading]):
            raise source.error(line, f"Okänd kolumn: {heading}", f"Unknown column: {heading}")
    positions = {name: index for name, index in found if name not in columns.lenient}
    for name, index in found:
        if positions.get(name, index) != index:
            raise source.error(
                line, f"Två kolumner betyder {name}", f"Two columns both mean {name}"
            )
    lenient = {name: [n for other, n in found if other == name] for name in columns.lenient}
    rows: list[Row] = []
    for line, cells in lines:
        if not any(cells) and not any(map(cell_text, cells)):
            continue
        if not archives.is_archive(source) and any(map(cell_text, cells[len(header) :])):
            raise source.error(
                line, "Raden har fler fält än rubriken", "The row has more fields than the header"
            )
        row = Row(line, {name: cells[n] for name, n in positions.items() if n < len(cells)})
        if NO_VALUE in row.cells.values():
            raise source.error(
                line,
                "En cell har ett felvärde, eller en formel vars resultat inte är sparat",
                "A cell holds an error, or a formula whose result is not saved",
            )
        if list(cells) != list(header) and any(map(row.text, positions)):
            row.cells.update({name: _agreed(cells, own) for name, own in lenient.items() if own})
            rows.append(row)
        if len(rows) > MAX_ROWS:
            raise source.error(line, f"Fler än {MAX_ROWS} rader", f"More than {MAX_ROWS} rows")
    return rows
