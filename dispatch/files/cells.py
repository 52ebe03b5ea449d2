"""Times, dates and running days, as they are typed in a timetable."""

import re
from datetime import date, datetime, time, timedelta

from dispatch.files.tables import cell_text
from rulebook.text import Text
from rulebook.timetable import DAY, EVERY_DAY, MAX_RUN_DAYS

DAY_LETTERS = ("M", "Ti", "O", "To", "F", "L", "S")
_DAY_NAMES = (
    ("måndag", "monday"),
    ("tisdag", "tuesday"),
    ("onsdag", "wednesday"),
    ("torsdag", "thursday"),
    ("fredag", "friday"),
    ("lördag", "saturday"),
    ("söndag", "sunday"),
)
_DAY_WORDS = {
    **dict.fromkeys(["", "dagl", "dagligen", "daily", "alla", "alla dagar"], EVERY_DAY),
    **dict.fromkeys(["vard", "vardag", "vardagar", "weekdays"], EVERY_DAY[:5]),
    **dict.fromkeys(["helg", "helger", "weekend", "weekends"], EVERY_DAY[5:]),
}
_NO_TIME = ("", "-", "–", "—", "|")
_CLOCK = re.compile(r"(?:kl\.? ?)?(\d{1,2})[:.](\d\d)(?:[:.][0-5]\d)? ?([ap]m)?|(\d{1,2})(\d\d)")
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
    if text in _NO_TIME:
        return None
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


def read_date(cell: object) -> date:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = cell_text(cell)
    if found := _DATE.fullmatch(re.sub(r"[ T]00:00(:00)?$", "", text)):
        try:
            day = date(*(int(part) for part in found.groups() if part))
            if 1990 <= day.year < 2200:
                return day
        except ValueError:
            pass
    raise CellError(
        f"”{text[:40]}” är inget entydigt datum. Skriv 2027-03-01.",
        f"“{text[:40]}” is not an unambiguous date. Write 2027-03-01.",
    )


def read_days(text: str) -> tuple[int, ...]:
    words = text.casefold().rstrip(".")
    if words in _DAY_WORDS:
        return _DAY_WORDS[words]
    days: set[int] = set()
    for part in re.split(r"[,;/+& ]+", re.sub(r" ?[-–—] ?", "-", words).strip(", ")):
        first, _, last = part.partition("-")
        start, end = _weekday(first, text), _weekday(last or first, text)
        days.update(day % 7 for day in range(start, end + 1 + 7 * (end < start)))
    return tuple(sorted(days))


def _weekday(word: str, text: str) -> int:
    word = word.rstrip(".")
    if word == "s":
        return 6
    if word in list("1234567"):
        return int(word) - 1
    days = [n for n, names in enumerate(_DAY_NAMES) if any(x.startswith(word) for x in names)]
    if len(days) != 1:
        raise CellError(
            f"”{text[:40]}” är inga entydiga gångdagar. Skriv t.ex. M-F, Ti,To, L,S eller dagl.",
            f"“{text[:40]}” are not unambiguous running days. Write M-F, Ti,To, L,S or dagl.",
        )
    return days[0]


def write_days(days: tuple[int, ...]) -> str:
    if days == EVERY_DAY:
        return "dagl"
    if len(days) > 2 and days[-1] - days[0] == len(days) - 1:
        return f"{DAY_LETTERS[days[0]]}-{DAY_LETTERS[days[-1]]}"
    return ",".join(DAY_LETTERS[day] for day in days)
