"""DBT: where the book has reason to wonder, and asks. Doubts go by the stated times."""

from datetime import datetime, timedelta
from itertools import pairwise

from rulebook import first_edition
from rulebook.case import Case
from rulebook.chapters.trains.clear import LineClear, RequestClear
from rulebook.chapters.trains.holds import bound_for, holds_of, is_coming
from rulebook.command import TrainCommand
from rulebook.gate import Entering, onto_line
from rulebook.identifiers import same_name
from rulebook.layout import Stretch
from rulebook.moments import Arrived, on
from rulebook.plan import cancellation, departures_between
from rulebook.records import Hold, Meet, Order, Stabled, Stage, Visit
from rulebook.rules import rule
from rulebook.runs import (
    MOST_EARLY,
    Run,
    arrivals,
    progress,
    reported_delay,
    run_in_hand,
    running_time,
    stages_of,
)
from rulebook.staffed import is_external
from rulebook.state import State
from rulebook.text import clock
from rulebook.timetable import Plan

DBT_1 = rule(
    "DBT-1",
    "product",
    "En inanmälan eller ankomst efter mindre än halva den planerade gångtiden ifrågasätts; "
    "utan plan, om den betyder mer än 200 km/tim.",
    "A train in or arrival is doubted after less than half the planned running time; "
    "with no plan, at over 200 km/h by the line's km.",
)
DBT_2 = rule(
    "DBT-2",
    "product",
    "Körtillstånd eller avgång mer än 15 minuter före planerad tid ifrågasätts.",
    "Authority or departure more than 15 minutes before the planned time is doubted.",
)
DBT_3 = rule(
    "DBT-3",
    "product",
    "Att ett tåg går från en driftplats på sin väg dit det inte har antecknats komma ifrågasätts.",
    "A train is doubted to leave a place on its way that the book has not seen it reach.",
)
DBT_4 = rule(
    "DBT-4",
    "product",
    "Med en tidtabell inläst ifrågasätts ett nummer som varken finns i den samma dag eller i "
    "någon order, och ett som redan har gått sträckan eller ska gå den åt andra hållet.",
    "With a timetable loaded, a number is doubted if it is neither in it that day nor in any "
    "order, has already run the section, or is to run it the other way.",
)
DBT_5 = rule(
    "DBT-5",
    "product",
    "Klart i fel ordning ifrågasätts: ett annat tåg skulle ha sträckan först, och ingen order "
    "eller anmäld försening har ändrat det.",
    "A clear out of turn is doubted: another train should have the section first, and no order "
    "or reported delay has changed that.",
)
DBT_6 = rule(
    "DBT-6",
    "product",
    "Körtillstånd in till ett spår med uppställda fordon ifrågasätts.",
    "Authority in to a track where vehicles are stabled is doubted.",
)

FASTEST = 200
EARLY = timedelta(minutes=15)
# A train that was to go this long before, and has not been heard of, no longer has its turn.
LONGEST_TURN = timedelta(hours=4)
MINUTE = timedelta(minutes=1)


