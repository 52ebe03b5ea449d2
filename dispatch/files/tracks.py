"""The planned track of a call. One that cannot be used is left out, and the file is still read."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

import msgspec

from dispatch.files.source import InputError, Source
from dispatch.files.tables import Row
from rulebook.fields import Label
from rulebook.identifiers import normal, visible
from rulebook.layout import Layout

_NO_TRACK = ("", "-", "–", "—", "|")
_SPELLING = re.compile(r"(?:(?:spår|sp|track)\b\.? ?)?(.+?)(?:[.,]0+)?")


def _plain(name: str) -> str:
    """The same for `1a`, `1 A`, `01a` and `Spår 1a`."""
    found = _SPELLING.fullmatch(unicodedata.normalize("NFKC", visible(name)).casefold())
    return normal(found[1] if found else name)


def listed_track(layout: Layout | None, place: str, name: str) -> str | None:
    """The place's own name for the track."""
    tracks = layout.places[place].tracks if layout and place in layout.places else ()
    if not name or name in tracks:
        return name or None
    alike = [track for track in tracks if _plain(track) == _plain(name)]
    return alike[0] if len(alike) == 1 else None


def tracks_in(text: str) -> list[str]:
    """A place's tracks as they are listed: `1 2 3`, `1, 2 och 3` or `1-3`."""

    def each(span: re.Match[str]) -> str:
        low, high = sorted(map(int, span.groups()))
        return " ".join(map(str, range(low, high + 1)))

    # A Swedish spreadsheet takes the tracks 1,2 for a number.
    listed = re.sub(r"(?i)[,;/.+&]|\b(?:och|and|spår|tracks?)\b", " ", text)
    return re.sub(r"\b(\d{1,2}) ?[-–—] ?(\d{1,2})\b", each, listed).split()


def is_track_name(text: str) -> bool:
    try:
        return msgspec.convert(text, Label).isprintable()
    except msgspec.ValidationError:
        return False


@dataclass
class TrackColumn:
    layout: Layout | None
    # The first line of each place and track that was left out. An unreadable cell has no name.
    unusable: dict[tuple[str, str], int] = field(default_factory=dict)

    def read(self, row: Row, place: str) -> str | None:
        # A spreadsheet turns `1-2` into a date.
        is_readable = isinstance(row.cells.get("track", ""), str | int | float)
        name = row.text("track") if is_readable else ""
        if is_readable and name in _NO_TRACK:
            return None
        if self.layout and place in self.layout.places and self.layout.places[place].tracks:
            track = listed_track(self.layout, place, name)
        else:
            track = name if is_track_name(name) else None
        if track is None:
            self.unusable.setdefault((place, name), row.line)
        return track

    def warnings(self, source: Source) -> Iterator[InputError]:
        for (place, name), line in self.unusable.items():
            where = self.layout.name_of(place) if self.layout else place
            sv, en = f"Spåret i {where} går inte att läsa", f"The track at {where} cannot be read"
            if name:
                sv, en = f"{where} har inget spår {name[:40]}", f"{where} has no track {name[:40]}"
            yield source.error(
                line,
                f"{sv}. Tåget läses in utan planerat spår där.",
                f"{en}. The train is read with no planned track there.",
            )
