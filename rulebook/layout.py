"""A railway's fixed facts: its places and lines."""

from collections import deque
from collections.abc import Callable, Iterator
from datetime import date, datetime
from functools import cache, cached_property
from itertools import pairwise
from typing import Annotated, Literal
from zoneinfo import ZoneInfo, available_timezones

from msgspec import Meta, Struct

from rulebook.fields import MAX_PLACES as MAX_PLACES
from rulebook.fields import Kilometre, Labels, Name, PlaceId, Staffing, System
from rulebook.identifiers import visible
from rulebook.text import Text

NOMINAL_KM = 5.0

Link = tuple[str, str]
Stretch = tuple[str, ...]


def link(one: str, other: str) -> Link:
    return (one, other) if one < other else (other, one)


def links_of(stretch: Stretch) -> frozenset[Link]:
    return frozenset(link(*pair) for pair in pairwise(stretch))


def part_of(way: Stretch, start: str, goal: str) -> Stretch:
    """From one of its places to another, in either direction."""
    first, last = way.index(start), way.index(goal)
    return way[first : last + 1] if first <= last else way[last : first + 1][::-1]


class Plain(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Place(Plain, frozen=True, kw_only=True):
    name: Name
    type: Literal["driftplats", "linjeplats", "hallplats"] = "driftplats"
    staffing: Staffing = "staffed"
    tracks: Labels = ()
    side_tracks: Labels = ()
    phone: Name | None = None
    distance_dispatcher: PlaceId | None = None
    may_be_unstaffed: bool = False
    remote: bool = False
    centre: Name | None = None
    external: bool = False
    conditional_clear: bool = False
    turnback: bool = False
    close_with_train: bool = False

    @property
    def initial_staffing(self) -> Staffing:
        return self.staffing if self.type == "driftplats" else "unstaffed"


class Line(Plain, frozen=True, kw_only=True):
    system: System
    places: Annotated[tuple[PlaceId, ...], Meta(min_length=2, max_length=MAX_PLACES)]
    km: tuple[Kilometre, ...] = ()
    tracks: Labels = ()
    block_signals: bool = False
    after_train: bool = True
    atc: bool = True
    order_place: PlaceId | None = None


class Layout(Plain, frozen=True, kw_only=True, dict=True):
    name: Name
    timezone: Name = "Europe/Stockholm"
    rules: Literal["ttj", "sao"] = "ttj"
    places: Annotated[dict[PlaceId, Place], Meta(max_length=MAX_PLACES)]
    lines: Annotated[tuple[Line, ...], Meta(max_length=MAX_PLACES)]

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @cached_property
    def line_of(self) -> dict[Link, Line]:
        return {link(*pair): line for line in self.lines for pair in pairwise(line.places)}

    @cached_property
    def adjacent(self) -> dict[str, list[str]]:
        """Each place's neighbours, in the order of the lines.

        The places too are in that order, since signing sorts the keys of `places`.
        """
        found: dict[str, list[str]] = {}
        for line in self.lines:
            for one, other in pairwise(line.places):
                found.setdefault(one, []).append(other)
                found.setdefault(other, []).append(one)
        return found

    @cached_property
    def distant_ends(self) -> list[str]:
        return [key for key in self.adjacent if self.places[key].distance_dispatcher]

    @cached_property
    def has_loop(self) -> bool:
        """Whether more than one way joins any two places."""
        unreached, parts = set(self.adjacent), 0
        while unreached:
            unreached -= self.reach(unreached.pop()).keys()
            parts += 1
        return len(self.line_of) > len(self.adjacent) - parts

    def day_of(self, moment: datetime) -> date:
        return moment.astimezone(self.zone).date()

    def name_of(self, place: str) -> str:
        return self.places[place].name if place in self.places else place

    def span(self, stretch: Stretch) -> str:
        if len(stretch) < 2:
            return "".join(map(self.name_of, stretch))
        return f"{self.name_of(stretch[0])}–{self.name_of(stretch[-1])}"

    def km_between(self, one: str, other: str) -> tuple[float, float] | None:
        """The km values of two adjacent places, if their line has any."""
        line = self.line_of[link(one, other)]
        if not line.km:
            return None
        return line.km[line.places.index(one)], line.km[line.places.index(other)]

    def length(self, one: str, other: str) -> float:
        """Between adjacent places. On a line without km they count as evenly spaced."""
        km = self.km_between(one, other)
        return abs(km[0] - km[1]) if km else NOMINAL_KM

    def distance(self, way: Stretch) -> float | None:
        """In km, if all of its lines have any."""
        posts = [
            self.km_between(*pair) if link(*pair) in self.line_of else None
            for pair in pairwise(way)
        ]
        return None if None in posts else sum(abs(km[0] - km[1]) for km in posts if km)

    def reach(
        self, start: str, goal: str | None = None, passing: Callable[[str], bool] | None = None
    ) -> dict[str, str]:
        """The places that can be reached, nearest first, each with the one before it."""
        came_from = {start: start}
        queue = deque([start])
        while queue and goal not in came_from:
            here = queue.popleft()
            for beyond in self.adjacent[here]:
                if beyond not in came_from:
                    came_from[beyond] = here
                    if passing is None or passing(beyond):
                        queue.append(beyond)
        return came_from

    def route(
        self, start: str, goal: str, passing: Callable[[str], bool] | None = None
    ) -> Stretch | None:
        """The way from one place to another that passes the fewest places."""
        if start == goal or start not in self.adjacent:
            return None
        came_from = self.reach(start, goal, passing)
        if goal not in came_from:
            return None
        way = [goal]
        while way[-1] != start:
            way.append(came_from[way[-1]])
        return tuple(reversed(way))

    def route_without_calls(self, start: str, goal: str) -> Stretch | None:
        """Between two calls of a train: by one section if there is one, as places are planned."""
        if not self.has_loop or link(start, goal) in self.line_of:
            return self.route(start, goal)

        def is_passed(place: str) -> bool:
            return self.places[place].initial_staffing == "unstaffed"

        # An unstaffed junction lets no train over from one line to another.
        along = (part_of(x.places, start, goal) for x in self.lines if {start, goal} <= {*x.places})
        direct = min((way for way in along if all(map(is_passed, way[1:-1]))), key=len, default=())
        return direct or self.route(start, goal, is_passed) or self.route(start, goal)


# Finding them walks a folder.
_known_zones = cache(available_timezones)

Fault = tuple[tuple[str | int, ...], Text]


def faults(layout: Layout) -> Iterator[Fault]:
    """What makes a layout unusable, each with the path to the value at fault."""
    if layout.timezone not in _known_zones():
        zone = layout.timezone
        yield ("timezone",), Text(f"Okänd tidszon: {zone}", f"Unknown time zone: {zone}")
    if not layout.lines:
        yield ("lines",), Text("Järnvägen har ingen linje", "The railway has no line")
    taken: set[Link] = set()
    for index, line in enumerate(layout.lines):
        yield from _line_faults(layout, ("lines", index), line, taken)
    for key, place in layout.places.items():
        where = ("places", key)
        if key not in layout.adjacent:
            yield where, Text(f"{key} ligger inte på någon linje", f"{key} is on no line")
        distant = place.distance_dispatcher
        if distant is not None and (distant == key or distant not in layout.places):
            yield (
                where,
                Text(
                    f"Distanstågklareraren för {key} ska finnas på en annan, känd driftplats",
                    f"The distance dispatcher of {key} must be at another, known place",
                ),
            )
        if not set(place.side_tracks) <= set(place.tracks):
            yield (
                where,
                Text(
                    f"Sidospåren i {key} ska finnas bland dess spår",
                    f"The side tracks of {key} must be among its tracks",
                ),
            )


def _line_faults(
    layout: Layout, where: tuple[str, int], line: Line, taken: set[Link]
) -> Iterator[Fault]:
    for key in (*line.places, *filter(None, [line.order_place])):
        if key not in layout.places:
            yield where, Text(f"Okänd plats på linjen: {key}", f"Unknown place on the line: {key}")
    if len(set(line.places)) != len(line.places):
        yield where, Text("En plats står två gånger på linjen", "A place is on the line twice")
    for one, other in sorted(links_of(line.places) & taken):
        yield (
            where,
            Text(
                f"{one}–{other} finns redan på en annan linje",
                f"{one}–{other} is on another line too",
            ),
        )
    taken |= links_of(line.places)
    if line.km and len(line.km) != len(line.places):
        yield (
            where,
            Text(
                f"Linjen har {len(line.places)} platser men {len(line.km)} kilometertal",
                f"The line has {len(line.places)} places but {len(line.km)} km values",
            ),
        )
    elif list(line.km) not in (sorted(set(line.km)), sorted(set(line.km), reverse=True)):
        yield (
            where,
            Text(
                "Kilometertalen ska stiga eller falla längs hela linjen",
                "The km values must rise or fall all along the line",
            ),
        )
    if len(set(map(visible, line.tracks))) != len(line.tracks):
        yield where, Text("Två spår har samma namn", "Two tracks have the same name")
    if line.system != "H" and len(line.tracks) > 1:
        yield (
            where,
            Text(
                "Bara en linje i system H kan ha flera spår",
                "Only a system H line can have more than one track",
            ),
        )
