"""Sentences in both languages, and the way that times and numbers are written."""

from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo


class Text(NamedTuple):
    sv: str
    en: str

    def into(self, language: str | None) -> str:
        return self.en if language == "en" else self.sv


def clock(moment: datetime, zone: ZoneInfo) -> str:
    """10.52. The hour that occurs twice in the autumn also names its zone."""
    return _clock_at(int(moment.timestamp() // 60), zone)


@lru_cache(maxsize=4096)
def _clock_at(minute: int, zone: ZoneInfo) -> str:
    local = datetime.fromtimestamp(60 * minute, zone)
    shown = f"{local.hour:02}.{local.minute:02}"
    if local.utcoffset() != local.replace(fold=1 - local.fold).utcoffset():
        return f"{shown} {local.tzname()}"
    return shown


def dated_clock(moment: datetime, zone: ZoneInfo, day: date) -> str:
    """With its date, unless that is `day`."""
    local = moment.astimezone(zone)
    shown = clock(local, zone)
    return shown if local.date() == day else f"{local.day}/{local.month} {shown}"


def kilometre(km: float) -> str:
    # JSON has no minus zero, so a phrase must not have one either.
    return f"{km + 0.0:.3f}"


def listed(words: Iterable[str], conjunction: str = "och") -> str:
    *first, last = list(words) or [""]
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def capital(sentence: str) -> str:
    first = sentence[:1]
    return sentence if first.isupper() else first.upper() + sentence[1:]
