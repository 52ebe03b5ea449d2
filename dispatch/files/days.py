"""The days that a train runs: weekdays, dates and periods, as they are typed."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

from dispatch.files.cells import CellError, read_date
from dispatch.files.sheets import cell_text
from rulebook.timetable import EVERY_DAY

Days = tuple[int, ...]
Dates = tuple[date, ...]

DAY_LETTERS = ("M", "Ti", "O", "To", "F", "L", "S")
MAX_PERIOD_DAYS = 3660
_DAY_NAMES = (
    ("måndagar", "mondays"),
    ("tisdagar", "tuesdays"),
    ("onsdagar", "wednesdays"),
    ("torsdagar", "thursdays"),
    ("fredagar", "fridays"),
    ("lördagar", "saturdays"),
    ("söndagar", "sundays"),
)
_DAY_WORDS = {
    **dict.fromkeys(["dagl", "dagligen", "daily", "alla", "alladagar", "varjedag"], EVERY_DAY),
    **dict.fromkeys(["vard", "vardag", "vardagar", "weekday", "weekdays"], EVERY_DAY[:5]),
    **dict.fromkeys(["helg", "helger", "weekend", "weekends"], EVERY_DAY[5:]),
}
_EXCEPT = re.compile(r"\b(?:utom|ej|inte|except|not)\b")
_FILLER = re.compile(r"\b(?:går|endast|bara|på|(?:runs|only)(?: on)?|on(?= \w+days?\b))\b")
_TITLE = re.compile(r"(?i)\b(?:tidtabell|timetable|trafik|gäller|tåg|trains|20\d\d)\b|[:()*]")
_DAY_WORD = re.compile(
    r"(?i)\b(?:(?:mån|tis|ons|tors|fre|lör|sön|var|helg)dag|helg|"
    r"(?:mon|tues|wednes|thurs|fri|satur|sun|week)day|weekend|m-f\b)"
)
_SMALL_WORD = re.compile(
    r"\w|och|and|samt|den|dag(ar)?|utom|ej|inte|till|to|före|efter|afton|"
    r"(jan|feb|mar|apr|ma[jy]|jun|jul|aug|sep|o[ck]t|nov|dec)[a-z]{0,6}"
)
_ONE_DATE = r"\d{4}-\d\d-\d\d"
_PERIOD = re.compile(rf"({_ONE_DATE})(?: ?(?:--?|[–—]|\.\.|till|to) ?({_ONE_DATE}))?")


@lru_cache(maxsize=1024)
def read_days(text: str) -> Days:
    words = _FILLER.sub("", text.casefold()).strip(" .()")
    if re.search(r"\d/\d", words):
        raise CellError(
            f"”{text[:40]}” kan vara ett datum eller veckodagar. Skriv 2027-06-05, eller F,L.",
            f"“{text[:40]}” could be a date, or weekdays. Write 2027-06-05, or F,L.",
        )
    if not text or words.replace(" ", "") in _DAY_WORDS:
        return _DAY_WORDS.get(words.replace(" ", ""), EVERY_DAY)
    given, *excepted = (part.strip(" ,") for part in _EXCEPT.split(words))
    days = _listed(given.replace("alla dagar", "alla"), text) if given or not excepted else None
    days = set(EVERY_DAY) if days is None else days
    days = days.difference(*(_listed(part, text) for part in excepted))
    if not days:
        raise _unclear(text)
    return tuple(sorted(days))


def _listed(words: str, text: str) -> set[int]:
    if re.fullmatch(r"[01]{7}", words):
        return {day for day in EVERY_DAY if words[day] == "1"}
    if re.fullmatch(r"[1-7]{2,7}", words) and list(words) == sorted(set(words)):
        return {int(digit) - 1 for digit in words}
    run = re.fullmatch(r"(m)?(ti)?(o)?(to)?(f)?(l)?(s)?", words)
    # "Mo" is Monday, and "MoF" may have no Wednesday.
    if run and words and weekday(words) is None and (not run[3] or "O" in text):
        return {day for day in EVERY_DAY if run[day + 1]}
    words = re.sub(r" ?[-–—] ?| (?:till|t\.o\.m\.?|to(?= \w{3})) ", _dash_unless_thursday, words)
    parts = re.split(r"(?:[,;/+& ]|\b(?:och|and|samt)\b)+", _without_and(words, text).strip(", "))
    days: set[int] = set()
    for part in parts:
        if (word := part.rstrip(".")) in _DAY_WORDS:
            days.update(_DAY_WORDS[word])
            continue
        first, dash, last = part.partition("-")
        start, end = weekday(first), weekday(last if dash else first)
        if start is None or end is None:
            raise _unclear(text)
        days.update(day % 7 for day in range(start, end + 1 + 7 * (end < start)))
    return days


def _dash_unless_thursday(found: re.Match[str]) -> str:
    """In English "to" is a dash. Among Swedish days it is Thursday."""
    is_english = re.search(r"day|\b(?:mo|tu|we|th|fri|sa|su)", found.string)
    return found[0] if found[0] == " to " and not is_english else "-"


def _without_and(words: str, text: str) -> str:
    """A lone o between two days is onsdag, or short for "och"."""
    found = re.search(r"(\w+)\.? o\.? (\w+)", words)
    if found is None:
        return words
    before, after = weekday(found[1]), weekday(found[2])
    is_spelled_out = len(found[1]) > 2 and (" O " not in text or text.isupper())
    if before is None or after is None or not before < 2 < after or is_spelled_out:
        return words.replace(found[0], f"{found[1]} {found[2]}")
    if " O " in text or (text.islower() and len(words.split()) > 3):
        return words
    one, other = DAY_LETTERS[before], DAY_LETTERS[after]
    raise CellError(
        f"”{text[:40]}” kan betyda {one},{other} eller {one},O,{other}. Skriv med kommatecken.",
        f"“{text[:40]}” could mean {one},{other} or {one},O,{other}. Write it with commas.",
    )


def weekday(word: str) -> int | None:
    word = word.rstrip(".")
    if word == "s":
        return 6
    if word in list("1234567"):
        return int(word) - 1
    days = [n for n, names in enumerate(_DAY_NAMES) if any(x.startswith(word) for x in names)]
    return days[0] if len(days) == 1 else None


def _unclear(text: str) -> CellError:
    return CellError(
        f"Det går inte att se vilka dagar ”{text[:40]}” är. Skriv t.ex. M-F, Ti,To, L,S eller "
        "dagl, och helgdagar som datum.",
        f"It is not clear which days “{text[:40]}” means. Write M-F, Ti,To, L,S or dagl, and "
        "holidays as dates.",
    )


def days_in(text: str) -> Days | None:
    """If it is running days and nothing else."""
    try:
        return read_days(text) if 0 < len(text) < 100 else None
    except CellError:
        return None


def days_in_words(text: str) -> Days | None:
    """If a note or a title says running days, in a form that can hardly be anything else."""
    words = " ".join(_TITLE.sub(" ", text).split()).strip(" ,-–")
    return days_in(words) if re.search(r"[^\W\d]{3}|[^\W\d] ?[-–,+] ?[^\W\d]", words) else None


def names_days(text: str) -> bool:
    """It has weekdays or holidays, and nothing else but dates and small words."""
    words = re.findall(r"[^\W\d]+", _TITLE.sub(" ", _FILLER.sub("", text.casefold()))[:200])
    days = [w for w in words if re.match("helg|holiday|soh$|röd", w) or (w[2:] and days_in(w))]
    return bool(days) and all(word in days or _SMALL_WORD.fullmatch(word) for word in words)


def names_dates(text: str) -> bool:
    words = re.findall(r"[^\W\d]+", _FILLER.sub("", text.casefold())[:200])
    is_small = all(map(_SMALL_WORD.fullmatch, words))
    return is_small and bool(re.search(rf"{_ONE_DATE}|\d/\d|\b\d\d? [^\W\d]{{3}}", text))


def mentions_days(text: str) -> bool:
    return bool(_DAY_WORD.search(text))


def write_days(days: Days) -> str:
    if days == EVERY_DAY:
        return "dagl"
    if len(days) > 2 and days[-1] - days[0] == len(days) - 1:
        return f"{DAY_LETTERS[days[0]]}-{DAY_LETTERS[days[-1]]}"
    return ",".join(DAY_LETTERS[day] for day in days)


@lru_cache(maxsize=256)
def period(start: date, end: date) -> Dates:
    if not 0 <= (end - start).days <= MAX_PERIOD_DAYS:
        raise CellError(
            f"Perioden {start}–{end} slutar innan den börjar, eller är längre än tio år",
            f"The period {start}–{end} ends before it begins, or is over ten years",
        )
    return tuple(start + timedelta(days=n) for n in range((end - start).days + 1))


@lru_cache(maxsize=256)
def read_dates(cell: object) -> Dates:
    """One date, or a list of dates and periods."""
    text = cell_text(cell)
    if not isinstance(cell, str) or len(text) < 20 or _PERIOD.sub("", text).strip(",; "):
        return (read_date(cell),) if text else ()
    dates: set[date] = set()
    for start, end in _PERIOD.findall(text):
        dates.update(period(read_date(start), read_date(end or start)))
        if len(dates) > MAX_PERIOD_DAYS + 1:
            raise CellError("Datumen är fler än tio års", "There are over ten years of dates")
    return tuple(sorted(dates))


def write_dates(dates: Sequence[date]) -> str:
    periods: list[list[date]] = []
    for day in sorted(dates):
        if periods and (day - periods[-1][-1]).days == 1:
            periods[-1][1:] = [day]
        else:
            periods.append([day])
    return ", ".join("–".join(map(str, each)) for each in periods)


@lru_cache(maxsize=256)
def on_days(days: Days, dates: Dates) -> tuple[Days, Dates]:
    """Weekdays beside dates pick among them."""
    if not days:
        raise CellError("Tåget går inte någon dag", "The train runs on no day")
    kept = tuple(day for day in dates if day.weekday() in days)
    if dates and not kept:
        named = write_days(days)
        raise CellError(
            f"Tåget kan gå {dates[0]} eller {named}, men det datumet är ingen sådan dag",
            f"The train could run on {dates[0]} or on {named}, but that date is no such day",
        )
    return (EVERY_DAY, kept) if dates else (days, ())


def without(days: Days, text: str) -> Days:
    return tuple(day for day in days if not text or day not in read_days(text))
