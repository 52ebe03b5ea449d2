"""The cells of XLSX and ODS workbooks, with times and dates as such."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import islice
from typing import Any
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from dispatch.files.source import Source

LAST_ROW = 2**20
LAST_COLUMN = 256

Cells = tuple[int, Sequence[object]]
Sheet = tuple[str, Iterator[Cells]]

# An error value, or a formula whose result was not saved.
NO_VALUE = object()

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def sheets(source: Source, archive: ZipFile) -> Iterator[Sheet]:
    """Each sheet's rows must be read before the next sheet is asked for."""
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        return _xlsx(source, archive)
    if "content.xml" in names:
        return _ods(archive)
    raise source.error(
        None,
        "Zip-filen är varken XLSX, ODS eller GTFS (stop_times.txt saknas)",
        "The zip file is not XLSX, ODS or GTFS (it has no stop_times.txt)",
    )


def _xlsx(source: Source, archive: ZipFile) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    warnings.filterwarnings("ignore", module="openpyxl")
    parts = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
    has_formulas = any(re.search(rb"[<:]f[ >]", archive.read(name)) for name in parts)
    books = [
        load_workbook(io.BytesIO(source.content), read_only=True, data_only=results)
        for results in (True, False)[: 1 + has_formulas]
    ]
    for views in zip(*(book.worksheets for book in books), strict=True):
        if views[0].sheet_state == "visible":
            yield views[0].title, _xlsx_rows(views)


def _xlsx_rows(views: Sequence[Any]) -> Iterator[Cells]:
    for view in views:
        # The size that a sheet states is often wrong.
        view.reset_dimensions()
    rows = zip(*(view.iter_rows() for view in views), strict=True)
    for line, row in enumerate(islice(rows, LAST_ROW), start=1):
        if row[0]:
            pairs = zip(row[0][:LAST_COLUMN], row[-1], strict=False)
            yield line, [_xlsx_value(result, typed) for result, typed in pairs]


def _xlsx_value(cell: Any, typed: Any) -> object:
    value = cell.value
    if value is None:
        return NO_VALUE if typed.data_type == "f" and cell.data_type != "str" else ""
    if cell.data_type == "e":
        return NO_VALUE
    # As it is shown: the zeros of 0705, 00.30 and train 011 are in the format alone.
    if cell.data_type == "n" and re.fullmatch(r"00+|00\.00", shown := cell.number_format):
        text = f"{value:0{len(shown)}.{2 * ('.' in shown)}f}"
        return text if float(text) == value else value
    return value


def _ods(archive: ZipFile) -> Iterator[Sheet]:
    with archive.open("content.xml") as content:
        events = iterparse(content, ("start", "end"))
        for event, element in events:
            if (event, element.tag) == ("start", f"{_TABLE}table"):
                yield element.get(f"{_TABLE}name", ""), _ods_rows(events)


def _ods_rows(events: Iterator[tuple[str, Element]]) -> Iterator[Cells]:
    line = 1
    for event, element in events:
        if event == "end" and element.tag == f"{_TABLE}table":
            return
        if event == "end" and element.tag == f"{_TABLE}table-row":
            cells = _ods_cells(element)
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", "1"))
            element.clear()
            if cells:
                yield from ((n, cells) for n in range(line, min(line + repeats, LAST_ROW + 1)))
            line += repeats


def _ods_cells(row: Element) -> list[object]:
    cells: list[object] = []
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", "1"))
        cells += [_ods_value(cell)] * min(repeats, LAST_COLUMN - len(cells))
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _ods_value(cell: Element) -> object:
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
