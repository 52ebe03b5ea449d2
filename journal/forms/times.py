"""Times as a dispatcher types them: 10.52, on the railway's clock."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

_TYPED = re.compile(
    r"(?:(\d{4}-\d\d-\d\d|\d\d?/\d\d?(?= ))[ T]+)?(?:kl\.? ?)?(\d{1,2})[.:]?(\d\d)(?: (\w+))?"
)
# As a step that needs no typing carries it.
_EXACT = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+\+00:00")
_MINUTE = timedelta(minutes=1)
_HALF_DAY = timedelta(hours=12, minutes=30)


def read_moment(text: str, zone: ZoneInfo, now: datetime, *, ahead: bool) -> datetime:
    """Without a date it is the nearest such time, or the next one if it must lie `ahead`."""
    if _EXACT.fullmatch(text):
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    found = _TYPED.fullmatch(text.strip())
    today = now.astimezone(zone).date()
    try:
        if found is None:
            raise ValueError
        clock = time(int(found[2]), int(found[3]))
        days = [today + timedelta(days=n) for n in (-1, 0, 1)]
        days = [_day(found[1], today)] if found[1] else days
        moments = _occurrences(days, clock, zone, found[4])
    except (ValueError, OverflowError):
        raise ValueError(_("Skriv tiden som 10.52, eller 2027-03-01 10.52.")) from None
    if not found[1]:
        earliest, latest = (
            (now - _MINUTE, now + 2 * _HALF_DAY) if ahead else (now - _HALF_DAY, now + _HALF_DAY)
        )
        moments = [moment for moment in moments if earliest <= moment <= latest]
    if not moments:
        raise ValueError(_("Den tiden finns inte: klockan ställdes fram."))
    if ahead:
        return moments[0]
    # Of the autumn's two hours, one that has been is likelier than one to come.
    chosen = max((moment for moment in moments if moment <= now), default=moments[0])
    # Only the minute is known. Its end keeps it after any step written during that minute.
    return min(chosen + timedelta(seconds=59, microseconds=999_999), max(now, chosen))


def _day(text: str, today: date) -> date:
    """22/12, as the pages write it, is the nearest such day."""
    day, slash, month = text.partition("/")
    if not slash:
        return date.fromisoformat(text)
    year = today.year + round((today.month - int(month)) / 12)
    return date(year, int(month), int(day))


def _occurrences(days: list[date], clock: time, zone: ZoneInfo, name: str | None) -> list[datetime]:
    moments = set()
    for day in days:
        for fold in (0, 1):
            local = datetime.combine(day, clock, zone).replace(fold=fold)
            exists = local.astimezone(UTC).astimezone(zone).time() == clock
            if exists and name in (None, local.tzname()):
                moments.add(local.astimezone(UTC))
    return sorted(moments)
