"""FLT-5: the driver's own receipt and report, and what is doubted without them."""

from datetime import datetime

from rulebook.case import Case
from rulebook.chapters.field.linked import link_numbered, link_of, run_of
from rulebook.chapters.field.rules import DBT_7, DBT_10, FLT_5
from rulebook.chapters.general.exchanges import report_to
from rulebook.chapters.orders.deliveries import DeliverOrder, record_delivery, speed_is_set
from rulebook.chapters.orders.holding import binds, delivery_to
from rulebook.chapters.orders.issuing import find_order
from rulebook.chapters.orders.scope import control_places, meet_trains
from rulebook.chapters.staffing.restaffing import Staff
from rulebook.chapters.trains.holds import bound_for, holds_on
from rulebook.chapters.trains.stages import stage_on
from rulebook.chapters.trains.turnback import ArrivalReport
from rulebook.command import Command
from rulebook.fields import OrderId, TrainId
from rulebook.moments import Arrived, Restoring, on
from rulebook.records import Hold, Order, RunLink, Stage
from rulebook.runs import Run, run_in_hand
from rulebook.staffed import is_external, is_open
from rulebook.state import State
from rulebook.text import Text

AT_A_STAND = Text("Tåget står stilla", "The train is at a standstill")
WHOLLY_IN = Text(
    "Hela tåget är inne, och står stilla", "The whole train is in, and at a standstill"
)


def is_for_driver(state: State, order: Order, run: Run, now: datetime) -> bool:
    """Also one that has yet to begin. It is the dispatcher who lets a train onto a barred track."""
    if run.train in meet_trains(state, order, now):
        return True
    return not order.track_barred and binds(state, order, run, max(now, order.valid_from or now))


class ReceiveOrder(Command, frozen=True, kw_only=True):
    """The driver has read the order. `speed_set` says that its speed is in the train's ATC."""

    title = Text("Förarens kvittens", "The driver's receipt")
    roles = ("driver",)
    order: OrderId
    train: TrainId
    speed_set: bool = False

    def judge(self, case: Case) -> None:
        state, link = case.state, link_numbered(case.state, case.actor.link)
        run = run_of(state, link, case.now) if isinstance(link, RunLink) else None
        order = find_order(case, self.order)
        if not isinstance(link, RunLink) or run is None or order is None:
            return
        case.is_about(train=self.train, day=run.day)
        case.say(f"Föraren på tåg {self.train} kvitterar säkerhetsorder {self.order}")
        if not is_for_driver(state, order, run, case.now):
            case.refuse(
                FLT_5,
                f"Order {self.order} är inte till tåg {self.train} att kvittera",
                f"Order {self.order} is not for train {self.train} to sign for",
            )
        case.confirm(*AT_A_STAND)
        controls = control_places(state, order)
        own = [place for place in controls if not is_external(state, place)]
        near = (run.place, run.plan.path[0] if run.plan else link.place, *controls)
        place = next(each for each in near if each and each in case.layout.places)
        if self.speed_set:
            case.add(speed_is_set(case, order, run, None, place))
        case.concerns([place, *controls])
        for outside in (each for each in controls if each not in own and is_open(state, each)):
            report_to(case, outside, own[0] if own else place)
        tie = {"day": link.day, "journey": link.journey}
        record_delivery(case, self.order, run, place, tie, speed_set=self.speed_set)


@on(DeliverOrder)
def _the_driver_could_have_signed(case: Case, command: DeliverOrder) -> None:
    state, train = case.before, command.train
    order = state.named(Order, command.order)
    if not train or order is None or train not in state.groups(RunLink):
        return
    run = run_in_hand(state, train, case.time, case.about.get("at"), command.day)
    link, given = link_of(state, run, case.now), delivery_to(state, order.number, run, case.now)
    has_it = given and not given.spent and (given.speed_set or not command.speed_set)
    if link and not has_it:
        case.doubt(
            DBT_10,
            f"Föraren på tåg {train} har länk, men har inte kvitterat order {order.number}. "
            "Har föraren verkligen fått den?",
            f"The driver of train {train} has a link, but has not signed for order "
            f"{order.number}. Has the driver really got it?",
            link.entry,
        )


def _link_on(state: State, stage: Stage | None) -> RunLink | None:
    links = state.at(RunLink, stage.train) if stage else ()
    return next((link for link in links if stage and link.journey == stage.journey), None)


def _doubt_unless_reported(case: Case, link: RunLink | None, place: str) -> None:
    if link and place not in link.reported:
        name = case.name(place)
        case.doubt(
            DBT_7,
            f"Föraren på tåg {link.train} har länk, men har inte anmält tåget i {name}. "
            "Är det rätt tåg, och har det kommit dit?",
            f"The driver of train {link.train} has a link, but has not reported the train at "
            f"{name}. Is it the right train, and has it got there?",
            link.entry,
        )


@on(ArrivalReport)
def _note_the_report(case: Case, command: ArrivalReport) -> None:
    stages = case.state.at(Stage, command.train)
    link = _link_on(case.state, max(stages, key=lambda stage: stage.entry, default=None))
    if case.actor.is_on_the_line:
        case.confirm(*WHOLLY_IN)
        if link is None or link.entry != case.actor.link or command.place in link.reported:
            name = case.name(command.place)
            case.refuse(
                FLT_5,
                f"Din färd har ingen ankomst till {name} kvar att anmäla",
                f"Your run has no arrival at {name} left to report",
            )
    else:
        _doubt_unless_reported(case, link, command.place)
    if link and command.place not in link.reported:
        case.update(link, reported=(*link.reported, command.place))


@on(Arrived, if_any=RunLink)
def _in_before_the_driver_says_so(case: Case, moment: Arrived) -> None:
    _doubt_unless_reported(case, _link_on(case.state, moment.stage), moment.stage.path[-1])


@on(Staff)
def _placed_on_the_dispatchers_word(case: Case, command: Staff) -> None:
    """Wrong either way, it frees the part of the section that the train is on."""
    state, place, position = case.before, command.place, command.train_position
    for hold in (h for s in state.topology.touching(place) for h in holds_on(state, s)):
        link = _link_on(state, stage_on(state, hold.train, hold))
        if link and position and not (position == "past" and place in link.reported):
            name = case.name(place)
            case.doubt(
                DBT_7,
                f"Föraren på tåg {link.train} har länk, men har inte anmält något som styrker det. "
                f"Har föraren själv sagt var tåget är i förhållande till {name}?",
                f"The driver of train {link.train} has a link, but has reported nothing that bears "
                f"it out. Has the driver said where the train is in relation to {name}?",
                link.entry,
            )


@on(Restoring)
def _not_in_after_all(case: Case, moment: Restoring) -> None:
    hold = moment.release.outcome.released
    if isinstance(hold, Hold):
        train, place = bound_for(hold)
        for link in [each for each in case.state.at(RunLink, train) if place in each.reported]:
            case.update(link, reported=tuple(each for each in link.reported if each != place))
