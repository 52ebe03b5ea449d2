"""Where each order stands: who has answered, and which trains have it."""

from dataclasses import dataclass
from datetime import datetime

from accounts.models import Railway
from dispatch.models import Notification
from rulebook import State
from rulebook.chapters.order_scope import live_orders, recipients
from rulebook.chapters.order_text import KIND_NAMES
from rulebook.records import Order, Receipt
from rulebook.staffed import is_external, is_open
from rulebook.text import Text


@dataclass(frozen=True, slots=True)
class PlaceStatus:
    place: str
    # receipt, overdue, seen, sent, queued, closed or external
    status: str
    time: datetime | None
    receipt: Receipt | None


@dataclass(frozen=True, slots=True)
class OrderStatus:
    order: Order
    kind: Text
    places: list[PlaceStatus]

    @property
    def is_answered(self) -> bool:
        return all(place.receipt for place in self.places)


def order_statuses(railway: Railway, state: State) -> list[OrderStatus]:
    orders = live_orders(state)[::-1]
    rows = Notification.objects.filter(railway=railway, number__in=[o.entry for o in orders])
    told = {(row.number, row.place): row for row in rows}
    return [
        OrderStatus(
            order,
            KIND_NAMES[order.kind],
            [_place(state, order, p, told.get((order.entry, p))) for p in recipients(state, order)],
        )
        for order in orders
    ]


def _place(state: State, order: Order, place: str, told: Notification | None) -> PlaceStatus:
    receipt = state.get(Receipt, order.number, place)
    if receipt:
        return PlaceStatus(place, "receipt", receipt.time, receipt)
    if not is_open(state, place):
        return PlaceStatus(place, "closed", None, None)
    if is_external(state, place):
        return PlaceStatus(place, "external", None, None)
    if told is None:
        return PlaceStatus(place, "queued", None, None)
    if told.escalated:
        return PlaceStatus(place, "overdue", told.seen, None)
    return PlaceStatus(place, "seen" if told.seen else "sent", told.seen or told.delivered, None)
