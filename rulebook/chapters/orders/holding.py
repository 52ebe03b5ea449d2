"""Which orders a run has been given, and for how long it has them."""

from datetime import datetime
from typing import Any

from rulebook import first_edition
from rulebook.case import Case
from rulebook.chapters.orders.scope import applies_to, covers
from rulebook.chapters.trains.holds import has_authority_from, holds_of
from rulebook.gate import Entering
from rulebook.layout import link
from rulebook.moments import Arrived, Ended, Forgotten, Left, Recalled, on
from rulebook.records import Cause, Delivery, Order, Stage
from rulebook.runs import LONGEST_STOP, LONGEST_TURN, Run, stages_of
from rulebook.staffed import books_of, waits_at
from rulebook.state import State


def delivery_to(state: State, order: str, run: Run, now: datetime) -> Delivery | None:
    """What this journey has been given. Another train of the same number has nothing."""
    key = f"train|{run.train}"
    found = (state.get(Delivery, order, each) for each in (f"{key}|{run.day}", key))
    own = [delivery for delivery in found if delivery and _is_for(delivery, run, now)]
    return max(own, key=lambda delivery: delivery.entry, default=None)


def _is_for(delivery: Delivery, run: Run, now: datetime) -> bool:
    if run.turn and delivery.journey == run.turns_from:
        came, let_go = run.turn
        return let_go - max(came, delivery.time) < LONGEST_TURN
    if delivery.journey is not None:
        return delivery.journey == run.journey
    return delivery.day == run.day if delivery.day else abs(now - delivery.time) < LONGEST_STOP


def delivery_to_cause(state: State, order: str, cause: Cause | None) -> Delivery | None:
    """Not one to an earlier cause of the same name."""
    given = state.get(Delivery, order, f"cause|{cause.name}") if cause else None
    return given if given and cause and given.entry > cause.entry else None


def valid_delivery(
    state: State, order: Order, entering: Entering, now: datetime
) -> Delivery | None:
    """Unless the train has already run the section on it."""
    if entering.run is None:
        return delivery_to_cause(state, order.number, entering.cause)
    delivery, section = delivery_to(state, order.number, entering.run, now), entering.section
    return (
        None if delivery and section and not section.links.isdisjoint(delivery.spent) else delivery
    )


def has_order(state: State, order: str, run: Run, place: str, now: datetime) -> bool:
    """Whether `place` knows that the driver has the order."""
    delivery = delivery_to(state, order, run, now)
    return delivery is not None and not waits_at(state, delivery.entry, place)


def binds(state: State, order: Order, run: Run, now: datetime) -> bool:
    """An annulment is only for the journey that got the order."""
    if not applies_to(order, run.train, now):
        return False
    if order.annuls is None or first_edition.is_owed_annulment(state, order, run.train, now):
        return True
    return delivery_to(state, order.annuls, run, now) is not None


def holder(case: Case, run: Run, place: str) -> dict[str, Any]:
    """The fields that tie a delivery to the run that it is given to."""
    if run.plan and (run.stages or not stages_of(case.state, run.train, run.day)):
        return {"day": run.day, "journey": run.journey}
    # A train with no plan may have ended where it stands, and the order be meant for the next.
    is_at_hand = run.place == place and books_of(case.state, case.actor.signature) == [place]
    if run.stages and case.time - (run.stages[-1].arrived or case.time) > LONGEST_STOP / 2:
        # The book may soon take its journey to have ended, and the order would end with it.
        is_at_hand = False
    is_going_on = any(hold.origin == run.place for hold in holds_of(case.state, run.train))
    return {"journey": run.journey} if run.is_out or is_at_hand or is_going_on else {}


def _given_to(state: State, train: str) -> list[Delivery]:
    return [d for d in state.all(Delivery) if d.recipient == train and not d.to_cause]


@on(Entering, if_any=Delivery)
def _the_driver_who_came_in(case: Case, entering: Entering) -> None:
    """With no plan, nothing else tells a train that turns back from the next of its number."""
    run = entering.run
    if entering.step != "leave" or run is None or run.turn is None or run.plan:
        return
    for delivery in _given_to(case.state, run.train):
        if entering.has_left and has_authority_from(case.state, run.train, entering.origin):
            return
        if delivery.journey == run.turns_from and _is_for(delivery, run, case.now):
            case.confirm(
                f"Tåg {run.train} vänder, och föraren har kvar säkerhetsorder {delivery.order}",
                f"Train {run.train} turns back, and its driver still has order {delivery.order}",
            )


@on(Left, if_any=Delivery)
def _take_the_orders_along(case: Case, moment: Left) -> None:
    run, stage = moment.run, moment.stage
    for delivery in _given_to(case.state, run.train):
        if delivery is delivery_to(case.before, delivery.order, run, case.now):
            if delivery.journey != stage.journey:
                case.update(delivery, journey=stage.journey, day=run.day if run.plan else None)
        elif (
            not run.stages
            and (delivery.day or run.day) <= run.day
            and case.state.get(Delivery, *delivery.address) is delivery
        ):
            case.drop(delivery)


@on(Recalled)
def _keep_the_orders(case: Case, moment: Recalled) -> None:
    """A train that is brought back to where it began has still not set out."""
    stage = moment.stage
    if not any(other.journey == stage.journey for other in case.state.at(Stage, stage.train)):
        for delivery in _given_to(case.state, stage.train):
            if delivery.journey == stage.journey:
                case.update(delivery, journey=None)


@on(Arrived, if_any=Delivery)
def _spend_the_orders(case: Case, moment: Arrived) -> None:
    """A train that comes back over the section needs them again."""
    stage, state = moment.stage, case.state
    run = Run(stage.train, stage.day, stages=(stage,))
    for order in state.all(Order):
        delivery = delivery_to(state, order.number, run, case.now)
        sections = state.topology.along(stage.path[-2:])
        way = tuple(place for place in stage.path if sections and place in sections[0].path)
        if delivery is None or len(way) < 2:
            continue
        if covers(state, order, Entering(step="leave", way=way, section=sections[0], run=run)):
            case.update(delivery, spent=tuple(sorted({*delivery.spent, link(*way[-2:])})))


@on(Ended)
def _end_with_the_run(case: Case, moment: Ended) -> None:
    for delivery in _given_to(case.state, moment.run.train):
        if _is_for(delivery, moment.run, case.now):
            case.drop(delivery)


@on(Forgotten)
def _forget_with_the_run(case: Case, moment: Forgotten) -> None:
    case.drop(*(d for d in _given_to(case.state, moment.train) if d.journey is not None))
