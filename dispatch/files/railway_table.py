"""A railway as a table: a row for each place, line by line and in order along the line."""

from datetime import date
from pathlib import PurePath
from typing import Any

from dispatch.files.account import Account
from dispatch.files.cells import is_ditto
from dispatch.files.source import Source
from dispatch.files.tables import Columns, Row, folded, read_table
from dispatch.files.tracks import tracks_in
from dispatch.files.yaml_text import Document, Path

PLACE = {
    "name": ("Namn",),
    "type": ("Typ",),
    "staffing": ("Bevakning",),
    "tracks": ("Spår",),
    "side_tracks": ("Sidospår",),
    "phone": ("Telefon",),
    "distance_dispatcher": ("Distanstågklarerare",),
    "may_be_unstaffed": ("Får vara obevakad",),
    "remote": ("Fjärrbevakad",),
    "centre": ("Fjärrcentral",),
    "external": ("Extern",),
    "conditional_clear": ("Då-klart",),
    "turnback": ("Vändning",),
    "close_with_train": ("Stängning med tåg",),
}
LINE = {
    "system": ("Trafikeringssystem",),
    "line_tracks": ("Linjespår",),
    "block_signals": ("Blocksignaler",),
    "after_train": ("Efter tåg",),
    "order_place": ("Orderplats",),
    "atc": (),
}
RAILWAY = {"railway": ("Järnväg",), "timezone": ("Tidszon",), "rules": ("Regler",)}
COLUMNS = Columns(
    {"signature": ("Signatur", "Sign", "Place"), "line": ("Linje", "Bana"), "km": ("Kilometer",)}
    | PLACE
    | LINE
    | RAILWAY,
    required=("signature", "name", "system"),
)
_KEYS = {"line_tracks": "tracks", "railway": "name"}
_TRACKS = ("tracks", "side_tracks", "line_tracks")
_WORDS = {
    "bevakad": "staffed",
    "obevakad": "unstaffed",
    "stängd": "closed",
    "hållplats": "hallplats",
    "säo": "sao",
    "station": "driftplats",
    "hp": "hallplats",
    "hpl": "hallplats",
    "lp": "linjeplats",
}


def railway_table(source: Source, name: str = "", account: Account | None = None) -> Document:
    places: dict[str, dict[str, Any]] = {}
    lines: list[dict[str, Any]] = []
    document = Document(source, {"places": places, "lines": lines})
    document.headings = {key: words[0] for key, words in COLUMNS.headings.items() if words}
    label, above = None, Row(0, {})
    for row in read_table(source, COLUMNS, account):
        for column in (
            column for column in row.cells if is_ditto(row.text(column), in_words=False)
        ):
            row.cells[column] = above.cells.get(column, "")
        above = row
        if any(isinstance(row.cells.get(column), date) for column in _TRACKS):
            raise source.error(
                row.line,
                "Spåren har sparats som ett datum. Skriv dem med blanksteg emellan: 1 2 3.",
                "The tracks were saved as a date. Write them with spaces between: 1 2 3.",
            )
        key = row.text("signature")
        if not key:
            raise source.error(row.line, "Raden saknar signatur", "The row has no signature")
        if not lines or folded(row.text("line")) not in ("", label):
            label = folded(row.text("line"))
            document.lines["lines", len(lines)] = row.line
            lines.append({"places": [], "km": []})
        document.lines.setdefault(("places", key), row.line)
        for column in ("places", "km"):
            document.lines["lines", len(lines) - 1, column, len(lines[-1][column])] = row.line
        lines[-1]["places"].append(key)
        lines[-1]["km"] += filter(None, [row.text("km")])
        _merge(document, places.setdefault(key, {}), ("places", key), row, PLACE)
        _merge(document, lines[-1], ("lines", len(lines) - 1), row, LINE)
        _merge(document, document.value, (), row, RAILWAY)
    document.value.setdefault("name", name or PurePath(source.name).stem)
    return document


def _merge(
    document: Document, known: dict[str, Any], path: Path, row: Row, columns: dict[str, Any]
) -> None:
    """A junction has several rows, and so has a line. They may repeat, but not contradict."""
    for column in filter(row.text, columns):
        key, value = _KEYS.get(column, column), _value(column, row.text(column))
        line = document.lines.setdefault((*path, key), row.line)
        if known.setdefault(key, value) != value:
            raise document.source.error(
                row.line,
                f"{column} är ett annat än på rad {line}. En ny linje börjar i kolumnen Linje.",
                f"{column} differs from line {line}. A new line begins in the column Line.",
            )


def _value(column: str, text: str) -> object:
    if column in _TRACKS:
        return tracks_in(text)
    if column in ("type", "staffing", "rules"):
        return _WORDS.get(folded(text), text.casefold())
    return text.upper() if column == "system" else text
