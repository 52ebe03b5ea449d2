"""Times and dates, as they are typed in a timetable."""

import re
from datetime import date, datetime, time, timedelta

from dispatch.files.sheets import cell_text
from rulebook.text import Text
from rulebook.timetable import DAY, MAX_RUN_DAYS

# The train passes, or does not come this way.
_NO_TIME = re.compile(r"[-–—|│¦‖↓↑<>.…·/]*|[xil]|pass\.?|passerar")
_DITTO = re.compile(
    r"""[-–— ]*(["〃”“„»″]{1,2}|''|’’|´´|,,)[-–— ]*|[-–—] ?(\|\||//|ii|ll) ?[-–—]"""
)
_DITTO_WORDS = ("do", "do.", "d:o", "dito", "ditto", "s.o.", "som ovan")
_CLOCK = re.compile(r"(?:kl\.? ?)?(\d{1,2})[:.](\d\d)(?:[:.][0-5]\d)? ?([ap]m)?|(\d{1,2})(\d\d)")
_CLEAR_TIME = re.compile(r"(?<![\d.])\d{1,2}[:.][0-5]\d(?!\d|\.\d{4})")
_DATE = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})|(\d{4})(\d\d)(\d\d)")
_DATE_AND_TIME = re.compile(r"(\d{4}[-/.]\d{1,2}[-/.]\d{1,2})[ t](.+)")
# Spreadsheets give a time of day as a moment on their day zero.
_SPREADSHEET_YEARS = range(1899, 1905)


class CellError(ValueError):
    def __init__(self, sv: str, en: str) -> None:
        super().__init__(en)
        self.cause = Text(sv, en)


def read_time(cell: object) -> int | datetime | None:
    """Minutes after midnight, or a local date and time. Seconds are dropped."""
    if isinstance(cell, datetime) and cell.year not in _SPREADSHEET_YEARS:
        return (cell + timedelta(milliseconds=500)).replace(second=0, microsecond=0)
    if isinstance(cell, date) and cell.year not in _SPREADSHEET_YEARS:
        return datetime.combine(cell, time())
    if isinstance(cell, datetime):
        zero = date(1904, 1, 1) if cell.year == 1904 else min(cell.date(), date(1899, 12, 31))
        cell -= datetime.combine(zero, time())
    # A time cell that has lost its format. With two decimals or fewer, it could be 00.30.
    if isinstance(cell, float) and 0 < cell < 2 and round(cell, 2) != cell:
        cell = timedelta(days=cell)
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second + 0.5)
    if isinstance(cell, timedelta) and timedelta() <= cell <= timedelta(days=MAX_RUN_DAYS):
        return int((cell.total_seconds() + 0.49) // 60)
    text = cell_text(cell).casefold()
    if isinstance(cell, float | int):
        text = _clock_typed_as_number(cell)
    if _NO_TIME.fullmatch(text):
        return None
    # A stop on request, or the time of passing.
    text = re.sub(r"^x ?| ?x$|^\((?=.*\)$)|\)$", "", text)
    if found := _DATE_AND_TIME.fullmatch(text):
        return datetime.combine(read_date(found[1]), time()) + timedelta(minutes=_minutes(found[2]))
    return _minutes(text)


def _clock_typed_as_number(number: float) -> str:
    """A spreadsheet drops the zeros of 0705 and 07.50. Below one, it could be part of a day."""
    if 100 <= number < 10_000 and number == int(number):
        return f"{int(number):04}"
    if 1 < number < 100 and number != int(number) and round(number, 2) == number:
        return f"{number:.2f}"
    raise CellError(
        f"Talet {number:g} kan betyda flera tider. Formatera cellen som tid, eller skriv 07:05.",
        f"The number {number:g} could mean several times. Format it as a time, or write 07:05.",
    )


def _minutes(text: str) -> int:
    found = _CLOCK.fullmatch(text)
    if found:
        hour, minute, half = int(found[1] or found[4]), int(found[2] or found[5]), found[3]
        if half and 1 <= hour <= 12:
            hour, half = hour % 12 + 12 * (half == "pm"), None
        if minute < 60 and not half and hour * 60 < MAX_RUN_DAYS * DAY:
            return hour * 60 + minute
    raise CellError(
        f"”{text[:40]}” är ingen tid. Skriv 07:05, eller 2027-03-01 07:05.",
        f"“{text[:40]}” is not a time. Write 07:05, or 2027-03-01 07:05.",
    )


def read_date(cell: object, years: range = range(1990, 2200)) -> date:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = cell_text(cell)
    # With dots the day is first. With slashes it may be either.
    written = re.sub(r"^(\d\d?)\.(\d\d?)\.(\d{4})$", r"\3-\2-\1", text)
    if found := _DATE.fullmatch(re.sub(r"[ T]00:00(:00)?$", "", written)):
        try:
            day = date(*(int(part) for part in found.groups() if part))
            if day.year in years:
                return day
        except ValueError:
            pass
    raise CellError(
        f"”{text[:40]}” är inget entydigt datum. Skriv 2027-03-01.",
        f"“{text[:40]}” is not an unambiguous date. Write 2027-03-01.",
    )


def is_ditto(text: str, *, in_words: bool = True) -> bool:
    """A place may be called Do."""
    return bool(_DITTO.fullmatch(text)) or (in_words and text.casefold() in _DITTO_WORDS)


def is_clearly_a_time(cell: object) -> bool:
    """Unlike 1205, which may be a train."""
    if isinstance(cell, datetime):
        return cell.year in _SPREADSHEET_YEARS or cell.time() != time()
    return isinstance(cell, time | timedelta) or bool(_CLEAR_TIME.search(cell_text(cell)))


def is_time(cell: object) -> bool:
    try:
        return read_time(cell) is not None
    except CellError:
        return False


def is_no_time(cell: object) -> bool:
    return bool(_NO_TIME.fullmatch(cell_text(cell).casefold()))
