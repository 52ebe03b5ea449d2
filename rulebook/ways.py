"""Which line people mean by two places, and where a line that was signed for lies today."""

from itertools import pairwise

from rulebook.layout import Layout, Stretch, link, part_of
from rulebook.text import listed
from rulebook.topology import Topology


def ways_between(topology: Topology, start: str, goal: str) -> list[Stretch]:
    """What the two may mean. Only one way, unless the railway has a loop there."""
    layout = topology.layout
    shortest = layout.route(start, goal)
    if shortest is None or not layout.has_loop:
        return [shortest] if shortest else []
    if len(shortest) == 2:
        return [shortest]
    within = [part_of(s.path, start, goal) for s in topology.touching(start) if goal in s.path]
    return within or every_way(layout, start, goal)


def every_way(layout: Layout, start: str, goal: str) -> list[Stretch]:
    """Along each line that has both places, and by the fewest places."""
    shortest = layout.route(start, goal)
    if shortest is None:
        return []
    found = [shortest]
    found += [
        part_of(x.places, start, goal) for x in layout.lines if {start, goal} <= set(x.places)
    ]
    for avoided in shortest[1:-1] if layout.has_loop else ():
        other = layout.route(start, goal, avoided.__ne__)
        if other and len(other) == len(shortest):
            found.append(other)
    return list(dict.fromkeys(found))


def traced(layout: Layout, way: Stretch) -> list[Stretch]:
    """The same line after places have been added to it or taken out. Nothing if it has gone."""
    kept = [place for place in way if place in layout.adjacent]
    if len(kept) < 2 or (kept[0], kept[-1]) != (way[0], way[-1]):
        return []
    parts: list[Stretch] = []
    for one, other in pairwise(kept):
        if link(one, other) in layout.line_of:
            parts.append((one, other))
        elif found := every_way(layout, one, other):
            # What was added to a line is most often a halt. Otherwise it could be any of them.
            by_halts = [
                w for w in found if all(layout.places[p].type != "driftplats" for p in w[1:-1])
            ]
            parts += by_halts or found
        else:
            return []
    return parts


def last_link_of(layout: Layout, way: Stretch) -> str | None:
    """The neighbour from which a way reaches its last place, as the layout is now."""
    if link(*way[-2:]) in layout.line_of:
        return way[-2]
    parts = traced(layout, way)
    return parts[-1][-2] if parts else None


def by_way_of(layout: Layout, way: Stretch) -> str:
    """What a phrase adds to the two ends, where they alone do not tell the way."""
    if len(way) < 3 or not layout.has_loop:
        return ""
    others = [other for other in every_way(layout, way[0], way[-1]) if other != way]
    telling = [next((p for p in way if p not in other), way[1]) for other in others]
    return f" via {listed(map(layout.name_of, dict.fromkeys(telling)))}" if others else ""
