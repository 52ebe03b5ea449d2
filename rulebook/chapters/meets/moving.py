"""KM-4: a moved meet's middle step. The new place secures its train, and then orders the old."""

from datetime import datetime

from rulebook.case import Case
from rulebook.chapters.general.exchanges import ask, sign_at
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.meets.reminders import is_reminded, lacks_order
from rulebook.chapters.meets.rules import KM_4
from rulebook.chapters.orders.issuing import find_order
from rulebook.chapters.orders.scope import control_places, meets_of
from rulebook.chapters.trains.clear import LineClear
from rulebook.command import Command
from rulebook.fields import OrderId
from rulebook.meeting import is_met
from rulebook.moments import LeavingPost, on
from rulebook.records import Meet, Order
from rulebook.staffed import waits_at
from rulebook.state import State
from rulebook.text import Text


def held_by(state: State, order: Order) -> Meet | None:
    """The meet of the train that the order holds back at the new place."""
    held = (meet for meet in meets_of(state, order) if meet.kind == "held")
    return next((meet for meet in held if not (meet.released_by or meet.ended_at)), None)


def is_secured(state: State, held: Meet, now: datetime) -> bool:
    return is_reminded(state, held.train, held.place) or not lacks_order(state, held, now)


def _to_be_ordered(state: State, order: Order, held: Meet) -> list[str]:
    return [place for place in control_places(state, order) if place != held.place]


def _moved(order: Order) -> str:
    """The first edition kept only what the new place was told."""
    return (order.moved_text or order.text).rstrip(".")


class PassOnMeet(Command, frozen=True, kw_only=True):
    """The new meeting place orders the old one, and those between, that the meet is moved."""

    title = Text("Order om flyttat k-möte", "Pass on a moved meet")
    order: OrderId

    def judge(self, case: Case) -> None:
        order = find_order(case, self.order)
        held = held_by(case.state, order) if order else None
        if order and held is None:
            case.refuse(
                GEN_4,
                f"Order {self.order} håller inte kvar något tåg för ett flyttat k-möte",
                f"Order {self.order} holds no train back for a moved meet",
            )
        if order is None or held is None:
            return
        sign_at(case, held.place)
        case.is_about(train=held.meets)
        case.say(_moved(order))
        if not is_secured(case.state, held, case.now):
            case.refuse(
                KM_4,
                f"Tåg {held.train} ska först ha order {self.order} eller påminnelse",
                f"Train {held.train} must first have order {self.order} or a reminder",
            )
        ask(case, held.place, dict.fromkeys(_to_be_ordered(case.state, order, held), ()))
        case.update(order, passed_on=case.number)


@on(LineClear, if_any=Meet)
def _the_clear_may_carry_it(case: Case, command: LineClear) -> None:
    """It states that the held train is secured, and the old place acknowledges it."""
    for held in case.state.at(Meet, command.to) if command.meet_secured else ():
        order = case.state.named(Order, held.order)
        if (
            not order
            or order.passed_on
            or (held, held.meets) != (held_by(case.state, order), command.train)
        ):
            continue
        if _to_be_ordered(case.state, order, held) == [command.from_]:
            case.add(_moved(order))
            case.update(order, passed_on=case.number)


def check_passed_on(case: Case, order: Order, train: str, place: str) -> None:
    """For a train that leaves the place on the strength of the order."""
    held = held_by(case.state, order)
    if held is None or held.meets != train or held.place == place:
        return
    if order.passed_on is None or waits_at(case.state, order.passed_on, place):
        new, old = case.name(held.place), case.name(place)
        case.refuse(
            KM_4,
            f"{new} ska först säkra tåg {held.train} och orderge {old} om det flyttade k-mötet, "
            f"och {old} kvittera",
            f"{new} must first secure train {held.train} and order {old} that the meet is moved, "
            f"and {old} acknowledge that",
            order.passed_on or order.entry,
        )


@on(LeavingPost)
def _no_meet_is_left_behind(case: Case, moment: LeavingPost) -> None:
    for meet in case.state.at(Meet, moment.place) if moment.becomes == "unstaffed" else ():
        if meet.order and not (meet.released_by or meet.ended_at or is_met(case.state, meet)):
            case.prompt(
                f"Tågledaren vet att k-mötet för tåg {meet.train} med {meet.meets} måste flyttas",
                f"The controller knows that the meet of {meet.train} with {meet.meets} must move",
            )
