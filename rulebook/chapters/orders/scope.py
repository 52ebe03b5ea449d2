"""Whom an order concerns: the places that receive it, and the trains that must have it."""

from datetime import datetime, timedelta

from rulebook.chapters.trains.tracks import tracks_of
from rulebook.gate import Entering
from rulebook.identifiers import may_be_same_track, same_name
from rulebook.layout import Stretch
from rulebook.meeting import dropped_by
from rulebook.records import Meet, Order, Receipt
from rulebook.rules import rule
from rulebook.state import State
from rulebook.topology import Section

# These tell dispatchers about a train, or one driver about a meet, and cover no line.
TRAFFIC_KINDS = ("extra_train", "cancel_train", "meet", "drop_meet")

ORD_14 = rule(
    "ORD-14",
    "product",
    "En order gäller tåg från två timmar före sin giltighetstid, och tills den annulleras.",
    "An order binds trains from two hours before its validity begins, and until it is annulled.",
)

# A train that leaves shortly before an order begins may reach the site after.
LEAD_TIME = timedelta(hours=2)


# A site is often given a little outside the km of its place, which is the middle of it.
KM_MARGIN = 2.0


def live_orders(state: State) -> list[Order]:
    return sorted(state.all(Order), key=lambda order: order.entry)


def control_places(state: State, order: Order) -> list[str]:
    """The kontrolldriftplatser, as the sections stand now."""
    topology, stretch = state.topology, order.stretch
    if order.kind in ("meet", "drop_meet") and len(stretch) > 1:
        ends = [end for place in stretch for end in topology.ends_along((place,))]
        return list(dict.fromkeys(ends))
    if not order.one_way or len(stretch) == 1:
        ends = topology.ends_along(stretch)
    else:
        ends = [section.entry_end(stretch) for section in topology.along(stretch)]
    # Trains on another line pass through an unstaffed junction with nobody to stop them there.
    for place in stretch if order.kind not in TRAFFIC_KINDS and len(stretch) > 1 else ():
        around = topology.around(place)
        if around and not around.overlaps(stretch) and includes(state, order, place):
            ends += around.ends
    return list(dict.fromkeys(ends))


def order_places(state: State, stretch: Stretch) -> list[str]:
    sections = state.topology.along(stretch) or state.topology.touching(stretch[0])
    return [line.order_place for s in sections for line in s.lines if line.order_place]


def text_to(order: Order, train: str | None) -> str:
    return order.moved_text if order.moved_text and train == order.trains[0] else order.text


def text_at(order: Order, place: str) -> str:
    return order.moved_text if order.moved_text and place != order.stretch[-1] else order.text


def recipients(state: State, order: Order) -> list[str]:
    """The places that owe a receipt."""
    places = control_places(state, order)
    if order.kind not in ("meet", "drop_meet"):
        places += order_places(state, order.stretch)
    staffed = (p for p in places if state.topology.posts[p].staffing != "unstaffed")
    return list(dict.fromkeys(staffed))


def missing_receipts(state: State, order: Order) -> list[str]:
    return [p for p in recipients(state, order) if not state.get(Receipt, order.number, p)]


def applies_to(order: Order, train: str | None, now: datetime) -> bool:
    if order.kind in TRAFFIC_KINDS or (order.valid_from and now < order.valid_from - LEAD_TIME):
        return False
    return train in order.trains or not (order.trains or order.annuls)


def includes(state: State, order: Order, place: str) -> bool:
    """Whether it holds on the place's own tracks. Its km may show that it does not reach an end."""
    stretch = order.stretch
    if place not in stretch or place in order.excluded:
        return False
    if len(stretch) == 1:
        return True
    if order.track_barred:
        return False
    if place in stretch[1:-1] or not order.km:
        return True
    posts = state.layout.km_between(place, stretch[1 if place == stretch[0] else -2])
    return not posts or min(order.km) - KM_MARGIN <= posts[0] <= max(order.km) + KM_MARGIN


def covers(state: State, order: Order, entering: Entering) -> bool:
    """Whether the movement runs where the order holds."""
    section, stretch = entering.section, order.stretch
    if section is None:
        return _covers_track(state, order, entering)
    if len(stretch) == 1:
        return _covers_by_its_place(state, order, entering, section)
    if section.overlaps(stretch):
        return _covers_line(order, entering, section)
    passed = entering.way[entering.is_on_its_way : -1]
    if entering.run is None:
        passed = tuple(p for p in entering.way if p == entering.sets_out or p not in section.ends)
    # In its direction, a train can only be leaving its last place.
    return any(
        includes(state, order, p) and not (order.one_way and p == stretch[0]) for p in passed
    )


def _covers_line(order: Order, entering: Entering, section: Section) -> bool:
    # A train gets the orders of all the section's tracks, and a spärrfärd those of its own.
    is_by_track = order.track_barred or entering.run is None
    if is_by_track and not section.shares(order.track, entering.track):
        return False
    if entering.run is None or not order.one_way:
        return True
    return section.entry_end(order.stretch) == section.entry_end(entering.way)


def _covers_by_its_place(state: State, order: Order, entering: Entering, section: Section) -> bool:
    place = order.stretch[0]
    if place not in section.path or (
        place in section.ends and section.toward(place) in order.exempt_toward
    ):
        return False
    if place == entering.origin and entering.is_on_its_way:
        return False
    if not order.track_barred:
        return True
    if state.topology.posts[place].staffing == "unstaffed":
        # Nobody chooses its track there.
        return place in entering.way
    tracks = tracks_of(state, entering.train, place) if place == entering.origin else []
    return any(same_name(track, order.track) for track in tracks)


def _covers_track(state: State, order: Order, entering: Entering) -> bool:
    place, stretch = entering.origin, order.stretch
    if not includes(state, order, place):
        return False
    if order.track_barred:
        return may_be_same_track(order.track, entering.track)
    stages = entering.run.stages if entering.run else ()
    if not order.one_way or place in stretch[1:-1] or len(stretch) == 1 or not stages:
        return True
    path = stages[-1].path
    if path[-1] != place:
        return True
    is_from_inside = path[-2] in stretch
    return is_from_inside == (place == stretch[-1])


def meets_of(state: State, order: Order) -> list[Meet]:
    return [m for m in state.all(Meet) if order.number == (m.released_by or m.order)]


def meet_trains(state: State, order: Order, now: datetime) -> list[str]:
    """The trains whose drivers must hear of a meet that this order makes, moves or drops."""
    meets = meets_of(state, order)
    if order.kind == "cancel_train":
        today = state.layout.day_of(now)
        days = [order.day] if order.day else [today + timedelta(days=n) for n in (-1, 0, 1)]
        meets += dropped_by(state, order.trains[0], days, order.stretch)
    return list(dict.fromkeys(meet.train for meet in meets))
