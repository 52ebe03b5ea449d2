"""The train graph's geometry: time across, distance down."""

import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby, pairwise

from django.utils.translation import get_language

from orders.history import History, Period, Point
from rulebook import State
from rulebook.layout import Layout, Stretch
from rulebook.meeting import planned_between
from rulebook.plan import runs_between
from rulebook.records import Hold, Meet
from rulebook.text import clock

LEFT, RIGHT, TOP, BOTTOM = 130, 25, 45, 30
WIDTH = 1150
# A long period gets a wider graph, so that its trains do not run together.
HOUR_WIDTH = 130
HEIGHT = 470
CLOSEST = 17
# After this long with no entry, the same number is another journey.
NEW_JOURNEY = timedelta(hours=6)

Xy = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Mark:
    x: float
    y: float
    text: str = ""
    kind: str = ""
    entry: int | None = None
    width: float = 0
    height: float = 0
    angle: float = 0


@dataclass(frozen=True, slots=True)
class Line:
    train: str
    kind: str
    points: str
    label: Mark | None


@dataclass(slots=True)
class Graph:
    width: float
    height: float
    plot: Mark
    places: list[Mark] = field(default_factory=list)
    ticks: list[Mark] = field(default_factory=list)
    areas: list[Mark] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    dots: list[Mark] = field(default_factory=list)
    meets: list[Mark] = field(default_factory=list)
    now: Mark | None = None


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


