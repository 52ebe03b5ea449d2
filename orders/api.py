from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from msgspec import Struct
from rest_framework.request import Request

from journal import clock
from journal.api.schema import responses
from journal.api.views import RailwayView
from journal.api.wire import answer
from journal.folding import state_of
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import missing_receipts, recipients
from rulebook.records import Delivery, Order, Receipt


class OrderDocument(Struct):
    number: str
    order: Order
    recipients: list[str]
    missing_receipts: list[str]
    receipts: list[Receipt]
    deliveries: list[Delivery]


class OrderList(Struct):
    results: list[OrderDocument]


class Orders(RailwayView):
    @extend_schema(operation_id="list_orders", responses=responses(OrderList, {200: "The orders."}))
    def get(self, request: Request, slug: str) -> HttpResponse:
        """The orders in force, with their receipts and deliveries."""
        state = state_of(self.member.railway.pk)
        documents = [
            OrderDocument(
                order.number,
                order,
                recipients(state, order),
                missing_receipts(state, order),
                list(state.at(Receipt, order.number)),
                list(state.at(Delivery, order.number)),
            )
            for order in orders_in_force(state, clock.now())
        ]
        return answer(OrderList(documents))
