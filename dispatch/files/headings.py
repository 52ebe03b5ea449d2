"""What each column of a timetable is: by its heading, by its cells, or by the user's word."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from dispatch.files.account import Account, short
from dispatch.files.cells import CellError, is_clearly_a_time, is_ditto, is_no_time, is_time
from dispatch.files.days import days_in, days_in_words, names_days, read_dates, weekday
from dispatch.files.sheets import Cells, cell_text, letter_of
from dispatch.files.source import InputError, Source
from dispatch.files.tables import folded
from rulebook.text import Text

MEANINGS = {
    "train": Text("Tågnummer", "Train number"),
    "place": Text("Plats", "Place"),
    "arrival": Text("Ankomst", "Arrival"),
    "departure": Text("Avgång", "Departure"),
    "time": Text("Tid", "Time"),
    "event": Text("Ank eller avg", "Arrival or departure"),
    "days": Text("Gångdagar", "Running days"),
    "not_days": Text("Dagar då tåget inte går", "Days when it does not run"),
    "date": Text("Datum", "Date"),
    "first_date": Text("Första datum", "First date"),
    "last_date": Text("Sista datum", "Last date"),
    "track": Text("Spår", "Track"),
}
NOT_READ = ""
_HEADINGS = {
    "train": "tåg tågnr tågnum tågid tag tagnr tagnummer trainno trainnr trainid tågnamn "
    "advertisedtrainident",
    "place": "driftplats trafikplats station signatur sign dp dpl tpl stop hållplats namn name "
    "platsnamn stationsnamn stationname stopname platssignatur trafikplatssignatur signature "
    "location locationsignature ort",
    "arrival": "ank ankomsttid anktid ankommer arr arrives arrivaltime planeradankomst",
    "departure": "avg avgångstid avgtid avgår avgang dep departs departuretime planeradavgång",
    "time": "kl klockan klockslag planeradtid advertisedtimeatlocation",
    "event": "ankavg avgank arrdep händelse aktivitet activitytype",
    "days": "dagar dag går gångdag trafikdagar kördagar veckodag veckodagar trafikeras day "
    "weekday weekdays runs runson operatingdays",
    "not_days": "gårej gårinte utom ej except",
    "date": "trafikdatum avgångsdatum gångdatum dates",
    "first_date": "from fråndatum fromdatum frånochmed giltigfrån gällerfrån startdatum startdate "
    "validfrom",
    "last_date": "tom tilldatum tomdatum tillochmed giltigtill gällertill slutdatum enddate "
    "validto",
    "track": "spårnr spårnummer planeratspår trackno plannedtrack trackatlocation",
}
_KNOWN = {
    folded(word): meaning
    for meaning, words in _HEADINGS.items()
    for word in (meaning, *MEANINGS[meaning], *words.split())
}
_EVENTS = {
    **dict.fromkeys(["ank", "ankomst", "ankommer", "arr", "arrival", "t", "till"], "arrival"),
    **dict.fromkeys(
        ["avg", "avgång", "avgang", "avgår", "dep", "departure", "fr", "från"], "departure"
    ),
}
_OF_DAYS = re.compile(r"dag|day|går|gång|trafik|kör|run|period|gäller|giltig|operat")
_NEGATED = re.compile(r"(?i)\b(ej|inte|utom|not?|except)\b|inställ|undant|cancel")
_CANCELLED = re.compile(r"(?i)inställ[td]|cancell?ed|går (ej|inte)\.?$")
_TICKED = ("x", "1", "ja", "j", "yes", "y", "true", "sant", "✓", "•")
_UNTICKED = ("", "0", "nej", "n", "no", "false", "falskt", "-", "–")
SAMPLED = 3


@dataclass(slots=True)
class Column:
    index: int
    heading: str
    # None until it is known. A column of ticks has the numbers of its weekdays.
    meaning: str | None
    sample: str = ""

    @property
    def letter(self) -> str:
        return letter_of(self.index)

    @property
    def name(self) -> str:
        return short(self.heading) or self.letter


class ColumnsError(InputError):
    """The user can answer it by saying what the columns are."""

    def __init__(self, source: Source, line: int, text: Text, columns: list[Column]) -> None:
        super().__init__(source.name, line, *text)
        self.columns = columns


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> str | None:
    return _KNOWN.get(folded(heading)) or _KNOWN.get(folded(re.sub(r"\(.*\)", "", heading[:80])))


def event_in(text: str) -> str | None:
    return _EVENTS.get(text.casefold().rstrip("."))


def is_ticked(cell: object, days: str) -> bool:
    text = cell_text(cell).casefold()
    if text in _TICKED or text in _UNTICKED or str(weekday(text)) == days:
        return text not in _UNTICKED
    raise CellError(f"”{text[:40]}” är varken ja eller nej", f"“{text[:40]}” is neither yes nor no")


def said_of(said: Mapping[str, str], heading: str, index: int) -> str | None:
    """A letter counts before a heading, since two columns may have the same one."""
    by_heading = {folded(key): meaning for key, meaning in said.items() if folded(key)}
    return said.get(letter_of(index), by_heading.get(folded(heading)))


def named_in(cells: Sequence[object], said: Mapping[str, str]) -> list[str]:
    headings = [cell_text(cell) for cell in cells]
    by_heading = {folded(key): meaning for key, meaning in said.items() if folded(key)}
    found = ((by_heading and by_heading.get(folded(h))) or meaning_of(h) for h in headings if h)
    return [meaning for meaning in found if meaning]


def columns_of(
    source: Source, header: Cells, body: list[Cells], said: Mapping[str, str], account: Account
) -> list[Column]:
    """Refuses where a column that is not understood may change what the others mean."""
    line, headings = header[0], [cell_text(cell) for cell in header[1]]
    headings += [""] * (max((len(cells) for _, cells in body), default=0) - len(headings))
    columns, contents = [], dict[int, list[object]]()
    for index, heading in enumerate(headings):
        meaning = said_of(said, heading, index)
        column = Column(index, heading, meaning_of(heading) if meaning is None else meaning)
        # A row of one cell is a note, and says nothing about its column.
        own = (cells[index] for _, cells in body if len(cells) > max(index, 1))
        contents[index] = [cell for cell in dict.fromkeys(own) if cell_text(cell)]
        column.sample = short(", ".join(map(cell_text, contents[index][:SAMPLED])))
        if meaning is None:
            _by_its_cells(column, contents[index])
        if heading or contents[index]:
            columns.append(column)
    _mark_weekdays(columns, contents)
    _leave_running_times(columns, contents)
    if fault := _fault(columns, contents):
        raise ColumnsError(source, line, fault, columns)
    for column in columns:
        _account_for(source, line, column, said, account)
    return columns


def _by_its_cells(column: Column, cells: list[object]) -> None:
    texts = [text for cell in cells if not is_ditto(text := cell_text(cell))]
    texts = [text for text in texts if text != column.heading]
    if not texts or column.meaning in ("train", "place", "arrival", "departure", "track"):
        return
    is_of_days = bool(_OF_DAYS.search(column.heading.casefold()))
    is_of_days = is_of_days and not _NEGATED.search(column.heading)
    if column.meaning in ("first_date", "last_date") and not any(map(is_dates, cells)):
        column.meaning = None
    elif column.meaning in (None, "days") and is_of_days and all(map(is_dates, cells)):
        column.meaning = "date"
    elif column.meaning is None and all(map(event_in, texts)) and len({*map(event_in, texts)}) > 1:
        column.meaning = "event"
    elif column.meaning is None and is_of_days and are_days(texts):
        column.meaning = "days"


def is_dates(cell: object) -> bool:
    try:
        return bool(read_dates(cell)) and not is_clearly_a_time(cell)
    except CellError:
        return False


def are_days(texts: list[str]) -> bool:
    """Small numbers alone are more likely tracks, or a count."""
    is_plain = all(text.isdecimal() and len(text) < 5 for text in texts)
    return not is_plain and all(map(days_in, texts))


def _are_ticks(cells: list[object]) -> bool:
    texts = (cell_text(cell).casefold() for cell in cells)
    return all(
        text in (*_TICKED, *_UNTICKED) or (text.isalpha() and days_in(text)) for text in texts
    )


def _mark_weekdays(columns: list[Column], contents: dict[int, list[object]]) -> None:
    unknown = [c for c in columns if c.meaning is None and c.heading[:1].isalpha()]
    unknown = [column for column in unknown if _are_ticks(contents[column.index])]
    for column in unknown:
        column.meaning = "".join(map(str, days_in(column.heading) or ())) or None
    # T and S are two days each, and are told by their places in the week.
    letters = "".join(column.heading[0] for column in unknown).casefold()
    if week := re.search("mtotf(ls?)?|mtwtf(ss?)?", letters):
        for day, column in enumerate(unknown[week.start() : week.end()]):
            column.meaning = str(day)
    if not any(contents[column.index] for column in unknown if column.meaning):
        for column in unknown:
            column.meaning = None


def _leave_running_times(columns: list[Column], contents: dict[int, list[object]]) -> None:
    """Beside arrival and departure, Tid may be minutes of running."""
    if {"arrival", "departure"} <= {column.meaning for column in columns}:
        for column in (column for column in columns if column.meaning == "time"):
            column.meaning = "time" if any(map(is_time, contents[column.index])) else None


def _fault(columns: list[Column], contents: dict[int, list[object]]) -> Text | None:
    counts = Counter(column.meaning for column in columns)
    has_times = counts["arrival"] or counts["departure"]
    needed = ["place", *([] if has_times or counts["time"] else ["arrival", "departure"])]
    if missing := [meaning for meaning in needed if not counts[meaning]]:
        return lacking(missing)
    for meaning in MEANINGS.keys() - {"place", "track"}:
        if len(same := [f"{c.name} ({c.letter})" for c in columns if c.meaning == meaning]) > 1:
            sv, en = MEANINGS[meaning]
            return Text(
                f"Både {same[0]} och {same[1]} kan vara {sv.lower()}. Säg vilken som är det.",
                f"Both {same[0]} and {same[1]} could be the {en.lower()}. Say which one is.",
            )
    if has_times and counts["time"]:
        return Text(
            "Tiderna kan stå under Tid, eller under Ankomst och Avgång. Säg vilka som gäller.",
            "The times could be under Time, or under Arrival and Departure. Say which hold.",
        )
    has_ticks = any((column.meaning or "").isdigit() for column in columns)
    for column in (column for column in columns if column.meaning is None):
        if has_ticks and contents[column.index] and _are_ticks(contents[column.index]):
            return Text(
                f"Kolumnen {column.name} kan vara en veckodag eller något annat. Ändra rubriken.",
                f"The column {column.name} could be a weekday, or not. Change its heading.",
            )
        if could_be := _could_be(column.heading, contents[column.index], counts):
            shown = f"{column.name} ({could_be[0]})"
            return Text(
                f"Kolumnen {shown} kan vara {could_be[1].sv}, eller en anmärkning. Säg vad den är.",
                f"The column {shown} could be {could_be[1].en}, or a remark. Say what it is.",
            )
    return None


def lacking(meanings: list[str]) -> Text:
    sv = " eller ".join(MEANINGS[meaning].sv for meaning in meanings)
    if "place" in meanings and len(meanings) > 1:
        return lacking(["place"])
    return Text(
        f"Hittar ingen kolumn för {sv}. Säg vilken det är, eller ändra dess rubrik.",
        f"No column is headed {' or '.join(meanings)}. Say which it is, or change its heading.",
    )


def may_be_of_days(heading: str, texts: list[str]) -> bool:
    is_headed = re.fullmatch(
        r"kör|period|gäller|giltig\w*|går\w*|\w*(dag(ar)?|days?)", folded(heading)
    )
    return bool(is_headed) or any(
        names_days(text) or re.match(r"\d\d?/\d\d? ?[-–]", text) for text in texts
    )


def says_cancelled(text: str) -> bool:
    return bool(_CANCELLED.match(text))


def _could_be(
    heading: str, cells: list[object], counts: Counter[str | None]
) -> tuple[str, Text] | None:
    """A cell that shows it, and what the column may be."""
    texts = [text for cell in cells if not is_ditto(text := cell_text(cell))]
    for text in texts:
        if says_cancelled(text):
            return short(text), Text("tåg som inte går", "trains that do not run")
        if days_in_words(text) and (not counts["days"] or _NEGATED.search(text)):
            return short(text), Text("gångdagar", "running days")
    if not texts:
        return None
    if (
        not counts["days"]
        and not counts["date"]
        and (are_days(texts) or may_be_of_days(heading, texts))
    ):
        return short(texts[0]), Text("gångdagar", "running days")
    if not counts["date"] and all(map(is_dates, cells)):
        return short(texts[0]), Text("tågens datum", "the trains' dates")
    is_of_times = all(is_time(cell) or is_no_time(cell) for cell in cells)
    lacks_one = not counts["time"] and not (counts["arrival"] and counts["departure"])
    if lacks_one and is_of_times and any(map(is_time, cells)):
        return short(texts[0]), Text("ankomst eller avgång", "the arrival or the departure")
    return None


def _account_for(
    source: Source, line: int, column: Column, said: Mapping[str, str], account: Account
) -> None:
    name, meaning = column.name, column.meaning
    is_said = said_of(said, column.heading, column.index) is not None
    if not meaning:
        text = Text(f"Utelämnat: kolumnen {name}", f"Left out: the column {name}")
    elif meaning in MEANINGS and meaning != meaning_of(column.heading) and not is_said:
        sv, en = MEANINGS[meaning]
        text = Text(f"Kolumnen {name} är läst som: {sv}", f"The column {name} is read as: {en}")
    else:
        return
    account.add(ColumnsError(source, line, text, [column]))
