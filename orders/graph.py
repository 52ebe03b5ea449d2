"""The train graph: what was planned, what has happened, what is expected, and where it clashes."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import get_language

from journal.templatetags.book import say
from orders.frame import LEFT, TOP, Frame, Mark, Stroke, squares_under
from orders.history import History, Period
from rulebook import State
from rulebook.chapters.field.wording import plan_name
from rulebook.meeting import planned_between
from rulebook.records import Hold, Meet, PlannedWork
from rulebook.text import Text
from rulebook.views.conflicts import Conflict
from rulebook.views.outlook import MINUTE, Planned, Running, planned_around

# A forecast that is further than this from the plan is drawn as late.
LATE = 3 * MINUTE


class Line(NamedTuple):
    train: str
    kind: str
    points: str
    label: Mark | None


@dataclass(slots=True)
class Graph:
    frame: Frame
    areas: list[Mark] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    forecasts: list[Line] = field(default_factory=list)
    conflicts: list[Mark] = field(default_factory=list)
    dots: list[Mark] = field(default_factory=list)
    meets: list[Mark] = field(default_factory=list)
    now: Mark | None = None


def window(now: datetime, before: timedelta, length: timedelta) -> tuple[datetime, datetime]:
    """It moves ten minutes at a time, so that nothing creeps under the pointer."""
    start = now.replace(minute=now.minute // 10 * 10, second=0, microsecond=0) - before
    return start, start + length


class Drawing:
    def __init__(self, state: State, frame: Frame, now: datetime) -> None:
        self.state, self.frame, self.now, self.y = state, frame, now, frame.y
        self.graph = Graph(frame)
        self._taken: set[tuple[float, float]] = set()

    def draw(self, history: History, runs: list[Running], conflicts: list[Conflict]) -> Graph:
        graph, frame = self.graph, self.frame
        for period in history.periods:
            if period.entry or frame.may_grow:
                self._period(period)
        for work in self.state.all(PlannedWork):
            name = plan_name(self.state, work)
            text = Text(f"Planerat: {name.sv}", f"Planned: {name.en}")
            self._period(Period("plan", work.stretch, text, work.entry, work.begins, work.until))
        for trace in history.trains.values():
            if trace.points and trace.points[-1].time >= frame.start:
                strokes, dots = frame.actual(trace)
                graph.lines += [self._line(stroke) for stroke in strokes]
                graph.dots += dots
        for run in runs:
            self._forecast(run)
        named = {line.train for line in (*graph.lines, *graph.forecasts) if line.label}
        planned = self._planned()
        for stroke in (stroke for each in planned for stroke in frame.planned(each)):
            graph.lines.append(self._line(stroke, is_named=stroke.train not in named))
        self._without_a_plan({run.train for run in runs if run.is_out})
        self._meets(planned)
        for conflict in conflicts:
            self._conflict(conflict)
        if frame.start <= self.now <= frame.end:
            graph.now = Mark(frame.x(self.now), TOP)
        return graph

    def _planned(self) -> list[Planned]:
        start, end = self.frame.start.timestamp(), self.frame.end.timestamp()
        around = planned_around(self.state, self.state.layout.day_of(self.frame.start))
        return [x for x in around if x.start <= end and x.end >= start]

    def _line(self, stroke: Stroke, *, is_named: bool = True, suffix: str = "") -> Line:
        """Its number stands at the first spot that no other has taken."""
        label = None
        for spot in stroke.spots if is_named else ():
            squares = squares_under(spot, len(spot.text + suffix), stroke.right)
            if squares and self._taken.isdisjoint(squares):
                self._taken |= squares
                label = spot._replace(text=spot.text + suffix) if suffix else spot
                break
        return Line(stroke.train, stroke.kind, stroke.points, label)

    def _forecast(self, run: Running) -> None:
        if run.is_as_planned:
            return
        times, end = list[tuple[str, datetime | float]](), self.frame.end.timestamp()
        if run.last and run.last.arrived:
            times.append((run.last.path[-1], run.last.arrived))
        for index in range(run.first, len(run.legs)):
            leg, (departure, arrival) = run.legs[index], run.expected(index)
            if not times or times[-1] != (leg.origin, departure):
                times.append((leg.origin, departure))
            times.append((leg.turnback or leg.target, arrival))
            if arrival > end:
                break
        late = run.expected(run.first).arrival - run.planned.times[run.first].arrival
        suffix = f" +{int(late / MINUTE)}" if late > LATE else ""
        for stroke in self.frame.strokes(run.train, "late" if suffix else "forecast", times):
            is_named = bool(suffix) or run.last is None or run.left < 2
            self.graph.forecasts.append(self._line(stroke, is_named=is_named, suffix=suffix))

    def _without_a_plan(self, expected: set[str]) -> None:
        """Where such a train is on the section is not known, so its line stops half way."""
        x, y = self.frame.x, self.y
        for hold in self.state.all(Hold):
            is_running = hold.is_out and not hold.reported_at and hold.train not in expected
            if is_running and hold.origin in y and hold.target in y:
                middle = (y[hold.origin] + y[hold.target]) / 2
                through = [(x(hold.time), y[hold.origin]), (x(self.now), middle)]
                stroke = Stroke(hold.train, "running", through, LEFT + self.frame.span)
                self.graph.lines.append(self._line(stroke))

    def _conflict(self, conflict: Conflict) -> None:
        frame, leg = self.frame, conflict.leg
        ends = (leg.origin, leg.turnback or leg.target)
        if frame.start <= conflict.time <= frame.end and all(end in self.y for end in ends):
            y = self.y[ends[0]] + conflict.share * (self.y[ends[1]] - self.y[ends[0]])
            self.graph.conflicts.append(Mark(frame.x(conflict.time), round(y), say(conflict.text)))

    def _period(self, period: Period) -> None:
        frame = self.frame
        ys = self._at_km(period) or [self.y[place] for place in period.stretch if place in self.y]
        lasts = frame.end if period.kind == "speed" else self.now
        start, end = max(period.start, frame.start), min(period.end or lasts, frame.end)
        if len(ys) < min(2, len(period.stretch)) or end < start:
            return
        left, right = frame.x(start), frame.x(end)
        height = max(max(ys) - min(ys), 3 if period.entry is None else 7)
        top = round((max(ys) + min(ys) - height) / 2, 1)
        text = period.text.into(get_language()) if period.entry else ""
        width = max(round(right - left, 1), 3)
        self.graph.areas.append(
            Mark(left, top, text, period.kind, period.entry, width, round(height, 1))
        )

    def _at_km(self, period: Period) -> list[float]:
        found = []
        for one, other in pairwise(period.stretch) if period.km else ():
            is_drawn = one in self.y and other in self.y
            posts = self.state.layout.km_between(one, other) if is_drawn else None
            for km in period.km:
                if posts and min(posts) <= km <= max(posts) and posts[0] != posts[1]:
                    share = (km - posts[0]) / (posts[1] - posts[0])
                    found.append(self.y[one] + share * (self.y[other] - self.y[one]))
        return found if len(found) >= 2 else []

    def _meets(self, runs: list[Planned]) -> None:
        state = self.state
        for planned in planned_between(state, self.frame.start, self.frame.end):
            meet, changed = planned.record, state.get(Meet, *planned.record.address)
            if not (changed and changed.day == planned.day):
                self._meet(meet, planned.leaving.departure)
        for meet in state.all(Meet):
            own = (each.plan for each in runs if each.plan.train == meet.train)
            stop = next(filter(None, (plan.stop_at(meet.place) for plan in own)), None)
            if stop and not meet.released_by:
                self._meet(meet, stop.departure)

    def _meet(self, meet: Meet, moment: datetime) -> None:
        if meet.place in self.y:
            kind = "planned" if meet.kind == "planned" else "ordered"
            text = f"{meet.train} / {meet.meets}"
            self.graph.meets.append(Mark(self.frame.x(moment), self.y[meet.place], text, kind))
