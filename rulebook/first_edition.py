"""Reading what the first edition of the rules left in the state."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from msgspec.structs import replace

from rulebook.identifiers import normal
from rulebook.layout import Layout, Stretch
from rulebook.records import Cause, Delivery, Hold, Order, Record, Visit
from rulebook.state import RECORD_TYPES, State
from rulebook.ways import every_way

# It knew no runs, and took a number to mean the same train for this long.
SAME_TRAIN = timedelta(hours=12)

_TRAINS = {"train", "trains", "after", "after_train", "return_train", "meets", "passes", "off_for"}
_FIELDS = {
    kind: [name for name in kind.__struct_fields__ if name in _TRAINS]
    for kind in RECORD_TYPES.values()
} | {Delivery: ["recipient"]}


def renumbered(state: State) -> Iterator[tuple[Record, Record | None]]:
    """It kept train numbers as typed. Each record that has such a one, and what takes its place."""
    taken = set()
    for kind in state.tables:
        for record in state.all(kind) if _FIELDS[kind] else ():
            changes = {} if getattr(record, "to_cause", False) else _changes(record)
            if not changes:
                continue
            new = replace(record, **changes)
            is_moved = new.address != record.address
            there = state.get(kind, *new.address) if is_moved else None
            is_taken = there is not None or (is_moved and (kind, new.address) in taken)
            taken.add((kind, new.address))
            if not is_taken or getattr(there, "status", None) == "gone":
                yield record, new
            elif isinstance(new, Visit) and new.status != "gone":
                # Each spelling may have a track of its own.
                yield record, replace(new, is_earlier=True)
            elif kind is not Hold:
                yield record, None


def _changes(record: Record) -> dict[str, Any]:
    changes = {}
    for name in _FIELDS[type(record)]:
        if given := getattr(record, name):
            spelt = normal(given) if isinstance(given, str) else tuple(map(normal, given))
            if spelt != given:
                changes[name] = spelt
    return changes


def visit_of(state: State, train: str, place: str) -> Visit | None:
    """All that it kept of a train's call."""
    visit = state.get(Visit, place, train) if state.first_edition else None
    return visit if visit and visit.entry is None else None


def left_near(state: State, train: str, place: str, planned: datetime) -> datetime | None:
    visit = visit_of(state, train, place)
    return visit.left if visit and visit.left and abs(visit.left - planned) < SAME_TRAIN else None


def is_owed_annulment(state: State, order: Order, train: str, now: datetime) -> bool:
    """It did not keep the deliveries of an order that was annulled."""
    is_recent = order.entry <= state.first_edition and now < order.time + SAME_TRAIN
    return is_recent and train in order.trains


def lines_of_ended(layout: Layout, cause: Cause, first: Stretch) -> list[Stretch]:
    """It kept the places along a cause's first site, and only the ends of the others."""
    ends = [site.ends for site in cause.sites[1:] if not site.is_place]
    return [first] * (len(first) > 1) + [way for pair in ends for way in every_way(layout, *pair)]


def is_near_order(order: Order | None, arrived: datetime | None) -> bool:
    """It did not say which arrival an ordered meet awaits."""
    return order is not None and arrived is not None and arrived > order.time - SAME_TRAIN
