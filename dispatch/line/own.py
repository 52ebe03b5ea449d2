"""One place with its own tracks, and an arm for each of its sections."""

from datetime import UTC, datetime

from django.utils.translation import gettext as _

from dispatch.desk.picture import node_of, track_of
from dispatch.desk.steps import Desk
from dispatch.desk.works import cause_name
from dispatch.line import extents
from dispatch.line.shapes import Box, Drawing, Knot, Label, Rail, spread
from rulebook.chapters.blocks.sites import blocks_on, blocks_over, causes_at
from rulebook.chapters.orders.guarding import barring
from rulebook.chapters.trains.tracks import tracks_held
from rulebook.records import Block, Order, Stabled, Visit
from rulebook.runs import LONGEST_STOP
from rulebook.topology import Section
from rulebook.views.calls import Call

# Percent from the middle: the end of a track, the throat, and either end of an arm.
SIDING, THROAT, NEAR, FAR = 5.5, 7.5, 10.5, 44
# Pixels: a section's track with its words, what stands under an arm, and one of the place's tracks.
TRACK, UNDER, OWN_TRACK = 24, 47, 24
LETTER = 0.52


def own_line(desk: Desk, place: str, calls: list[Call]) -> Drawing:
    sections = desk.state.topology.ending_at(place)
    sides = {
        -1: [section for section in sections if section.ends[1] == place],
        1: [section for section in sections if section.ends[1] != place],
    }
    for side in (-1, 1):
        if len(sides[side]) > len(sides[-side]) + 1:
            sides[-side].append(sides[side].pop())
    tracks = desk.state.layout.places[place].tracks or ("",)
    heights = {side: sum(map(_height, arms)) for side, arms in sides.items()}
    drawing = Drawing("own", max(*heights.values(), len(tracks) * OWN_TRACK + 44))
    middle = 22 + OWN_TRACK * ((len(tracks) - 1) // 2 + 0.5)
    for side, arms in sides.items():
        top = max(0.0, min(middle - TRACK, drawing.height - heights[side]))
        for section in arms:
            _arm(desk, drawing, section, (place, side), (top, middle), calls)
            top += _height(section)
    ways = {section.other(place): side for side, arms in sides.items() for section in arms}
    _yard(desk, drawing, place, tracks, middle, _headings(calls, place, ways))
    small = [label for label in drawing.labels if label.kind in ("speed", "work")]
    drawing.labels = [x for x in drawing.labels if x not in small] + spread(small, LETTER)
    return drawing


def _height(section: Section) -> int:
    return len(section.tracks) * TRACK + UNDER


def _arm(
    desk: Desk,
    drawing: Drawing,
    section: Section,
    at: tuple[str, int],
    heights: tuple[float, float],
    calls: list[Call],
) -> None:
    (place, side), (top, middle), state = at, heights, desk.state
    way, near, far = section.seen_from(place), 50 + side * NEAR, 50 + side * FAR

    def x(share: float) -> float:
        return round(near + share * (far - near), 2)

    due = {
        call.train: desk.clock(datetime.fromtimestamp(each.expected.arrival, UTC))
        for call in calls
        for each in call.sides
        if each.hold and each.hold.is_out and each.expected and each.section(state) is section
    }
    y = top
    for name in section.tracks:
        y += TRACK
        track = track_of(state, section, name, place if side > 0 else way[-1], due)
        drawing.rails.append(Rail(near, y, far, y, f"track {track.status}"))
        drawing.rails.append(Rail(near, y, 50 + side * THROAT, middle))
        drawing.labels.append(Label(x(0.5), y - 8, track.long, track.status))
        drawing.in_words.append((desk.name(way[-1]), track.long, track.status))
    if len(section.tracks) > 1:
        drawing.rails.append(Rail(far, top + TRACK, far, y))
    end = node_of(state, section, way[-1], desk.member.signature)
    phone = state.layout.places[way[-1]].phone
    title = " · ".join(filter(None, [end.name, _("System %s") % section.system, phone]))
    leads_to = way[-1] if way[-1] in desk.mine and end.shape == "mine" else None
    drawing.knots.append(Knot(far, y, end.shape, f"{end.name} · {end.note}", title, leads_to))
    inner = [
        (each, share)
        for each, share in zip(way[1:-1], extents.shares(state.layout, way)[1:], strict=False)
        if state.layout.places[each].type == "driftplats"
    ]
    for each, share in inner:
        title = f"{desk.name(each)}, {_('obevakad')}"
        text = title if len(inner) == 1 and share < 0.6 else each
        drawing.knots.append(Knot(x(share), y, "passed", text, title))
    for block in blocks_on(state, section):
        if (limits := extents.of_block(state, way, block)) != (0, 1):
            drawing.rails.append(Rail(x(limits[0]), y + 7, x(limits[1]), y + 7, "limits"))
    slow = [
        (o, part)
        for o in state.all(Order)
        if o.speed and (part := extents.of_order(state.layout, way, o))
    ]
    for order, (start, stop) in slow:
        drawing.rails.append(Rail(x(start), y + 30, x(stop), y + 30, "speed"))
        words = _("%d km/tim") % order.speed + " · " + _("order %s") % order.number
        text = words if len(slow) < 3 else str(order.speed)
        drawing.labels.append(Label(x((start + stop) / 2), y + 44, text, "speed"))


def _headings(calls: list[Call], place: str, ways: dict[str, int]) -> dict[str, int]:
    """Which way each train is going, to the left or to the right."""
    found = {}
    for call in (call for call in calls if call.place == place):
        if call.departure and not call.departure.is_over:
            found[call.train] = ways.get(call.departure.target, 0)
        elif call.arrival and not call.arrival.is_over:
            found[call.train] = -ways.get(call.arrival.origin, 0)
    return found


def _yard(
    desk: Desk,
    drawing: Drawing,
    place: str,
    tracks: tuple[str, ...],
    middle: float,
    headings: dict[str, int],
) -> None:
    state = desk.state

    def named(visit: Visit) -> str:
        return ("◀ %s", "%s", "%s ▶")[headings.get(visit.train, 0) + 1] % visit.train

    visits = [
        visit
        for visit in state.at(Visit, place)
        if visit.status == "admitted"
        or (visit.status == "standing" and (visit.track or visit.train in headings))
    ]
    ends = {rail.x2 for rail in drawing.rails if abs(rail.x2 - 50) == THROAT}
    for index, track in enumerate(tracks):
        y = 22 + OWN_TRACK * (index + 0.5)
        drawing.rails.append(Rail(50 - SIDING, y, 50 + SIDING, y))
        drawing.rails += [Rail(x, middle, 50 + SIDING * (1 if x > 50 else -1), y) for x in ends]
        if track:
            drawing.labels.append(Label(50 - SIDING + 0.6, y - 4, track, "number"))
        own = [visit for visit in visits if track in tracks_held(visit)]
        stabled = [each.train for each in state.at(Stabled, place) if each.track == track]
        if own or stabled:
            is_in = any(visit.arrived for visit in own)
            kind = "occupied" if is_in else "reserved" if own else "stabled"
            drawing.boxes.append(Box(y, " ".join([*map(named, own), *stabled]), kind))
        elif blocks_over(state, place, track) or barring(state, place, track):
            drawing.rails.append(Rail(47, y, 54, y, "track blocked"))
    elsewhere = [
        visit
        for visit in visits
        if not set(tracks_held(visit)) & set(tracks)
        and desk.now - (visit.arrived or desk.now) < LONGEST_STOP
    ]
    if elsewhere:
        drawing.labels.append(Label(50, 15, " · ".join(map(named, elsewhere)), "standing"))
    causes = {c.name: c for block in state.at(Block, place) for c in causes_at(state, block.site)}
    reasons = [cause_name(desk, cause) for cause in causes.values()]
    reasons += [
        _("spår %(track)s: order %(order)s") % {"track": track, "order": order.number}
        for track in tracks
        for order in barring(state, place, track)
    ]
    if reasons:
        text = "✕ " + ", ".join(reasons)
        drawing.labels.append(Label(50, 22 + OWN_TRACK * len(tracks) + 10, text, "work"))
