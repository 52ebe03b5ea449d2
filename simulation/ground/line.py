"""Places and the track between them, and where the signals are worked."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

Data = dict[str, Any]
Way = tuple[str, ...]
# A piece of line between two places, or one place, with a track. No track means any.
Spot = tuple[frozenset[str], str]


def spots_along(way: Way, track: str = "") -> list[Spot]:
    return [(frozenset(pair), track) for pair in pairwise(way)]


def spot_at(place: str, track: str | None) -> Spot:
    return frozenset([place]), track or ""


@dataclass(frozen=True, slots=True)
class Piece:
    system: str
    tracks: tuple[str, ...]
    has_block_signals: bool


class Line:
    """Halts are left out: nothing on the ground depends on them."""

    def __init__(self, layout: Data) -> None:
        self.places: dict[str, Data] = {
            key: place
            for key, place in layout["places"].items()
            if place.get("type") != "hallplats"
        }
        self.ways = [tuple(p for p in x["places"] if p in self.places) for x in layout["lines"]]
        self.pieces: dict[frozenset[str], Piece] = {}
        self.next_to: dict[str, list[str]] = {place: [] for place in self.places}
        for way, line in zip(self.ways, layout["lines"], strict=True):
            tracks, signals = tuple(line.get("tracks", ())), line.get("block_signals", False)
            for one, other in pairwise(way):
                self.pieces[frozenset((one, other))] = Piece(line["system"], tracks, signals)
                self.next_to[one].append(other)
                self.next_to[other].append(one)
        self.staffing = {
            key: "unstaffed" if "type" in place else place.get("staffing", "staffed")
            for key, place in self.places.items()
        }
        # The points lie against these lines.
        self.shut = {place: self._shut_at_first(place) for place in self.places}

    def _shut_at_first(self, place: str) -> set[str]:
        if self.is_guarded(place) or len(self.next_to[place]) < 3:
            return set()
        way = next((way for way in self.ways if place in way[1:-1]), None)
        through = (way[way.index(place) - 1], way[way.index(place) + 1]) if way else None
        return set(self.next_to[place]) - set(through or self.next_to[place][:2])

    def is_guarded(self, place: str) -> bool:
        """Its signals show stop until someone clears them."""
        return self.staffing[place] != "unstaffed"

    def is_external(self, place: str) -> bool:
        return bool(self.places[place].get("external"))

    def piece(self, one: str, other: str) -> Piece:
        return self.pieces[frozenset((one, other))]

    def onward(self, start: str, toward: str) -> Way:
        """As far as a movement gets with no further signal."""
        way = [start, toward]
        while not self.is_guarded(here := way[-1]) and here != start:
            system = self.piece(way[-2], here).system
            choices = [p for p in self.next_to[here] if p != way[-2] and p not in self.shut[here]]
            choices = [p for p in choices if self.piece(here, p).system == system]
            if way[-2] in self.shut[here] or len(choices) != 1:
                break
            way += choices
        return tuple(way)

    def between_signals(self, one: str, other: str) -> Way:
        """The whole stretch that a piece is part of, in the piece's direction."""
        return self.onward(other, one)[::-1][:-2] + self.onward(one, other)

    def same_track(self, one: Spot, other: Spot) -> bool:
        if one[0] != other[0]:
            return False
        named = self.pieces[one[0]].tracks if len(one[0]) > 1 else None
        if named is not None and not {one[1], other[1]} <= set(named):
            return True
        return not one[1] or not other[1] or one[1] == other[1]
