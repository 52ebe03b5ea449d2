"""Reading a timetable, in whichever format it is."""

import logging
import re
from collections.abc import Callable, Mapping
from datetime import UTC, date, datetime
from pathlib import PurePosixPath
from zipfile import ZipFile

from dispatch.files import archives, foreign, gtfs
from dispatch.files.announcements import read_announcements, records_in_json, records_in_xml
from dispatch.files.drafts import Draft, finished, on_the_railway
from dispatch.files.markup import read_markup, root_name
from dispatch.files.places import PlaceNames
from dispatch.files.railml import read_railml
from dispatch.files.reading import Reading
from dispatch.files.shapes import read_tables
from dispatch.files.source import MAX_FILE_BYTES, InputError, Source
from rulebook.layout import Layout
from rulebook.timetable import Timetable

logger = logging.getLogger(__name__)


def read_timetable(
    source: Source,
    layout: Layout | None,
    chosen: Mapping[str, str] | None = None,
    warn: Callable[[InputError], object] = logger.warning,
    *,
    columns: Mapping[str, str] | None = None,
    around: date | None = None,
) -> Timetable:
    """`chosen` matches names in the file that the railway does not know to its places.

    `columns` says what a column is, by its heading or its letter. A calendar that is too long is
    kept from `around`, or from today. `warn` is told of all that is left out, and of each choice
    that was made. On the command line, the log is stderr.
    """
    names = PlaceNames(layout, chosen)
    reading = Reading(layout, names, columns or {}, around or datetime.now(UTC).date())
    try:
        timetable = finished(source, layout, _drafts(source, reading))
    except OverflowError:
        raise source.error(
            None, "Ett datum ligger vid år 1 eller 9999", "A date lies at the year 1 or 9999"
        ) from None
    for notice in reading.account.notices():
        warn(notice)
    return timetable


def _drafts(source: Source, reading: Reading) -> list[Draft]:
    source.check_size()
    foreign.check_start(source)
    if archives.is_archive(source):
        with archives.opened(source) as archive:
            if feed := gtfs.feed_in(source, archive):
                return gtfs.read_feed(feed, reading)
            packed = _packed_alone(source, archive)
        if packed and not archives.is_archive(packed):
            return _drafts(packed, reading)
    elif not archives.is_old_workbook(source):
        text = source.text()
        if re.match(r"\s*<[?!\w]", text):
            return _from_markup(source, text, reading)
        if re.match(r'\s*(\{\s*["}]|\[\s*[{\[\]])', text):
            return read_announcements(source, records_in_json(source, text), reading)
    drafts = read_tables(source, reading)
    reading.names.check()
    return on_the_railway(drafts, reading.layout, reading.account)


def _packed_alone(source: Source, archive: ZipFile) -> Source | None:
    names = [name for name in archive.namelist() if not re.search(r"/$|__MACOSX", name)]
    if len(names) != 1 or names == ["content.xml"]:
        return None
    if PurePosixPath(names[0]).suffix.lower() not in (".xml", ".railml", ".json", ".csv"):
        return None
    with archive.open(names[0]) as member:
        return Source(f"{source.name}/{names[0]}", member.read(MAX_FILE_BYTES + 1))


def _from_markup(source: Source, text: str, reading: Reading) -> list[Draft]:
    name = root_name(text).casefold()
    if name == "railml":
        return read_railml(source, read_markup(source, text), reading)
    if name in ("response", "result"):
        return read_announcements(source, records_in_xml(read_markup(source, text)), reading)
    if name in foreign.BY_ROOT:
        raise foreign.not_read(source, foreign.BY_ROOT[name])
    raise foreign.unknown(source, "XML")
