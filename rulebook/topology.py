"""Sections, derived from the layout and from how its places are staffed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

from rulebook.fields import System
from rulebook.layout import Layout, Line, Link, Stretch, link, links_of
from rulebook.records import Post, area_of


@dataclass(frozen=True, eq=False, slots=True)
class Section:
    path: Stretch
    lines: tuple[Line, ...]
    links: frozenset[Link]
    ends: tuple[str, str]
    key: str
    system: System
    # The only track has no name.
    tracks: tuple[str, ...]

    @property
    def block_signals(self) -> bool:
        return all(line.block_signals for line in self.lines)

    @property
    def after_train(self) -> bool:
        return all(line.after_train for line in self.lines)

    def shares(self, track: str | None, other: str | None) -> bool:
        """Whether what is on one track can be in the way of what is on the other.

        It can where the tracks are not the same all along, and for a track of a section that was.
        """
        tracks = self.tracks
        if track == other or track not in tracks or other not in tracks:
            return True
        return any(set(line.tracks) != set(tracks) for line in self.lines[1:])

    def overlaps(self, stretch: Stretch) -> bool:
        return not self.links.isdisjoint(links_of(stretch))

    def entry_end(self, stretch: Stretch) -> str:
        """The end at which a train that follows the stretch enters the section."""
        first, second = next(pair for pair in pairwise(stretch) if link(*pair) in self.links)
        return self.ends[0 if self.path.index(first) < self.path.index(second) else 1]

    def other(self, end: str) -> str:
        return self.ends[1] if end == self.ends[0] else self.ends[0]

    def seen_from(self, end: str) -> Stretch:
        return self.path if end == self.ends[0] else self.path[::-1]

    def toward(self, end: str) -> str:
        """The first place along the line from this end. It survives merging and splitting."""
        return self.path[1] if end == self.ends[0] else self.path[-2]

    def normal_track(self, origin: str) -> str:
        return self.tracks[0 if origin == self.ends[0] else min(1, len(self.tracks) - 1)]


def initial_post(layout: Layout, place: str) -> Post:
    """An unstaffed junction lets its first line through, and is closed towards the others."""
    staffing = layout.places[place].initial_staffing
    adjacent = layout.adjacent[place]
    if staffing != "unstaffed" or len(adjacent) <= 2:
        return Post(place=place, staffing=staffing)
    through = next(
        (
            (line.places[index - 1], line.places[index + 1])
            for line in layout.lines
            if place in line.places[1:-1]
            for index in [line.places.index(place)]
        ),
        adjacent[:2],
    )
    closed = tuple(other for other in adjacent if other not in through)
    return Post(place=place, staffing=staffing, closed_toward=closed)


class Topology:
    def __init__(self, layout: Layout, changed: Mapping[str, Post]) -> None:
        self.layout = layout
        self.posts = {
            place: changed.get(place) or initial_post(layout, place) for place in layout.adjacent
        }
        self.sections: dict[str, Section] = {}
        self.on_link: dict[Link, Section] = {}
        self.ambiguous: list[Stretch] = []
        self._twins: set[str] = set()
        self._touching: dict[str, tuple[Section, ...]] = {}
        for line in layout.lines:
            for one, other in pairwise(line.places):
                if link(one, other) not in self.on_link:
                    self._add(self._grown(self._grown((other, one))[::-1]))

    def _grown(self, start: Stretch) -> Stretch:
        """Extend a path at its far end, through every place that is no section's end."""
        path = list(start)
        while path[-1] != path[0]:
            before, here = path[-2:]
            post = self.posts[here]
            if post.staffing != "unstaffed" or before in post.closed_toward:
                break
            system = self.layout.line_of[link(before, here)].system
            onward = [
                beyond
                for beyond in self.layout.adjacent[here]
                if beyond != before
                and beyond not in post.closed_toward
                and self.layout.line_of[link(here, beyond)].system == system
            ]
            if len(onward) != 1:
                break
            path.append(onward[0])
        return tuple(path)

    def _add(self, path: Stretch) -> None:
        lines = tuple({id(x): x for x in map(self._line, pairwise(path))}.values())
        ends = (path[0], path[-1])
        tracks = lines[0].tracks if len(lines[0].tracks) > 1 else ("",)
        section = Section(path, lines, links_of(path), ends, area_of(ends), lines[0].system, tracks)
        # Commands name a section by its ends, so those must tell it from all others.
        if section.key in self.sections or ends[0] == ends[1]:
            self.ambiguous.append(path)
            self._twins.add(section.key)
        self.sections[section.key] = section
        self.on_link.update(dict.fromkeys(section.links, section))

    def _line(self, pair: tuple[str, str]) -> Line:
        return self.layout.line_of[link(*pair)]

    def has_twin(self, section: Section) -> bool:
        """Another section has the same ends, so that no command can tell them apart."""
        return section.key in self._twins

    def between(self, one: str, other: str) -> Section | None:
        return self.sections.get(area_of((one, other)))

    def touching(self, place: str) -> list[Section]:
        """The sections that end at the place, and the one that passes through it."""
        if place not in self._touching and (adjacent := self.layout.adjacent.get(place)):
            self._touching[place] = tuple(_distinct(self.on_link[link(place, p)] for p in adjacent))
        return list(self._touching.get(place, ()))

    def ending_at(self, place: str) -> list[Section]:
        return [section for section in self.touching(place) if place in section.ends]

    def around(self, place: str) -> Section | None:
        return next((s for s in self.touching(place) if place not in s.ends), None)

    def along(self, stretch: Stretch) -> list[Section]:
        """The sections that share some line with the stretch, in its order."""
        found = (self.on_link.get(link(*pair)) for pair in pairwise(stretch))
        return _distinct(section for section in found if section)

    def ends_along(self, stretch: Stretch) -> list[str]:
        """The places that answer for a stretch, or for a single place."""
        if len(stretch) == 1:
            around = self.around(stretch[0])
            return list(around.ends if around else stretch)
        return list(dict.fromkeys(end for section in self.along(stretch) for end in section.ends))

    def ends_around(self, stretch: Stretch) -> list[str]:
        """The ends of every section that shares the stretch, or that touches a single place."""
        sections = self.along(stretch) or self.touching(stretch[0])
        return [end for section in sections for end in section.ends]


def _distinct(sections: Iterable[Section]) -> list[Section]:
    return list(dict.fromkeys(sections))