def doubt_if_too_soon(case: Case, stage: Stage) -> None:
    if stage.left is None:
        return
    took, planned = case.time - stage.left, running_time(case.state, stage, with_waits=False)
    km, train, minutes = case.layout.distance(stage.path), stage.train, max(0, took // MINUTE)
    if planned is not None and took < planned / 2:
        case.doubt(
            DBT_1,
            f"Tåg {train} har varit ute i {minutes} min, mot planerade {planned // MINUTE}. "
            "Är det rätt tåg?",
            f"Train {train} has been out for {minutes} min, against {planned // MINUTE} planned. "
            "Is it the right train?",
            stage.entry,
        )
    elif planned is None and km and took < timedelta(hours=km / FASTEST):
        case.doubt(
            DBT_1,
            f"Tåg {train} skulle ha gått {km:.0f} km på {minutes} min. Är det rätt tåg?",
            f"Train {train} would have run {km:.0f} km in {minutes} min. Is it the right train?",
            stage.entry,
        )


@on(Arrived)
def _too_soon(case: Case, moment: Arrived) -> None:
    doubt_if_too_soon(case, moment.stage)


@on(Entering)
def _wonder(case: Case, entering: Entering) -> None:
    run = entering.run
    if run is None:
        return
    if entering.step == "clear":
        _out_of_turn(case, entering, run)
    elif entering.step == "leave":
        _too_early(case, entering, run)
    elif entering.step == "come_in":
        _stabled_vehicles(case, entering)
        _not_the_one_that_is_coming(case, run, entering.origin)
    if entering.step in ("clear", "leave"):
        _against_its_plan(case, run, entering.way)
    if entering.has_left:
        _not_seen_to_come(case, entering, run)
    _unknown_number(case, run, entering.way)


def _too_early(case: Case, entering: Entering, run: Run) -> None:
    due = run.due(*entering.way[:2])
    if due and due - case.time > EARLY:
        at, name, early = (
            clock(due, case.layout.zone),
            case.name(entering.origin),
            -((case.time - due) // MINUTE),
        )
        case.doubt(
            DBT_2,
            f"Tåg {run.train} ska gå från {name} klockan {at}, om {early} min. Är det rätt tåg?",
            f"Train {run.train} is due out of {name} at {at}, in {early} min. "
            "Is it the right train?",
        )


def _not_the_one_that_is_coming(case: Case, run: Run, place: str) -> None:
    state, train = case.before, run.train
    stop = run.plan.stop_at(place) if run.plan and place != run.plan.path[0] else None
    if not stop or stop.arrival - case.time <= EARLY or run.stages or holds_of(state, train):
        return
    coming = [bound_for(hold) for hold in state.all(Hold) if hold.is_out and not hold.gone_on]
    at, name = clock(stop.arrival, case.layout.zone), case.name(place)
    for other in [number for number, goal in coming if goal == place][:1]:
        case.doubt(
            DBT_2,
            f"Tåg {train} ska komma till {name} först klockan {at}, och det är tåg {other} som "
            "är på väg dit. Är det rätt tåg?",
            f"Train {train} is not due at {name} until {at}, and it is train {other} that is "
            "on its way there. Is it the right train?",
        )


def _against_its_plan(case: Case, run: Run, way: Stretch) -> None:
    """Asked once, before it holds a section that way. A timetable need not have all of a route."""
    if run.plan is None:
        return
    state, train, planned = case.before, run.train, set(pairwise(run.plan.path))
    if (way[0], way[1]) in planned or (way[1], way[0]) not in planned:
        return
    has_turned = any(stage.path[:2] not in planned for stage in run.stages[-1:])
    is_asked = any(hold.origin == way[0] for hold in holds_of(state, train))
    is_extra = any(o.kind == "extra_train" and train in o.trains for o in state.all(Order))
    if not (has_turned or is_asked or is_extra):
        span = case.layout.span(way[::-1])
        case.doubt(
            DBT_4,
            f"Tåg {train} går enligt tidtabellen åt andra hållet, {span}. Är numret rätt?",
            f"The timetable has train {train} running the other way, {span}. Is the number right?",
        )


def _is_on_its_way(state: State, run: Run, way: Stretch) -> bool:
    """Whether it was to come to this place from another, since the book was opened."""
    call = run.call(*way[:2])
    if run.plan and call:
        before = run.plan.stops[call - 1]
        is_cancelled = cancellation(state, run.train, run.day, (before.place, way[0]))
        return before.departure >= state.opened and not is_cancelled
    for order in state.all(Order):
        is_unplanned = order.kind == "extra_train" and not order.calls
        if is_unplanned and run.train in order.trains and way[0] in order.stretch[1:-1]:
            return True
    return run.is_out


def _not_seen_to_come(case: Case, entering: Entering, run: Run) -> None:
    state, place, train = case.state, entering.origin, run.train
    if is_external(state, place) or not _is_on_its_way(state, run, entering.way):
        return
    visit = state.get(Visit, place, train)
    # Its vehicles became this train here, or it was brought back.
    began_here = visit and visit.status == "standing" and not visit.came_from
    has_come = any(stage.day == run.day for stage in arrivals(state, train, place))
    if is_coming(state, train, place) or not (began_here or has_come):
        name = case.name(place)
        case.doubt(
            DBT_3,
            f"Tåg {train} är inte antecknat som inkommet till {name}. Är det rätt tåg?",
            f"Train {train} has not been recorded as in at {name}. Is it the right train?",
        )


def _unknown_number(case: Case, run: Run, way: Stretch) -> None:
    """Asked once: not of a train that is under way, or that already holds a section."""
    state, train = case.before, run.train
    if not state.timetable.trains or run.stages or holds_of(state, train):
        return
    orders = (order for order in state.all(Order) if train in order.trains)
    if any(order.day in (None, run.day) or _is_its_night(case, order) for order in orders):
        return
    call = run.call(*way[:2]) if len(way) > 1 else None
    if run.plan is None or not _runs_that_day(case, run.plan):
        case.doubt(
            DBT_4,
            f"Tåg {train} finns varken i dagens tidtabell eller i någon order. Är numret rätt?",
            f"Train {train} is neither in today's timetable nor in any order. Is the number right?",
        )
    elif call is not None and _has_run(state, run, way):
        case.doubt(
            DBT_4,
            f"Tåg {train} har redan gått här i dag. Är numret rätt?",
            f"Train {train} has already run here today. Is the number right?",
        )


def _is_its_night(case: Case, order: Order) -> bool:
    """A train with no körplan may set out after the midnight that ends its day."""
    is_after = order.day is not None and order.day < case.layout.day_of(case.time)
    return is_after and order.valid_until is not None and case.time < order.valid_until


def _has_run(state: State, run: Run, way: Stretch) -> bool:
    done = sum(stage.path[:2] == way[:2] for stage in stages_of(state, run.train, run.day))
    return run.plan is not None and done >= list(pairwise(run.plan.path)).count((way[0], way[1]))


def _runs_that_day(case: Case, plan: Plan) -> bool:
    """Or is late from an earlier day, or is soon to set out on the next."""
    first = plan.stops[0].departure
    return plan.day <= case.layout.day_of(case.time) or first <= case.time + MOST_EARLY


@on(RequestClear, LineClear)
def _other_numbers(case: Case, command: TrainCommand) -> None:
    """Those that are said before they come to the gate."""
    train = command.return_train if isinstance(command, LineClear) else command.train
    if train and case.state.timetable.trains:
        _unknown_number(case, run_in_hand(case.before, train, case.time), ())


@on(LineClear)
def _cancelled_way_back(case: Case, command: LineClear) -> None:
    """It could go out, and would then not get authority to come back."""
    state, train, place = case.before, command.return_train, command.turnback
    if not (train and place):
        return
    section = state.topology.between(command.from_, command.to)
    if section is None or place not in section.seen_from(command.from_)[1:]:
        return
    back = onto_line(state, "leave", train, section, (place, command.from_), case.time)
    if back.run and (order := cancellation(state, train, back.run.day, back.way)):
        case.doubt(
            DBT_4,
            f"Det återgående tåget {train} är inställt genom order {order.number}. Är numret rätt?",
            f"The return train {train} is cancelled by order {order.number}. Is the number right?",
            order.entry,
        )


def _out_of_turn(case: Case, entering: Entering, run: Run) -> None:
    state, section, due = case.state, entering.section, run.due(*entering.way[:2])
    if due is None or section is None:
        return
    start = max(due - LONGEST_TURN, state.opened)
    for end in section.ends:
        for plan, call in departures_between(state, (end, section.toward(end)), start, due):
            if plan.train != run.train and _still_goes_first(state, plan, call, run, due):
                at, span = (
                    clock(plan.stops[call].departure, case.layout.zone),
                    case.layout.span(section.seen_from(end)),
                )
                case.doubt(
                    DBT_5,
                    f"Tåg {plan.train} ska ha sträckan före tåg {run.train}: "
                    f"{span} klockan {at}. Är det rätt tåg?",
                    f"Train {plan.train} should have the section before train {run.train}: "
                    f"{span} at {at}. Is it the right train?",
                )


def _still_goes_first(state: State, plan: Plan, call: int, run: Run, due: datetime) -> bool:
    stop, stages = plan.stops[call], stages_of(state, plan.train, plan.day)
    has_gone = progress(plan, stages) > call or first_edition.left_near(
        state, plan.train, stop.place, stop.departure
    )
    has_ended = bool(stages) and stages[-1].is_last
    if (
        has_gone
        or has_ended
        or cancellation(state, plan.train, plan.day, plan.path[call : call + 2])
    ):
        return False
    delay = reported_delay(state, plan.train, plan.day)
    if delay and stop.departure + delay.minutes * MINUTE >= due:
        return False
    pair = {plan.train, run.train}
    return not any(
        {meet.train, meet.meets} == pair
        and (meet.kind != "planned" or (meet.released_by and meet.day in (plan.day, run.day)))
        for meet in state.all(Meet)
    )


def _stabled_vehicles(case: Case, entering: Entering) -> None:
    for stabled in case.state.at(Stabled, entering.origin):
        if same_name(stabled.track, entering.track) and not (
            case.command.time and case.time < stabled.time
        ):
            case.doubt(
                DBT_6,
                f"Fordonen från tåg {stabled.train} är uppställda på spår {stabled.track}. "
                "Är de borta, så skriv att spåret är fritt",
                f"The vehicles of train {stabled.train} are stabled on track {stabled.track}. "
                "If they have gone, write that the track is clear",
                stabled.entry,
            )
