"""ORD: getting an order to the driver, and holding the train until it has it."""

from datetime import date, datetime
from typing import Any, Literal

from rulebook.case import Case
from rulebook.chapters.blocks.sites import find_cause, kind_of, label
from rulebook.chapters.general.exchanges import ask, holds, own_place
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.orders.holding import binds, delivery_to, holder, valid_delivery
from rulebook.chapters.orders.issuing import find_order
from rulebook.chapters.orders.scope import (
    ORD_14,
    TRAFFIC_KINDS,
    applies_to,
    control_places,
    covers,
    includes,
    live_orders,
    meet_trains,
    meets_of,
)
from rulebook.chapters.trains.days import check_day
from rulebook.chapters.trains.holds import holds_of
from rulebook.command import Command
from rulebook.fields import CauseId, Name, OrderId, TrainId
from rulebook.gate import Entering
from rulebook.identifiers import normal
from rulebook.moments import OrderRequired, on
from rulebook.records import Delivery, Order
from rulebook.rules import rule
from rulebook.runs import Run, run_in_hand
from rulebook.staffed import is_open, waits_at
from rulebook.state import State
from rulebook.text import Text

ORD_3 = rule(
    "ORD-3",
    "17 Ordergivning 1.2, 3.2; product",
    "Ett tåg släpps inte in där en order gäller förrän föraren har fått den, för just den färden.",
    "A train is not let in where an order holds until its driver has it, for that journey.",
    stricter="It goes by the book's record of a delivery, also for an order that is in a tågorder.",
)
ORD_5 = rule(
    "ORD-5",
    "4 3.1, 3.5",
    "Diktamen kräver repetition och förarens namn. En skriftlig order kräver namnet.",
    "Dictation needs the read-back and the driver's name. A written order needs the name.",
)

ORD_10 = rule(
    "ORD-10",
    "4 3.4, 3.7",
    "En spärrfärd startar, eller passerar en signal i stopp, först när den har sträckans order.",
    "A spärrfärd starts, or passes a signal at stop, only when it has the section's orders.",
)


