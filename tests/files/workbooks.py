"""Small XLSX, ODS and GTFS files, made as their programs make them."""

import io
from datetime import timedelta
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from dispatch.files.source import Source

NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)
EMPTY_ROWS = (
    '<table:table-row table:number-rows-repeated="1048000">'
    '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
)


def zipped(name, members):
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for member, text in members.items():
            archive.writestr(member, text)
    return Source(name, content.getvalue())


def xlsx(*sheets, time_format=None):
    book, content = Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet["C:D"] for cell in row) if time_format else ():
            cell.number_format = time_format
    book.save(content)
    return Source("t.xlsx", content.getvalue())


def _ods_cell(value):
    if isinstance(value, timedelta):
        hours, minutes = divmod(int(value.total_seconds()) // 60, 60)
        typed = f'office:value-type="time" office:time-value="PT{hours}H{minutes:02}M00S"'
    elif isinstance(value, int):
        typed = f'office:value-type="float" office:value="{value}"'
    elif value is None:
        return "<table:table-cell/>"
    else:
        typed = 'office:value-type="string"'
    return f"<table:table-cell {typed}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def ods(rows, doctype=""):
    body = "".join(f"<table:table-row>{''.join(map(_ods_cell, r))}</table:table-row>" for r in rows)
    content = (
        f"{doctype}<office:document-content {NAMESPACES}><office:body><office:spreadsheet>"
        f'<table:table table:name="A">{body}{EMPTY_ROWS}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped("t.ods", {"content.xml": content})


def gtfs(**changes):
    files = {
        "routes": "route_id,route_type\nr,106\nb,3",
        "trips": "route_id,service_id,trip_id,trip_short_name\nr,w,t1,101\nb,w,t2,900",
        "stops": "stop_id,stop_name,stop_code\n1,Söderhamn,A\n2,B-stad,\n3,Långt bort,",
        "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
        "start_date,end_date\nw,1,1,1,1,1,0,0,20270301,20270307",
        "calendar_dates": "service_id,date,exception_type\nw,20270302,2\nw,20270306,1",
        "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
        "t1,24:05:00,24:06:00,2,10\nt1,23:50:00,23:50:00,1,9\nt1,24:30:00,24:30:00,3,11\n"
        "t2,08:00:00,08:00:00,1,1\nt2,09:00:00,09:00:00,2,2",
    } | changes
    return zipped("feed.zip", {f"feed/{name}.txt": text for name, text in files.items()})
