"""Tables as people save them: the sheets that count, and the rows under a header."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from dispatch.files import archives
from dispatch.files.account import Account
from dispatch.files.delimited import read_delimited
from dispatch.files.foreign import refuse_archive
from dispatch.files.ods import read_ods
from dispatch.files.sheets import MAX_ROWS as MAX_ROWS
from dispatch.files.sheets import Book, Cells, Sheet, Unreadable
from dispatch.files.sheets import cell_text as cell_text
from dispatch.files.source import Source
from rulebook.text import listed

HEADER_WITHIN = 300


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


def folded(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())


def words_of(cells: Sequence[object]) -> str:
    return " ".join(dict.fromkeys(filter(None, map(cell_text, cells))))


def read_sheets(
    source: Source, account: Account, is_header: Callable[[Sequence[object]], bool]
) -> list[Sheet]:
    """Those that can be seen and are not empty. `is_header` tells a text file's delimiter."""
    source.check_size()
    book = Book(source)
    # The spreadsheet libraries are slow to import, and most commands never need them.
    if archives.is_old_workbook(source):
        from dispatch.files.xls import read_xls

        read_xls(book)
    elif archives.is_archive(source):
        from dispatch.files.xlsx import read_xlsx

        with archives.opened(source) as archive:
            if "xl/workbook.xml" in archive.namelist():
                read_xlsx(book, archive)
            elif "content.xml" in archive.namelist():
                with archive.open("content.xml") as content:
                    read_ods(book, content)
            else:
                refuse_archive(source, archive)
    else:
        read_delimited(book, is_header)
    if book.has_comments:
        account.leave_out(source, None, "kommentarer till celler", "comments on cells")
    for sheet in book.sheets:
        if sheet.is_hidden:
            account.leave_out(source, None, "dolt blad", "hidden sheet", sheet.name)
    seen = [sheet for sheet in book.sheets if sheet.rows]
    if len(seen) == 1:
        return seen
    return [replace(s, source=Source(f"{source.name} [{s.name}]", b"")) for s in seen]


def seen_rows(sheet: Sheet, account: Account, *, across: bool = False) -> list[Cells]:
    rows = sheet.unmerged(across=across)
    for line, _ in rows if sheet.hidden_rows or sheet.filtered_rows else ():
        if line in sheet.hidden_rows:
            account.leave_out(sheet.source, line, "dold rad", "hidden row")
        elif line in sheet.filtered_rows:
            account.note(
                sheet.source,
                line,
                "Raden döljs av ett filter, men är inläst",
                "The row is hidden by a filter, but is read",
            )
    return [row for row in rows if row[0] not in sheet.hidden_rows]


def check_readable(source: Source, line: int, cells: Sequence[object]) -> None:
    for cell in cells:
        if isinstance(cell, Unreadable):
            raise source.error(line, *cell.cause)


def read_table(source: Source, columns: Columns, account: Account | None = None) -> list[Row]:
    """From the one sheet that has the header. An unknown heading is an error."""
    account, found = account or Account(), list[Sheet]()
    sheets = read_sheets(source, account, columns.is_header)
    for sheet in sheets:
        if any(columns.is_header(cells) for _, cells in sheet.rows[:HEADER_WITHIN]):
            found.append(sheet)
        else:
            account.leave_out(source, None, "blad utan tabell", "sheet with no table", sheet.name)
    if len(found) > 1:
        names = ", ".join(sheet.name for sheet in found)
        raise source.error(
            None,
            f"Flera blad har tabellen: {names}. Samla den på ett.",
            f"Several sheets hold the table: {names}. Put it on one.",
        )
    if not found:
        raise _no_header(source, columns, sheets)
    return _under_header(source, columns, seen_rows(found[0], account), account)


def _no_header(source: Source, columns: Columns, sheets: list[Sheet]) -> Exception:
    starts = (row for sheet in sheets for row in sheet.rows[:HEADER_WITHIN])
    line, cells = max(starts, key=lambda row: len(columns.find(row[1])), default=(1, ()))
    missing = [name for name in columns.required if name not in dict(columns.find(cells))]
    sv = listed(columns.headings[name][0] for name in missing)
    return source.error(
        line, f"Rubrikraden saknar {sv}", f"The header row lacks {listed(missing, 'and')}"
    )


def _under_header(
    source: Source, columns: Columns, lines: list[Cells], account: Account
) -> list[Row]:
    start = next((n for n, (_, cells) in enumerate(lines) if columns.is_header(cells)), 0)
    for line, cells in lines[:start]:
        account.leave_out(source, line, "text", "text", words_of(cells))
    line, header = lines[start]
    positions = dict(found := columns.find(header))
    for heading in map(cell_text, header):
        if heading and not columns.find([heading]):
            raise source.error(line, f"Okänd kolumn: {heading}", f"Unknown column: {heading}")
    for name, index in found:
        if positions[name] != index:
            raise source.error(
                line, f"Två kolumner betyder {name}", f"Two columns both mean {name}"
            )
    rows, known = [], set(positions.values())
    for line, cells in lines[start + 1 :]:
        row = Row(line, {name: cells[n] for name, n in positions.items() if n < len(cells)})
        check_readable(source, line, list(row.cells.values()))
        stray = words_of([cell for n, cell in enumerate(cells) if n not in known])
        if stray and len(cells) > len(header) and not _is_workbook(source):
            raise source.error(
                line, "Raden har fler fält än rubriken", "The row has more fields than the header"
            )
        if stray:
            account.leave_out(source, line, "cell utan rubrik", "cell under no heading", stray)
        if list(cells) != list(header) and any(map(row.text, positions)):
            rows.append(row)
    return rows


def _is_workbook(source: Source) -> bool:
    return archives.is_archive(source) or archives.is_old_workbook(source)
