"""The days that a train runs: weekdays, dates and periods, as they are typed."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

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
_FILLER = re.compile(r"\b(?:går|endast|bara|på|runs|only|on)\b")
_TITLE = re.compile(r"(?i)\b(?:tidtabell|timetable|trafik|gäller|tåg|trains|20\d\d)\b|[:()*]")
_DAY_WORD = re.compile(
    r"(?i)\b(?:(?:mån|tis|ons|tors|fre|lör|sön|var|helg)dag|helg|"
    r"(?:mon|tues|wednes|thurs|fri|satur|sun|week)day|weekend|m-f\b)"
)
_ONE_DATE = r"\d{4}-\d\d-\d\d"
_PERIOD = re.compile(rf"({_ONE_DATE})(?: ?(?:--?|[–—]|\.\.|till|to) ?({_ONE_DATE}))?")


def read_days(text: str) -> Days:
    words = _FILLER.sub("", text.casefold()).strip(" .")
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
    is_english = re.search(r"day|tue|wed|thu|fri|sat|sun", found.string)
    return found[0] if found[0] == " to " and not is_english else "-"


def _without_and(words: str, text: str) -> str:
    """A lone o between two days is onsdag, or short for "och"."""
    found = re.search(r"(\w+)\.? o\.? (\w+)", words)
    if found is None:
        return words
    before, after = weekday(found[1]), weekday(found[2])
    if before is None or after is None or not before < 2 < after or len(found[1]) > 2:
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
        f"”{text[:40]}” är inga entydiga gångdagar. Skriv t.ex. M-F, Ti,To, L,S eller dagl.",
        f"“{text[:40]}” are not unambiguous running days. Write M-F, Ti,To, L,S or dagl.",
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


def mentions_days(text: str) -> bool:
    return bool(_DAY_WORD.search(text))


def write_days(days: Days) -> str:
    if days == EVERY_DAY:
        return "dagl"
    if len(days) > 2 and days[-1] - days[0] == len(days) - 1:
        return f"{DAY_LETTERS[days[0]]}-{DAY_LETTERS[days[-1]]}"
    return ",".join(DAY_LETTERS[day] for day in days)


def period(start: date, end: date) -> Iterator[date]:
    if not 0 <= (end - start).days <= MAX_PERIOD_DAYS:
        raise CellError(
            f"Perioden {start}–{end} slutar innan den börjar, eller är längre än tio år",
            f"The period {start}–{end} ends before it begins, or is over ten years",
        )
    return (start + timedelta(days=n) for n in range((end - start).days + 1))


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
