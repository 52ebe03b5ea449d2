"""What a picture of the line is made of. Across is in percent, and down is in pixels."""

from dataclasses import dataclass, field
from typing import NamedTuple

# Pixels: labels that are closer in height than this can touch.
SAME_ROW = 8


class Rail(NamedTuple):
    x1: float
    y1: float
    x2: float
    y2: float
    kind: str = "rail"


class Label(NamedTuple):
    x: float
    y: float
    text: str
    kind: str = ""


class Knot(NamedTuple):
    x: float
    y: float
    # staffed, mine, closed or unstaffed
    shape: str
    text: str
    title: str
    # The place, if it has a sheet that the dispatcher can turn to.
    leads_to: str | None = None


class Box(NamedTuple):
    """What stands on, or is let in to, one of the place's own tracks."""

    y: float
    text: str
    kind: str


@dataclass(slots=True)
class Drawing:
    # own, whole or dense
    kind: str
    height: float = 0
    rails: list[Rail] = field(default_factory=list)
    knots: list[Knot] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    # For a screen that is too narrow for the picture: each track's far end, words and status.
    in_words: list[tuple[str, str, str]] = field(default_factory=list)


def spread(labels: list[Label], letter: float) -> list[Label]:
    """Labels that would run into each other are moved apart, and never cut. A letter is so wide."""
    placed: list[Label] = []
    edges: dict[float, float] = {}
    rows: dict[float, float] = {}
    for y in sorted({label.y for label in labels}):
        rows[y] = next((row for row in rows.values() if y - row < SAME_ROW), y)
    for label in sorted(labels):
        half = (len(label.text) + 1) * letter / 2
        x = max(label.x, edges.get(rows[label.y], 0) + half)
        edges[rows[label.y]] = x + half
        placed.append(label._replace(x=x))
    edges.clear()
    for index in reversed(range(len(placed))):
        label = placed[index]
        half = (len(label.text) + 1) * letter / 2
        x = min(label.x, edges.get(rows[label.y], 100) - half)
        edges[rows[label.y]] = x - half
        placed[index] = label._replace(x=round(x, 2))
    return placed
