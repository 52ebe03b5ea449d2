"""Formats that are recognised but not read, so that the message can name them."""

from typing import NoReturn
from zipfile import ZipFile

from dispatch.files.sheets import Sheet, cell_text
from dispatch.files.source import InputError, Source
from rulebook.text import Text

READ = Text(
    "Tågbok läser tidtabeller som CSV, XLSX, XLS, ODS, GTFS, railML 2 och Trafikverkets "
    "TrainAnnouncement.",
    "Tågbok reads timetables as CSV, XLSX, XLS, ODS, GTFS, railML 2 and Trafikverket's "
    "TrainAnnouncement.",
)
_BY_START = {
    b"PAR1": "Parquet",
    b"%PDF-": "PDF",
    b"\x1f\x8b": "gzip",
    b"7z\xbc\xaf": "7-Zip",
    b"Rar!\x1a": "RAR",
    b"SQLite format": "SQLite",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"{\\rtf": "RTF",
}
_BY_MEMBER = {
    "xl/workbook.bin": "XLSB",
    "word/document.xml": "Word",
    "Index/Document.iwa": "Numbers",
}
BY_ROOT = {
    "publicationdelivery": "NeTEx",
    "siri": "SIRI",
    "transxchange": "TransXChange",
    "html": "HTML",
    "workbook": "Excel 2003 XML",
    "document": "flat OpenDocument",
    "jtraingraph_timetable": "jTrainGraph",
}


def not_read(source: Source, name: str) -> InputError:
    return source.error(
        None,
        f"Filen är {name}, som inte läses. {READ.sv}",
        f"The file is {name}, which is not read. {READ.en}",
    )


def unknown(source: Source, kind: str) -> InputError:
    return source.error(
        None,
        f"Filen är {kind}, men inte i något känt format. {READ.sv}",
        f"The file is {kind}, but in no known format. {READ.en}",
    )


def check_start(source: Source) -> None:
    for start, name in _BY_START.items():
        if source.content.startswith(start):
            raise not_read(source, name)


def check_not_xpln(source: Source, sheets: list[Sheet]) -> None:
    for sheet in sheets:
        words = {cell_text(cell).casefold() for _, cells in sheet.rows[:50] for cell in cells}
        if {"traindef", "timetable"} <= words:
            raise not_read(source, "XPLN")


def refuse_archive(source: Source, archive: ZipFile) -> NoReturn:
    names = archive.namelist()
    for member, name in _BY_MEMBER.items():
        if member in names:
            raise not_read(source, name)
    if first := next((name for name in names if name.lower().endswith(".xml")), None):
        with archive.open(first) as xml:
            if b"PublicationDelivery" in xml.read(4000):
                raise not_read(source, "NeTEx")
    raise source.error(
        None,
        f"Zip-filen är varken XLSX, ODS eller GTFS (stop_times.txt saknas). {READ.sv}",
        f"The zip file is not XLSX, ODS or GTFS (it has no stop_times.txt). {READ.en}",
    )
