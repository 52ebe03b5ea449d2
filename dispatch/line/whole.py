"""Many sections, one after the other, in as many rows as it takes."""

from collections.abc import Collection
from datetime import datetime
from math import ceil

from dispatch.desk.picture import Node, Segment, Strip, standing
from dispatch.line import extents
from dispatch.line.shapes import Drawing, Knot, Label, Rail, spread
from rulebook import State
from rulebook.records import Order
from rulebook.topology import Section

# With more than this in a row, places go by their signatures and the print is small.
MANY_SECTIONS = 8
TRACK, NAMES = 23, 22
DENSE_TRACK, DENSE_NAMES = 17, 14
# Pixels: the narrowest that a section is drawn, and a letter's width in either print.
NARROWEST = 44
LETTER, DENSE_LETTER = 8.2, 7.4
WIDE, NARROW = 1300, 920


def whole_line(
    state: State,
    strips: list[Strip],
    now: datetime | None = None,
    width: int = WIDE,
    choices: Collection[str] = (),
) -> Drawing:
    """`width` is that of the panel on a desk's screen. Each of the `choices` is a link."""
    longest = max((len(strip.segments) for strip in strips), default=1)
    is_dense = longest > MANY_SECTIONS
    in_a_row = ceil(longest / ceil(longest * NARROWEST / width))
    drawing, margin = Drawing("dense" if is_dense else "whole"), 2.5 if is_dense else 6.5
    pen = _Pen(state, drawing, choices, standing(state, now) if now else {})
    step = (100 - 2 * margin) / in_a_row
    # A short branch goes beside the one before it, where there is room.
    rows: list[list[tuple[int, list[Segment], Node]]] = []
    for strip in strips:
        for first in range(0, len(strip.segments), in_a_row):
            segments, following = (
                strip.segments[first:][:in_a_row],
                strip.segments[first + in_a_row :],
            )
            taken = rows[-1][-1][0] + len(rows[-1][-1][1]) + 1 if rows else in_a_row
            if taken + len(segments) > in_a_row:
                rows.append([])
                taken = 0
            rows[-1].append((taken, segments, following[0].start if following else strip.end))
    for row in rows:
        tracks = max(len(segment.tracks) for _, segments, _ in row for segment in segments)
        for taken, segments, end in row:
            pen.draw(segments, end, margin + taken * step, step, tracks)
        drawing.height += tracks * pen.track + (DENSE_NAMES if is_dense else NAMES) + 4
    drawing.labels = spread(drawing.labels, 100 * (DENSE_LETTER if is_dense else LETTER) / width)
    return drawing


class _Pen:
    def __init__(
        self, state: State, drawing: Drawing, choices: Collection[str], trains: dict[str, list[str]]
    ) -> None:
        self.state, self.drawing, self.choices, self.trains = state, drawing, choices, trains
        self.is_dense = drawing.kind == "dense"
        self.track = DENSE_TRACK if self.is_dense else TRACK
        self.lift = 5 if self.is_dense else 8
        self.slow: dict[Section, list[Order]] = {}
        for order in (order for order in state.all(Order) if order.speed):
            for section in state.topology.along(order.stretch):
                self.slow.setdefault(section, []).append(order)

    def draw(
        self, segments: list[Segment], end: Node, left: float, step: float, tracks: int
    ) -> None:
        drawing = self.drawing
        bottom, plain = drawing.height + tracks * self.track + 2, drawing.rails
        for index, segment in enumerate(segments):
            x1, x2 = round(left + index * step, 2), round(left + (index + 1) * step, 2)
            top = bottom - (len(segment.tracks) - 1) * self.track
            for number, track in enumerate(segment.tracks):
                y = top + number * self.track
                plain.append(Rail(x1, y, x2, y, f"track {track.status}"))
                text = track.short if self.is_dense else track.text
                if text and (track.status != "free" or not self.is_dense):
                    drawing.labels.append(Label((x1 + x2) / 2, y - self.lift, text, track.status))
            if top != bottom and not self.is_dense:
                plain += [Rail(x, top, x, bottom) for x in (x1, x2)]
            self._knot(segment.start, x1, bottom, top)
            self._along(segment, x1, step, bottom)
        self._knot(end, round(left + len(segments) * step, 2), bottom, top)

    def _knot(self, node: Node, x: float, y: float, top: float) -> None:
        named = f"{node.name} · {node.note}" if node.note else node.name
        is_brief = node.shape == "mine" or len(named) > 15
        text = node.place if self.is_dense else node.name if is_brief else named
        leads_to = node.place if node.place in self.choices else None
        self.drawing.knots.append(Knot(x, y, node.shape, text, named, leads_to))
        above = min(top - self.lift, y - self.lift - 4 * (not self.is_dense))
        if trains := self.trains.pop(node.place, None):
            self.drawing.labels.append(Label(x, above, " ".join(trains), "standing"))
        if node.blocked:
            self.drawing.labels.append(Label(x, above, f"✕{node.blocked}", "blocked"))

    def _along(self, segment: Segment, left: float, step: float, y: float) -> None:
        layout, way = self.state.layout, segment.section.path
        if segment.inner and not self.is_dense:
            where = dict(zip(way, extents.shares(layout, way), strict=True))
            for node in segment.inner:
                x, title = round(left + step * where[node.place], 2), f"{node.name} · {node.note}"
                self.drawing.knots.append(Knot(x, y, "passed", node.place, title))
        for order in self.slow.get(segment.section, ()):
            if share := extents.of_order(layout, way, order):
                x1, x2 = (round(left + step * each, 2) for each in share)
                self.drawing.rails.append(Rail(x1, y + 6, x2, y + 6, "speed"))
