"""Reading a timetable: a table, or a GTFS feed."""

import logging
import re
from collections.abc import Callable, Mapping
from datetime import datetime, time, timedelta

from dispatch.files import archives, gtfs
from dispatch.files.cells import CellError, read_date, read_days, read_time
from dispatch.files.drafts import Draft, UnknownPlacesError, finished
from dispatch.files.places import LEFT_OUT, PlaceNames
from dispatch.files.source import InputError, Source
from dispatch.files.tables import Columns, Row, read_table
from dispatch.files.tracks import TrackColumn
from rulebook.layout import Layout
from rulebook.timetable import DAY, MAX_RUN_DAYS, Call, Timetable

COLUMNS = Columns(
    {
        "train": ("Tåg", "Tågnr", "Tågnummer", "Train number", "Train no"),
        "place": ("Driftplats", "Plats", "Trafikplats", "Station", "Signatur", "Dp", "Stop"),
        "arrival": ("Ank", "Ankomst", "Ankomsttid", "Anktid", "Arr", "Arrival time"),
        "departure": ("Avg", "Avgång", "Avgångstid", "Avgtid", "Dep", "Departure time"),
        "date": ("Datum", "Trafikdatum"),
        "days": ("Dagar", "Gångdagar", "Trafikdagar", "Running days"),
        "track": ("Spår", "Spårnr", "Spårnummer", "Planerat spår", "Track no", "Planned track"),
    },
    required=("train", "place", "arrival", "departure"),
    lenient=("track",),
)

# A clock time earlier than the one before has passed midnight only if the step is this short.
LONGEST_STEP = 8 * 60

logger = logging.getLogger(__name__)


def read_timetable(
    source: Source,
    layout: Layout | None,
    chosen: Mapping[str, str] | None = None,
    warn: Callable[[InputError], object] = logger.warning,
) -> Timetable:
    """`chosen` matches names in the file that the railway does not know to its places.

    `warn` is told of each planned track that is left out. On the command line, the log is stderr.
    """
    names, tracks = PlaceNames(layout, chosen), TrackColumn(layout)
    if archives.is_archive(source):
        with archives.opened(source) as archive:
            if feed := gtfs.feed_in(source, archive):
                return gtfs.read_feed(feed, names)
    drafts: dict[object, Draft] = {}
    unknown: dict[str, int] = {}
    for row in read_table(source, COLUMNS):
        try:
            _add(row, drafts, names, tracks, unknown)
        except CellError as error:
            raise source.error(row.line, *error.cause) from None
    if unknown:
        raise UnknownPlacesError(source, unknown)
    timetable = finished(source, layout, [d for d in drafts.values() if _leave_out(d)])
    for warning in tracks.warnings(source):
        warn(warning)
    return timetable


def _leave_out(draft: Draft) -> bool:
    """Drop the calls that were chosen away, and say whether a train is left."""
    kept = [n for n, call in enumerate(draft.calls) if call.place != LEFT_OUT]
    is_whole = len(kept) == len(draft.calls)
    draft.calls, draft.lines = [draft.calls[n] for n in kept], [draft.lines[n] for n in kept]
    return is_whole or len(kept) > 1


def _add(
    row: Row,
    drafts: dict[object, Draft],
    names: PlaceNames,
    tracks: TrackColumn,
    unknown: dict[str, int],
) -> None:
    train, name = row.text("train"), row.text("place")
    if not train or not name:
        raise CellError("Raden saknar tåg eller plats", "The row has no train, or no place")
    if re.fullmatch(r"\d+[.,]0+|[\d.,]+[eE]\+\d+", train):
        raise CellError(
            f"Tågnumret {train[:40]} har sparats som decimaltal. Formatera kolumnen som text.",
            f"The train number {train[:40]} was saved as a decimal. Format the column as text.",
        )
    place = names.find(name)
    if place is None:
        unknown.setdefault(name, row.line)
    if row.text("date") and row.text("days"):
        raise CellError("Ange datum eller gångdagar, inte båda", "Give a date or days, not both")
    dates = (read_date(row.cells["date"]),) if row.text("date") else ()
    days = read_days(row.text("days"))
    times = [read_time(row.cells.get(column, "")) for column in ("arrival", "departure")]
    key = (train, dates, days)
    draft = drafts.get(key)
    first = next((moment for moment in times if isinstance(moment, datetime)), None)
    if draft and first and not dates and draft.calls[-1].departure is None and times[0] is None:
        # The number comes back on another day, and only the times say so.
        drafts[key, row.line] = drafts.pop(key)
        draft = None
    if draft is None:
        draft = drafts[key] = Draft(train, days, dates or ((first.date(),) if first else ()))
    last = draft.calls[-1].last if draft.calls else None
    arrival = _minute(times[0], draft, last)
    departure = _minute(times[1], draft, last if arrival is None else arrival)
    track = tracks.read(row, place) if place else None
    draft.calls.append(
        Call(
            place=name if place is None else place,
            arrival=arrival,
            departure=departure,
            track=track,
        )
    )
    draft.lines.append(row.line)


def _minute(value: int | datetime | None, draft: Draft, last: int | None) -> int | None:
    minute: int | None
    if isinstance(value, datetime):
        if not draft.dates:
            raise CellError(
                "Tiden har ett datum, men tågets första tid har inget",
                "The time has a date, but the train's first time has none",
            )
        minute = (value - datetime.combine(draft.dates[0], time())) // timedelta(minutes=1)
    elif value is None or last is None or value >= last:
        minute = value
        if value is not None and last is not None and last < 0 and value - DAY >= last:
            minute = value - DAY
    else:
        step = (value - last) % DAY
        minute = last + step if step <= LONGEST_STEP else value
    if minute is not None and not -DAY <= minute <= MAX_RUN_DAYS * DAY:
        raise CellError(
            "Tiden ligger för långt från tågets datum", "The time is too far from the train's date"
        )
    return minute
