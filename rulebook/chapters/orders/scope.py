"""Whom an order concerns: the places that receive it, and the trains that must have it."""

from datetime import datetime, timedelta

from rulebook.chapters.trains.holds import JOURNEY
from rulebook.layout import Stretch, links_of
from rulebook.records import Delivery, Meet, Order, Receipt
from rulebook.rules import rule
from rulebook.staffed import waits_at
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


def live_orders(state: State) -> list[Order]:
    return sorted(state.all(Order), key=lambda order: order.entry)


def control_places(state: State, order: Order) -> list[str]:
    """The kontrolldriftplatser, as the sections stand now."""
    topology, stretch = state.topology, order.stretch
    if order.kind in ("meet", "drop_meet") and len(stretch) > 1:
        ends = [end for place in stretch for end in topology.ends_along((place,))]
        return list(dict.fromkeys(ends))
    if not order.one_way or len(stretch) == 1:
        return topology.ends_along(stretch)
    return [entry_end(section, stretch) for section in topology.along(stretch)]


def entry_end(section: Section, stretch: Stretch) -> str:
    """The end at which a train that follows the stretch enters the section."""
    first, second = [place for place in stretch if place in section.path][:2]
    return section.ends[0 if section.path.index(first) < section.path.index(second) else 1]


def recipients(state: State, order: Order) -> list[str]:
    """The places that owe a receipt."""
    places = control_places(state, order)
    if order.kind not in ("meet", "drop_meet"):
        topology, stretch = state.topology, order.stretch
        sections = topology.along(stretch) or topology.touching(stretch[0])
        places += [x.order_place for s in sections for x in s.lines if x.order_place]
    staffed = (p for p in places if state.topology.posts[p].staffing != "unstaffed")
    return list(dict.fromkeys(staffed))


def missing_receipts(state: State, order: Order) -> list[str]:
    return [p for p in recipients(state, order) if not state.get(Receipt, order.number, p)]


def applies_to(order: Order, train: str | None, now: datetime) -> bool:
    if order.kind in TRAFFIC_KINDS or order.track_barred:
        return False
    if order.valid_from and now < order.valid_from - LEAD_TIME:
        return False
    if order.annuls:
        return train in order.trains and now < order.time + JOURNEY
    return not order.trains or train in order.trains


def covers_move(order: Order, section: Section, origin: str) -> bool:
    """Whether a train that leaves `origin` onto the section runs where the order holds."""
    if len(order.stretch) == 1:
        place = order.stretch[0]
        if place in section.ends and section.toward(place) in order.exempt_toward:
            return False
        return place in section.path
    if section.links.isdisjoint(links_of(order.stretch)):
        return False
    return not order.one_way or entry_end(section, order.stretch) == origin


def covers_place(order: Order, place: str) -> bool:
    if len(order.stretch) == 1:
        return order.stretch[0] == place
    return place in order.stretch[1:-1]


def delivery_to(state: State, order: str, train: str, now: datetime) -> Delivery | None:
    """What this journey has been given. Tomorrow's train of the same number has nothing."""
    delivery = state.get(Delivery, order, f"train|{train}")
    return delivery if delivery and now < delivery.time + JOURNEY else None


def has_order(state: State, order: str, train: str, place: str, now: datetime) -> bool:
    """Whether `place` knows that the driver has the order."""
    delivery = delivery_to(state, order, train, now)
    return delivery is not None and not waits_at(state, delivery.entry, place)


def meet_trains(state: State, order: Order) -> list[str]:
    """The trains whose drivers must hear of a meet that this order makes, moves or drops."""
    meets = (m for m in state.all(Meet) if order.number == (m.released_by or m.order))
    return list(dict.fromkeys(meet.train for meet in meets))
