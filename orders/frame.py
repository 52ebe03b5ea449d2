"""A train graph's paper: time across, distance down. What is drawn on it once is kept with it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from orders.history import Point, Trace
from rulebook.layout import Layout, Stretch
from rulebook.text import clock
from rulebook.topology import Topology
from rulebook.views.outlook import Planned

LEFT, RIGHT, TOP, BOTTOM = 136, 25, 28, 12
# Between two names.
CLOSEST = 15
# The width of a digit, and the side of the squares by which labels are kept apart.
DIGIT, SQUARE = 8.4, 14
# After this long with no entry, the same number is another journey.
NEW_JOURNEY = timedelta(hours=6)


class Mark(NamedTuple):
    x: float
    y: float
    text: str = ""
    kind: str = ""
    entry: int | None = None
    width: float = 0
    height: float = 0
    angle: float = 0


class Size(NamedTuple):
    width: float
    height: float
    # It grows until every place has room for its name.
    may_grow: bool = True


@dataclass(frozen=True, eq=False)
class Stroke:
    train: str
    kind: str
    through: list[tuple[float, float]]
    right: float

    @cached_property
    def points(self) -> str:
        return " ".join([f"{x:.0f},{y:.0f}" for x, y in self.through])

    @cached_property
    def spots(self) -> list[Mark]:
        """Where along it, and in view, its number could stand."""
        found: list[Mark] = []
        for (x1, y1), (x2, y2) in pairwise(self.through):
            for share in (0.3, 0.7) if abs(y2 - y1) > 30 else (0.5,) * (y1 != y2):
                x, y = round(x1 + share * (x2 - x1)), round(y1 + share * (y2 - y1))
                if LEFT < x < self.right and y > TOP + 12:
                    angle = round(math.degrees(math.atan2(y2 - y1, x2 - x1)))
                    found.append(Mark(x, y, self.train, angle=angle))
            if len(found) > 23:
                break
        return found


@lru_cache(4096)
def squares_under(spot: Mark, letters: int, right: float) -> frozenset[tuple[float, float]]:
    """None at all if it would be cut off, since the rest would read as another number."""
    cos, sin = math.cos(math.radians(spot.angle)), math.sin(math.radians(spot.angle))
    half = letters * DIGIT / 2
    points = [
        (spot.x + along * cos + up * sin, spot.y + along * sin - up * cos)
        for along in (n * DIGIT - half for n in range(letters + 1))
        for up in (4, 13)
    ]
    if not all(LEFT < x < right for x, _ in points):
        return frozenset()
    return frozenset((x // SQUARE, y // SQUARE) for x, y in points)


class Drawn(NamedTuple):
    strokes: list[Stroke]
    dots: list[Mark]


def routes(layout: Layout) -> list[Stretch]:
    """Lines that follow on from one another make one route."""
    found: list[Stretch] = []
    for line in layout.lines:
        joined = next((n for n, way in enumerate(found) if way[-1] == line.places[0]), None)
        if joined is None or set(found[joined]) & set(line.places[1:]):
            found.append(line.places)
        else:
            found[joined] += line.places[1:]
    return found


class Frame:
    def __init__(self, layout: Layout, route: Stretch, start: datetime, end: datetime, size: Size):
        self.layout, self.route, self.start, self.end = layout, route, start, end
        self.may_grow = size.may_grow
        self.span = size.width - LEFT - RIGHT
        self._zero, self._scale = start.timestamp(), self.span / (end - start).total_seconds()
        lengths = [layout.length(*pair) for pair in pairwise(route)]
        room, least = size.height - TOP - BOTTOM, CLOSEST * size.may_grow
        self.y = {route[0]: float(TOP)}
        for (before, place), length in zip(pairwise(route), lengths, strict=True):
            self.y[place] = round(
                self.y[before] + max(least, room * length / (sum(lengths) or 1)), 1
            )
        self.bottom = max(self.y.values())
        self.width, self.height = size.width, self.bottom + BOTTOM
        self.plot = Mark(LEFT, TOP, width=self.span, height=round(self.bottom - TOP, 1))
        self._drawn: dict[Planned | Trace, Drawn] = {}

    def x(self, moment: datetime | float) -> float:
        seconds = moment.timestamp() if isinstance(moment, datetime) else moment
        return round(LEFT + (seconds - self._zero) * self._scale, 1)

    @cached_property
    def places(self) -> list[Mark]:
        """Where there is not room for every name, driftplatser come first."""
        layout, named = self.layout, list[float]()
        marks = {}
        ends = (self.route[0], self.route[-1])
        for place in sorted(self.y, key=lambda p: (p not in ends, layout.places[p].type)):
            if has_room := all(abs(self.y[place] - y) >= CLOSEST - 0.2 for y in named):
                named.append(self.y[place])
            text = layout.name_of(place) * has_room
            marks[place] = Mark(LEFT, self.y[place], text, layout.places[place].type)
        return [mark for mark in marks.values() if mark.text]

    @cached_property
    def ticks(self) -> list[Mark]:
        step = timedelta(minutes=10 if self.end - self.start <= timedelta(hours=8) else 30)
        moment, found = self.start.replace(minute=0, second=0, microsecond=0), []
        while moment <= self.end:
            if moment >= self.start:
                is_named = moment.minute == 0 or (moment.minute == 30 and step.seconds == 600)
                text = clock(moment, self.layout.zone) if is_named else ""
                found.append(Mark(self.x(moment), TOP, text, "hour" * (moment.minute == 0)))
            moment += step
        return found

    def strokes(
        self, train: str, kind: str, times: Iterable[tuple[str, datetime | float]]
    ) -> Iterator[Stroke]:
        right = LEFT + self.span
        for is_here, group in groupby(times, key=lambda call: call[0] in self.y):
            points = [(self.x(t), self.y[place]) for place, t in group] if is_here else []
            if len({y for _, y in points}) > 1 and points[-1][0] >= LEFT and points[0][0] <= right:
                yield Stroke(train, kind, points, right)

    def planned(self, run: Planned) -> list[Stroke]:
        if run not in self._drawn:
            times = [
                (stop.place, time)
                for stop in run.plan.stops
                if stop.listed or stop.place in (self.route[0], self.route[-1])
                for time in dict.fromkeys((stop.arrival, stop.departure))
            ]
            self._drawn[run] = Drawn(list(self.strokes(run.plan.train, "planned", times)), [])
        return self._drawn[run].strokes

    def actual(self, trace: Trace) -> Drawn:
        if trace not in self._drawn:
            journeys: list[list[Point]] = []
            for point in trace.points:
                if not journeys or point.time - journeys[-1][-1].time > NEW_JOURNEY:
                    journeys.append([])
                journeys[-1].append(point)
            strokes = [
                stroke
                for journey in journeys
                for stroke in self.strokes(
                    trace.train, "actual", [(p.place, p.time) for p in journey]
                )
            ]
            dots = [self._dot(trace.train, p) for p in trace.points if self._shows(p)]
            self._drawn[trace] = Drawn(strokes, dots)
        return self._drawn[trace]

    def _shows(self, point: Point) -> bool:
        return point.place in self.y and self.start <= point.time <= self.end

    def _dot(self, train: str, point: Point) -> Mark:
        text = f"{train} {clock(point.time, self.layout.zone)}"
        return Mark(self.x(point.time), self.y[point.place], text, entry=point.entry)


@lru_cache(24)
def frame_for(
    topology: Topology, route: Stretch, start: datetime, end: datetime, size: Size
) -> Frame:
    return Frame(topology.layout, route, start, end, size)


IN_A_FORM = Size(680, 200, may_grow=False)
