"""Reading a timetable for the railway of the saved files, and writing the result in short."""

from pathlib import Path

from dispatch.files.days import write_dates, write_days
from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from dispatch.files.writing import clock

SAVED = Path(__file__).parent / "saved"
LAYOUT = read_railway(Source.at(SAVED / "railway.yaml"))


def in_short(train):
    when = write_dates(train.dates) if train.dates else write_days(train.days)
    calls = (f"{c.place} {clock(c.arrival)}/{clock(c.departure)}" for c in train.calls)
    return f"{train.train} {when}: {', '.join(calls)}"


def read(source, chosen=None, **options):
    """The trains, and what was said of the file."""
    source = Source("t.csv", source.encode()) if isinstance(source, str) else source
    notices = []
    trains = read_timetable(source, LAYOUT, chosen, notices.append, **options).trains
    return [in_short(train) for train in trains], "\n".join(map(str, notices))
