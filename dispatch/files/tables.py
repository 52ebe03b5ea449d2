"""Rows under a header, from a table as people save one."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from dispatch.files.source import Source

MAX_ROWS = 200_000
HEADER_WITHIN = 30
DELIMITERS = ",;\t|"

Cells = tuple[int, Sequence[object]]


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
    text = unicodedata.normalize("NFC", str(cell)).replace("\u200b", "")
    return " ".join(text.split())


def folded(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())


def read_table(source: Source, columns: Columns) -> list[Row]:
    source.check_size()
    text = source.text()
    start = "\n".join(text.lstrip("\n").split("\n", HEADER_WITHIN * 10)[:-1] or [text])
    for delimiter in DELIMITERS:
        firsts = (
            next(csv.reader([line[:5000]], delimiter=delimiter), []) for line in start.split("\n")
        )
        if any(map(columns.is_header, firsts)):
            return _under_header(source, columns, _csv_cells(source, text, delimiter))
    raise _no_header(source, columns)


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


def _under_header(source: Source, columns: Columns, lines: Iterator[Cells]) -> list[Row]:
    line, header = next(((n, cells) for n, cells in lines if columns.is_header(cells)), (0, ()))
    if not line:
        raise _no_header(source, columns)
    found = columns.find(header)
    positions = dict(found)
    for name, index in found:
        if positions[name] != index:
            raise source.error(
                line, f"Två kolumner betyder {name}", f"Two columns both mean {name}"
            )
    rows: list[Row] = []
    for line, cells in lines:
        if not any(cells) and not any(map(cell_text, cells)):
            continue
        if any(map(cell_text, cells[len(header) :])):
            raise source.error(
                line, "Raden har fler fält än rubriken", "The row has more fields than the header"
            )
        row = Row(line, {name: cells[n] for name, n in positions.items() if n < len(cells)})
        if list(cells) != list(header) and any(map(row.text, positions)):
            rows.append(row)
        if len(rows) > MAX_ROWS:
            raise source.error(line, f"Fler än {MAX_ROWS} rader", f"More than {MAX_ROWS} rows")
    return rows