class Drawing:
    def __init__(self, state: State, route: Stretch, start: datetime, end: datetime) -> None:
        self.state, self.route, self.start, self.end = state, route, start, end
        self.span = max(WIDTH, HOUR_WIDTH * (end - start) / timedelta(hours=1))
        lengths = [state.layout.length(*pair) for pair in pairwise(route)]
        self.y = {route[0]: float(TOP)}
        for (before, place), length in zip(pairwise(route), lengths, strict=True):
            self.y[place] = round(self.y[before] + max(CLOSEST, HEIGHT * length / sum(lengths)), 1)
        bottom = self.y[route[-1]]
        plot = Mark(LEFT, TOP, width=self.span, height=round(bottom - TOP, 1))
        self.graph = Graph(LEFT + self.span + RIGHT, bottom + BOTTOM, plot)
        self.labels: list[Xy] = []

    def x(self, moment: datetime) -> float:
        return round(LEFT + self.span * ((moment - self.start) / (self.end - self.start)), 1)

    def draw(self, history: History, now: datetime) -> Graph:
        graph, layout = self.graph, self.state.layout
        graph.places = [
            Mark(LEFT, self.y[p], layout.name_of(p), layout.places[p].type) for p in self.route
        ]
        self._ticks()
        for period in history.periods:
            self._period(period, now)
        for run in runs_between(self.state, self.start, self.end):
            times = [
                (s.place, t)
                for s in run.stops
                if s.listed or s.place in (self.route[0], self.route[-1])
                for t in (s.arrival, s.departure)
            ]
            self._line(run.train, "planned", times, is_named=run.train not in history.trains)
        for train, points in history.trains.items():
            self._actual(train, points, now)
        self._meets()
        if self.start <= now <= self.end:
            graph.now = Mark(self.x(now), TOP)
        return graph

    def _ticks(self) -> None:
        step = timedelta(minutes=10 if self.end - self.start <= timedelta(hours=8) else 30)
        moment = self.start.replace(minute=0, second=0, microsecond=0)
        while (moment := moment + step) <= self.end + step:
            tick = moment - step
            if tick >= self.start:
                is_named = tick.minute == 0 or (tick.minute == 30 and step.seconds == 600)
                text = clock(tick, self.state.layout.zone) if is_named else ""
                self.graph.ticks.append(Mark(self.x(tick), TOP, text, "hour" * (tick.minute == 0)))

    def _period(self, period: Period, now: datetime) -> None:
        ys = self._at_km(period) or [self.y[place] for place in period.stretch if place in self.y]
        lasts = self.end if period.kind == "speed" else now
        left, right = (
            self.x(max(period.start, self.start)),
            self.x(min(period.end or lasts, self.end)),
        )
        if len(ys) < min(2, len(period.stretch)) or right < left:
            return
        height = max(max(ys) - min(ys), 3 if period.entry is None else 7)
        top = round((max(ys) + min(ys) - height) / 2, 1)
        text, width = period.text.into(get_language()), max(round(right - left, 1), 3)
        self.graph.areas.append(
            Mark(left, top, text, period.kind, period.entry, width, round(height, 1))
        )

    def _at_km(self, period: Period) -> list[float]:
        found = []
        for km in period.km:
            for one, other in pairwise(period.stretch):
                posts = (
                    self.state.layout.km_between(one, other)
                    if {one, other} <= self.y.keys()
                    else None
                )
                if posts and min(posts) <= km <= max(posts):
                    share = (km - posts[0]) / (posts[1] - posts[0])
                    found.append(self.y[one] + share * (self.y[other] - self.y[one]))
        return found if len(found) >= 2 else []

    def _line(
        self, train: str, kind: str, times: list[tuple[str, datetime]], *, is_named: bool = True
    ) -> None:
        for is_here, group in groupby(times, key=lambda call: call[0] in self.y):
            points = [(self.x(t), self.y[place]) for place, t in group] if is_here else []
            if len({y for _, y in points}) > 1 and points[-1][0] >= LEFT:
                label = self._label(train, points) if is_named else None
                text = " ".join(f"{x},{y}" for x, y in points)
                self.graph.lines.append(Line(train, kind, text, label))

    def _label(self, train: str, points: list[Xy]) -> Mark | None:
        """Along the line, at the first spot in view that no other label has taken."""
        for (x1, y1), (x2, y2) in pairwise(points):
            for share in (0.3, 0.7) if abs(y2 - y1) > 10 else ():
                x, y = round(x1 + share * (x2 - x1), 1), round(y1 + share * (y2 - y1), 1)
                is_free = all(abs(x - ox) > 14 or abs(y - oy) > 34 for ox, oy in self.labels)
                if LEFT + 10 < x < LEFT + self.span - 10 and is_free:
                    self.labels.append((x, y))
                    return Mark(
                        x, y, train, angle=round(math.degrees(math.atan2(y2 - y1, x2 - x1)))
                    )
        return None

    def _actual(self, train: str, points: list[Point], now: datetime) -> None:
        journeys: list[list[Point]] = []
        for point in sorted(points, key=lambda point: point.time):
            if not journeys or point.time - journeys[-1][-1].time > NEW_JOURNEY:
                journeys.append([])
            journeys[-1].append(point)
            if point.place in self.y and self.start <= point.time <= self.end:
                text = f"{train} {clock(point.time, self.state.layout.zone)}"
                self.graph.dots.append(
                    Mark(self.x(point.time), self.y[point.place], text, entry=point.entry)
                )
        for journey in journeys:
            self._line(train, "actual", [(point.place, point.time) for point in journey])
        for hold in self.state.all(Hold):
            if (
                hold.train == train
                and hold.is_out
                and not hold.reported_at
                and {hold.origin, hold.target} <= self.y.keys()
            ):
                # Where it is on the section is not known, so the line stops half way.
                middle = round((self.y[hold.origin] + self.y[hold.target]) / 2, 1)
                text = f"{self.x(hold.time)},{self.y[hold.origin]} {self.x(now)},{middle}"
                self.graph.lines.append(Line(train, "running", text, None))

    def _meets(self) -> None:
        state = self.state
        for planned in planned_between(state, self.start, self.end):
            meet, changed = planned.record, state.get(Meet, *planned.record.address)
            if not (changed and changed.day == planned.day):
                self._meet(meet, planned.leaving.departure)
        for meet in state.all(Meet):
            runs = (r for r in runs_between(state, self.start, self.end) if r.train == meet.train)
            stop = next(filter(None, (run.stop_at(meet.place) for run in runs)), None)
            if stop and not meet.released_by:
                self._meet(meet, stop.departure)

    def _meet(self, meet: Meet, moment: datetime) -> None:
        if meet.place in self.y:
            kind = "planned" if meet.kind == "planned" else "ordered"
            text = f"{meet.train} / {meet.meets}"
            self.graph.meets.append(Mark(self.x(moment), self.y[meet.place], text, kind))
