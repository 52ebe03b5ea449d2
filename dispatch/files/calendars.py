"""The dates of a system's calendar, which may have no end."""

from datetime import date, timedelta

from dispatch.files.days import MAX_PERIOD_DAYS, Dates, period
from dispatch.files.drafts import MAX_RUNS
from dispatch.files.reading import Reading
from dispatch.files.source import Source

ANY_YEAR = range(1, 10_000)
# What is kept of a calendar that is too long, counted from a week before the day that matters.
DAYS_KEPT = 400
DAYS_BEFORE = 7


def dates_between(
    source: Source, line: int | None, reading: Reading, span: tuple[date, date], trains: int
) -> Dates:
    """All of them, unless that is over ten years, or too many for so many trains."""
    start, end = span
    days = (end - start).days
    if days < 0:
        return ()
    if days > MAX_PERIOD_DAYS or (days > DAYS_KEPT and days * trains > MAX_RUNS):
        latest = end - timedelta(days=DAYS_KEPT)
        start = max(start, min(reading.around - timedelta(days=DAYS_BEFORE), latest))
        end = start + timedelta(days=DAYS_KEPT)
        reading.account.leave_out(
            source,
            line,
            f"dagarna före {start} och efter {end}, eftersom kalendern är så lång. Läs in filen "
            "igen före dess",
            f"the days before {start} and after {end}, since the calendar is so long. Read the "
            "file again before then",
        )
    return period(start, end)
