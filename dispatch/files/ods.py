"""The sheets of an ODS workbook.

They are read here because a repeated row must be counted before it is unpacked.
"""

import re
from datetime import datetime, timedelta
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from dispatch.files.sheets import LAST_COLUMN, LAST_ROW, NO_VALUE, Book, struck

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(book: Book, content: IO[bytes]) -> None:
    hiding, striking, line, column = set[str | None](), set[str | None](), 1, 0
    for event, element in iterparse(content, ("start", "end")):
        if event == "start":
            if element.tag == f"{_TABLE}table":
                is_hidden = element.get(f"{_TABLE}style-name", "") in hiding
                book.begin(element.get(f"{_TABLE}name", "?"), is_hidden=is_hidden)
                line, column = 1, 0
        elif element.tag == f"{_STYLE}style":
            looks = {key: value for part in element for key, value in part.items()}
            if looks.get(f"{_TABLE}display") == "false":
                hiding.add(element.get(f"{_STYLE}name"))
            if looks.get(f"{_STYLE}text-line-through-style", "none") != "none":
                striking.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_OFFICE}annotation":
            book.has_comments = True
        elif element.tag == f"{_TABLE}table-column":
            end = min(column + _count(element, "columns-repeated"), LAST_COLUMN)
            if element.get(f"{_TABLE}visibility", "visible") != "visible":
                book.sheets[-1].hidden_columns.update(range(column, end))
            column = end
        elif element.tag == f"{_TABLE}table-row":
            if not book.sheets[-1].is_hidden:
                _read_row(book, element, line, striking)
            line += _count(element, "rows-repeated")
            element.clear()


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", "1")))


def _read_row(book: Book, row: Element, line: int, striking: set[str | None]) -> None:
    sheet, cells, column = book.sheets[-1], list[object](), 0
    for cell in row:
        value, repeats = _value(cell), _count(cell, "columns-repeated")
        # What a merged cell covers is not seen.
        if value != "" and cell.tag == f"{_TABLE}table-cell":
            value = struck(value) if cell.get(f"{_TABLE}style-name", "") in striking else value
            start, end = (min(n, LAST_COLUMN + 1) for n in (column, column + repeats))
            cells += [""] * (start - len(cells)) + [value] * max(1, end - start)
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if (down, across) != (1, 1):
                sheet.merged.append((line, line + down - 1, column, column + across - 1))
        column += repeats
    unseen = {"collapse": sheet.hidden_rows, "filter": sheet.filtered_rows}
    lines = range(line, min(line + _count(row, "rows-repeated"), LAST_ROW + 1)) if cells else ()
    for each in lines:
        book.add(each, cells)
    unseen.get(row.get(f"{_TABLE}visibility", ""), set()).update(lines)


def _value(cell: Element) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " "
    text = " ".join("".join(part.itertext()) for part in cell.findall(f"{_TEXT}p"))
    if kind == "time":
        found = _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])
        if found is None:
            return NO_VALUE
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if kind == "date":
        return datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]).replace(tzinfo=None)
    if kind == "float":
        number = float(cell.attrib[f"{_OFFICE}value"])
        return text if re.fullmatch(r"0\d+", text) and float(text) == number else number
    if cell.get(f"{_TABLE}formula") and (kind is None or text.startswith(("#", "Err:"))):
        return NO_VALUE
    return text or cell.get(f"{_OFFICE}string-value", "")