# A spärrfärd never runs faster.
SPARRFARD_SPEED = 70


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
    day: date | None = None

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
        run = (
            run_in_hand(case.state, self.train, case.time, place, self.day) if self.train else None
        )
        if run and run.plan and run.day != case.layout.day_of(case.time):
            who += f" (gångdag {run.day})"
        how = METHOD_WORDS[self.method]
        sentences = [f"{who} har delgivits säkerhetsorder {self.order} {how}"]
        if self.speed_set:
            sentences.append(speed_is_set(case, order, run, self.cause, place))
        case.say(". ".join(sentences), self.driver)
        case.concerns(controls)
        told = controls if place not in controls else _later(case.state, order, run, controls)
        if told := [each for each in told if each != place and not holds(case, each)]:
            # The driver comes first, so an external place may be rung afterwards.
            ask(case, place, dict.fromkeys(told, ()), may_ring_later=True)
        if run:
            check_day(case, run.train, self.day, None)
            case.is_about(day=run.day)
            tie = holder(case, run, place)
            record_delivery(case, self.order, run, place, tie, speed_set=self.speed_set)
        else:
            case.put(
                Delivery(
                    order=self.order,
                    recipient=self.cause or "",
                    to_cause=True,
                    place=place,
                    entry=case.number,
                    time=case.time,
                    speed_set=self.speed_set,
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
        if self.train not in meet_trains(case.state, order, case.now):
            for broken in (ORD_3, GEN_4):
                case.refuse(
                    broken,
                    f"Order {order.number} är till tågklarerarna och delges inte tåg",
                    f"Order {order.number} is for dispatchers, and is not delivered to trains",
                )


def record_delivery(
    case: Case, order: str, run: Run, place: str, tie: dict[str, Any], *, speed_set: bool
) -> None:
    """`tie` has the fields that say which journey it is for."""
    earlier = delivery_to(case.state, order, run, case.now)
    if earlier and (earlier.day, earlier.journey) == (None, None):
        case.drop(earlier)
    case.put(
        Delivery(
            order=order,
            recipient=run.train,
            place=place,
            entry=case.number,
            time=case.time,
            speed_set=speed_set or bool(earlier and earlier.speed_set and not earlier.spent),
            **tie,
        )
    )


def _later(state: State, order: Order, run: Run | None, controls: list[str]) -> list[str]:
    """The kontrolldriftplatser that are yet to let the train in where the order holds."""
    if run is None:
        return []
    ahead = [
        p for p in controls if is_open(state, p) and (p == run.place or not run.has_been_at(p))
    ]
    if order.kind in TRAFFIC_KINDS:
        own = {meet.place for meet in meets_of(state, order) if meet.train == run.train}
        return [place for place in ahead if place in own]
    leaves = {hold.origin for hold in holds_of(state, run.train) if not hold.out_entry}
    for section in state.topology.along(order.stretch):
        leaves |= {end for end in section.ends if run.call(end, section.toward(end)) is not None}
    calls_at = run.plan.path[run.reached :] if run.plan else ahead
    return [p for p in ahead if p in leaves or (p in calls_at and includes(state, order, p))]


def speed_is_set(case: Case, order: Order, run: Run | None, cause: str | None, place: str) -> str:
    """In the driver's words."""
    if order.speed is None:
        return "Hastigheten är inmatad"
    first, last = order.stretch[0], order.stretch[-1]
    way = run.plan.path if run and run.plan else ()
    is_planned = first in way and last in way
    if way.index(first) > way.index(last) if is_planned else place == last and not order.one_way:
        first, last = last, first
    where = (
        f"i {case.name(first)}"
        if first == last
        else f"från {case.name(first)} till {case.name(last)}"
    )
    who = f"föraren på tåg {run.train}" if run else f"tillsyningsmannen på spärrfärd {cause}"
    return (
        f"Det är {who}. Jag har fått en order om {order.speed} km/tim {where} "
        "och jag har matat in hastigheten i tågskyddssystemet"
    )


def orders_for(state: State, entering: Entering, now: datetime) -> list[Order]:
    """Those that a train or a spärrfärd must have before it goes there."""
    if not state.has(Order):
        return []
    run, cause, orders = entering.run, entering.cause, live_orders(state)
    if run:
        orders = [order for order in orders if binds(state, order, run, now)]
    elif cause and kind_of(state, cause).travels:
        orders = [order for order in orders if applies_to(order, normal(cause.name), now)]
        orders = [order for order in orders if (order.speed or 0) < SPARRFARD_SPEED]
    else:
        return []
    return [order for order in orders if covers(state, order, entering)]


def orders_lacked(state: State, entering: Entering, now: datetime) -> list[Order]:
    found = []
    for order in orders_for(state, entering, now):
        delivery = valid_delivery(state, order, entering, now)
        if delivery is None or (order.signalling == "none" and not delivery.speed_set):
            found.append(order)
    return found


def require_delivery(
    case: Case, order: Order, delivery: Delivery | None, train: str, place: str
) -> None:
    number = order.number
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


@on(Entering)
def _orders_first(case: Case, entering: Entering) -> None:
    state, cause = case.state, entering.cause
    if entering.step == "start" and cause and kind_of(state, cause).travels:
        case.confirm(
            "Sträckordern är avstämd med tillsyningsmannen",
            "The sträckorder has been checked with the supervisor",
        )
    for order in orders_for(state, entering, case.now) if entering.step != "clear" else ():
        delivery = valid_delivery(state, order, entering, case.now)
        if cause is None:
            require_delivery(case, order, delivery, entering.train, entering.checked_at)
            if (
                order.kind == "hand_signal"
                and order.stretch == entering.way[:1]
                and entering.step == "leave"
            ):
                case.prompt(
                    f"Körtillståndet ges med handsignal, enligt order {order.number}",
                    f"The authority is given by hand signal, as order {order.number} says",
                )
            continue
        if delivery is None:
            text = label(state, cause)
            case.refuse(
                ORD_10,
                f"Order {order.number} är inte delgiven {text.sv}",
                f"Order {order.number} has not been delivered to {text.en}",
                order.entry,
            )
        case.announce(OrderRequired(order, cause.name, delivery))
