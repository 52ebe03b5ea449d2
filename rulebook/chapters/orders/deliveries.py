"""ORD: getting an order to the driver, and holding the train until it has it."""

from datetime import datetime
from typing import Literal

from rulebook.case import Case
from rulebook.chapters.blocks.sites import find_cause, label
from rulebook.chapters.general.exchanges import ask, holds, own_place
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.orders.issuing import find_order
from rulebook.chapters.orders.scope import (
    ORD_14,
    applies_to,
    control_places,
    covers_move,
    covers_place,
    delivery_to,
    live_orders,
    meet_trains,
)
from rulebook.chapters.trains.out_and_in import Stable
from rulebook.command import Command
from rulebook.fields import CauseId, Name, OrderId, TrainId
from rulebook.layout import link
from rulebook.moments import Admitting, Arrived, Leaving, Move, OrderRequired, on
from rulebook.records import Delivery, Order
from rulebook.rules import rule
from rulebook.staffed import is_external, waits_at
from rulebook.state import State
from rulebook.text import Text
from rulebook.topology import Section

ORD_3 = rule(
    "ORD-3",
    "17 Ordergivning 1.2, 3.2; product",
    "Ett tåg släpps inte in där en order gäller förrän föraren har fått den, för just den färden.",
    "A train is not let in where an order holds until its driver has it, for that journey.",
)
ORD_5 = rule(
    "ORD-5",
    "4 3.1, 3.5",
    "Diktamen kräver repetition och förarens namn. En skriftlig order kräver namnet.",
    "Dictation needs the read-back and the driver's name. A written order needs the name.",
)

METHOD_WORDS = {
    "system": "via tekniskt system",
    "written": "skriftligt",
    "dictation": "med diktamen",
}


class DeliverOrder(Command, frozen=True, kw_only=True):
    """The driver of a `train`, or the supervisor of a `cause`, has been given the order."""

    title = Text("Delge order", "Deliver an order")
    order: OrderId
    method: Literal["system", "written", "dictation"]
    train: TrainId | None = None
    cause: CauseId | None = None
    driver: Name | None = None
    read_back: bool = False
    speed_set: bool = False

    def judge(self, case: Case) -> None:
        self._check_method(case)
        who = self._recipient(case)
        order = find_order(case, self.order)
        controls = control_places(case.state, order) if order else []
        place = own_place(case, controls)
        if order is None or place is None or who is None:
            return
        if order.kind in ("extra_train", "cancel_train"):
            self._check_makes_drivers_order(case, order)
        confirmed = ". Hastigheten är inmatad" if self.speed_set else ""
        how = METHOD_WORDS[self.method]
        case.say(f"{who} har delgivits säkerhetsorder {self.order} {how}{confirmed}", self.driver)
        case.concerns(controls)
        if place not in controls:
            reachable = [p for p in controls if self.oral or not is_external(case.state, p)]
            ask(case, place, {p: () for p in reachable if not holds(case, p)})
        earlier = delivery_to(case.state, self.order, self.train or "", case.now)
        case.put(
            Delivery(
                order=self.order,
                recipient=self.train or self.cause or "",
                to_cause=self.train is None,
                place=place,
                entry=case.number,
                time=case.time,
                speed_set=self.speed_set
                or bool(earlier and earlier.speed_set and not earlier.spent),
            )
        )

    def _recipient(self, case: Case) -> str | None:
        if self.train and not self.cause:
            case.is_about(train=self.train)
            return f"Tåg {self.train}"
        if self.cause and not self.train:
            cause = find_cause(case, self.cause)
            return label(case.state, cause).sv if cause else None
        case.refuse(GEN_4, "Ange antingen ett tåg eller en spärrfärd", "Name a train or a cause")
        return None

    def _check_method(self, case: Case) -> None:
        if self.method != "system" and not self.driver:
            case.refuse(ORD_5, "Förarens namn saknas", "The driver's name is missing")
        if self.method == "dictation" and not self.read_back:
            case.refuse(
                ORD_5, "Föraren har inte repeterat ordern", "The driver has not read the order back"
            )

    def _check_makes_drivers_order(self, case: Case, order: Order) -> None:
        if self.train not in meet_trains(case.state, order):
            for broken in (ORD_3, GEN_4):
                case.refuse(
                    broken,
                    f"Order {order.number} är till tågklarerarna och delges inte tåg",
                    f"Order {order.number} is for dispatchers, and is not delivered to trains",
                )


def valid_delivery(
    state: State, order: Order, train: str, section: Section | None, now: datetime
) -> Delivery | None:
    """The delivery to this journey, unless the train has already run the section on it."""
    delivery = delivery_to(state, order.number, train, now)
    if delivery and section and not section.links.isdisjoint(delivery.spent):
        return None
    return delivery


def orders_for_move(state: State, move: Move, now: datetime) -> list[Order]:
    return [
        order
        for order in live_orders(state)
        if applies_to(order, move.train, now) and covers_move(order, move.section, move.origin)
    ]


def orders_for_place(state: State, train: str, place: str, now: datetime) -> list[Order]:
    orders = live_orders(state)
    return [o for o in orders if applies_to(o, train, now) and covers_place(o, place)]


def require_delivery(
    case: Case, order: Order, train: str, place: str, section: Section | None = None
) -> Delivery | None:
    number = order.number
    delivery = valid_delivery(case.state, order, train, section, case.now)
    if delivery is None:
        case.refuse(
            ORD_3,
            f"Order {number} är inte delgiven tåg {train}",
            f"Order {number} has not been delivered to train {train}",
            order.entry,
        )
        if order.valid_until and order.valid_until < case.now and not order.day:
            case.refuse(
                ORD_14,
                f"Giltighetstiden för order {number} är ute, men den är inte annullerad",
                f"Order {number} has run out, but the controller has not annulled it",
                order.entry,
            )
    elif waits_at(case.state, delivery.entry, place):
        name = case.name(place)
        case.refuse(
            ORD_3,
            f"{name} har inte kvitterat att tåg {train} har fått order {number}",
            f"{name} has not acknowledged that train {train} has order {number}",
            delivery.entry,
        )
    case.announce(OrderRequired(order, train, delivery))
    return delivery


@on(Leaving)
def _orders_before_leaving(case: Case, moment: Leaving) -> None:
    for order in orders_for_move(case.state, moment, case.now):
        checker = moment.target if moment.returning else moment.origin
        require_delivery(case, order, moment.train, checker, moment.section)


@on(Admitting)
def _orders_before_entering(case: Case, moment: Admitting) -> None:
    for order in orders_for_place(case.state, moment.train, moment.place, case.now):
        require_delivery(case, order, moment.train, moment.place)


@on(Arrived)
def _spend_deliveries(case: Case, moment: Move) -> None:
    """The next train of that number on this section is another journey."""
    for order in case.state.all(Order):
        delivery = case.state.get(Delivery, order.number, f"train|{moment.train}")
        if delivery and covers_move(order, moment.section, moment.origin):
            spent = {*delivery.spent, link(moment.target, moment.section.toward(moment.target))}
            case.update(delivery, spent=tuple(sorted(spent)))


@on(Stable)
def _journey_ends(case: Case, command: Stable) -> None:
    for order in case.state.all(Order):
        case.drop(case.state.get(Delivery, order.number, f"train|{command.train}"))
