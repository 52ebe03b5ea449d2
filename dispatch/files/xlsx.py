"""The sheets of an XLSX workbook."""

import io
import re
import warnings
from collections.abc import Sequence
from itertools import islice
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from dispatch.files.sheets import LAST_COLUMN, LAST_ROW, NO_VALUE, Book, Sheet, as_shown, struck

_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_YES = (b"1", b"true")


def read_xlsx(book: Book, archive: ZipFile) -> None:
    warnings.filterwarnings("ignore", module="openpyxl")
    names = archive.namelist()
    book.has_comments = any("comment" in name.lower() for name in names)
    parts = (name for name in names if name.startswith("xl/worksheets/"))
    has_formulas = any(re.search(rb"[<:]f[ >]", archive.read(name)) for name in parts)
    has_strokes = "xl/styles.xml" in names and b"strike" in archive.read("xl/styles.xml")
    loaded = [
        load_workbook(io.BytesIO(book.source.content), read_only=True, data_only=results)
        for results in (True, False)[: 1 + has_formulas]
    ]
    views: Sequence[Any]
    for views in zip(*(each.worksheets for each in loaded), strict=True):
        sheet = book.begin(views[0].title, is_hidden=views[0].sheet_state != "visible")
        if sheet.is_hidden:
            continue
        for view in views:
            # The size that a sheet states is often wrong.
            view.reset_dimensions()
        rows = zip(*(view.iter_rows() for view in views), strict=True)
        for line, row in enumerate(islice(rows, LAST_ROW), start=1):
            if row[0]:
                pairs = zip(row[0], row[-1], strict=False)
                book.add(line, [_value(*pair, has_strokes=has_strokes) for pair in pairs])
        _read_looks(sheet, archive.read(views[0]._worksheet_path))


def _value(cell: Any, typed: Any, *, has_strokes: bool) -> object:
    value = cell.value
    if value is None:
        return NO_VALUE if typed.data_type == "f" and cell.data_type != "str" else ""
    if cell.data_type == "e":
        return NO_VALUE
    if has_strokes and cell.font.strike:
        return struck(value)
    return as_shown(value, cell.number_format) if cell.data_type == "n" else value


def _tags(xml: bytes, name: bytes) -> list[dict[bytes, bytes]]:
    found = re.findall(rb"<(?:\w{1,20}:)?" + name + rb"\b([^<>]*)>", xml)
    return [dict(_ATTRIBUTE.findall(attributes[:2000])) for attributes in found]


def _read_looks(sheet: Sheet, xml: bytes) -> None:
    """Openpyxl tells what is hidden or merged only if it may hold every cell in memory."""
    filtered = range(0)
    if re.search(rb"[<:]filterColumn\b", xml):
        _, top, _, bottom = range_boundaries(_tags(xml, b"autoFilter")[0][b"ref"].decode())
        filtered = range(top or 1, (bottom or LAST_ROW) + 1)
    line = 0
    for row in _tags(xml, b"row") if re.search(rb"""hidden=["'][1t]""", xml) else ():
        line = int(row.get(b"r", line + 1))
        if row.get(b"hidden") in _YES:
            (sheet.filtered_rows if line in filtered else sheet.hidden_rows).add(line)
    for column in _tags(xml, b"col")[:LAST_COLUMN]:
        if column.get(b"hidden") in _YES:
            last = min(int(column[b"max"]), LAST_COLUMN)
            sheet.hidden_columns.update(range(max(int(column[b"min"]), 1) - 1, last))
    for merged in _tags(xml, b"mergeCell"):
        left, top, right, bottom = range_boundaries(merged[b"ref"].decode())
        if left and top and right and bottom:
            sheet.merged.append((top, bottom, left - 1, right - 1))
