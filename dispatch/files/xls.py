"""The sheets of an Excel 97–2003 workbook."""

import io
import struct
from datetime import timedelta

import xlrd
from xlrd.biffh import XLRDError
from xlrd.compdoc import CompDocError
from xlrd.sheet import Cell

from dispatch.files.archives import DAMAGE, damaged
from dispatch.files.sheets import NO_VALUE, Book, as_shown, struck
from rulebook.timetable import MAX_RUN_DAYS


def read_xls(book: Book) -> None:
    source = book.source
    try:
        loaded = xlrd.open_workbook(
            file_contents=source.content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        for index in range(loaded.nsheets):
            _read_sheet(book, loaded, loaded.sheet_by_index(index))
            loaded.unload_sheet(index)
    except XLRDError:
        raise source.error(
            None,
            "Filen är låst med lösenord, skadad, eller ingen arbetsbok. Spara den som XLSX.",
            "The file is locked by a password, damaged, or not a workbook. Save it as XLSX.",
        ) from None
    except (*DAMAGE, CompDocError, struct.error, AssertionError):
        raise damaged(source) from None


def _read_sheet(book: Book, loaded: xlrd.Book, read: xlrd.sheet.Sheet) -> None:
    sheet = book.begin(read.name, is_hidden=bool(read.visibility))
    for row in range(0 if sheet.is_hidden else read.nrows):
        book.add(row + 1, [_value(loaded, cell) for cell in read.row(row)])
    book.has_comments = book.has_comments or bool(read.cell_note_map)
    sheet.hidden_rows = {row + 1 for row, looks in read.rowinfo_map.items() if looks.hidden}
    sheet.hidden_columns = {column for column, looks in read.colinfo_map.items() if looks.hidden}
    sheet.merged = [(top + 1, end, left, right - 1) for top, end, left, right in read.merged_cells]


def _value(loaded: xlrd.Book, cell: Cell) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return NO_VALUE
    if cell.value == "" or cell.xf_index is None:
        return cell.value
    style = loaded.xf_list[cell.xf_index]
    if loaded.font_list[style.font_index].struck_out:
        return struck(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        days = float(cell.value)
        if days <= MAX_RUN_DAYS:
            return timedelta(days=days)
        return xlrd.xldate_as_datetime(days, loaded.datemode)
    if cell.ctype == xlrd.XL_CELL_NUMBER and (shown := loaded.format_map.get(style.format_key)):
        return as_shown(float(cell.value), shown.format_str or "")
    return cell.value
