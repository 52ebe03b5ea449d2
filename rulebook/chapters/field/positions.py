"""FLT-2: whether what a supervisor says of where they are lies inside the block."""

from collections.abc import Iterator
from itertools import pairwise

from rulebook.chapters.blocks.sites import extent_of, kind_of, section_of
from rulebook.chapters.orders.scope import KM_MARGIN
from rulebook.identifiers import may_be_same_track
from rulebook.layout import Layout, Stretch, link
from rulebook.records import Cause, Position
from rulebook.state import State

# Km alone shows that someone is at a place only this near its middle.
AT_A_PLACE = 0.5


def blocked_for(state: State, cause: Cause) -> Iterator[tuple[Stretch, str]]:
    """Each place and each pair of adjacent places within its limits, with the track."""
    extent = {link(*pair) for line in extent_of(state, cause) for pair in pairwise(line)}
    for site in cause.sites:
        section = section_of(state, site)
        if section is None:
            yield site.ends, site.track
        else:
            yield from ((p, site.track) for p in pairwise(section.path) if link(*p) in extent)


def km_of(layout: Layout, way: Stretch) -> list[float]:
    """Of a pair's two places, or of one place on each of its lines."""
    if len(way) > 1:
        return list(layout.km_between(*way) or ())
    posts = (layout.km_between(way[0], other) for other in layout.adjacent[way[0]])
    return [km[0] for km in posts if km]


def has_km(layout: Layout, way: Stretch, km: float, margin: float = AT_A_PLACE) -> bool:
    posts = km_of(layout, way)
    if len(way) == 1:
        return any(abs(km - post) <= margin for post in posts)
    return bool(posts) and min(posts) <= km <= max(posts)


def position_in(
    state: State, cause: Cause, km: float | None, place: str | None, toward: str | None, track: str
) -> Position | None:
    """None unless all that is said fits one part of the block."""
    layout, parts = state.layout, list(blocked_for(state, cause))
    lines = [way for way, _ in parts if len(way) > 1]
    if kind_of(state, cause).travels:
        # It is given its start where it stands, before it goes out.
        paths = (section.path for line in lines for section in state.topology.along(line))
        parts += [((each,), "") for path in paths for each in path]
    for way, blocked in parts:
        # Beside a km, a place only tells which line is meant.
        sections = state.topology.along(way) if km is not None and km_of(layout, way) else []
        near = {*way, *(each for section in sections for each in section.path)}
        if not may_be_same_track(track, blocked) or (place and place not in near):
            continue
        if toward and {place, toward} != set(way):
            continue
        if km is not None and km_of(layout, way):
            fits = has_km(layout, way, km, KM_MARGIN if place else AT_A_PLACE)
        elif len(way) == 1 or toward:
            fits = bool(place)
        else:
            # With no km to read, a place at the end is all that can be said.
            is_inner = sum(place in line for line in lines) > 1 and state.topology.around(
                place or ""
            )
            fits = bool(place and (is_inner or not km_of(layout, way)))
        if fits:
            return Position(way, km, blocked or track)
    return None


def is_still_inside(state: State, cause: Cause, position: Position) -> bool:
    """Sections may have split since, and a part been lifted."""
    place, toward = position.way[0], position.way[1] if position.way[1:] else None
    return position_in(state, cause, position.km, place, toward, position.track) is not None
