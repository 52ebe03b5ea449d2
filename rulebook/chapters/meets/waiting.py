"""KM-2 and KM-7: a train waits for the one that it is to meet."""

from datetime import datetime, timedelta
from itertools import pairwise

from rulebook.case import Case
from rulebook.chapters.meets.moving import check_passed_on
from rulebook.chapters.meets.rules import KM_1, KM_2, KM_7
from rulebook.chapters.orders.deliveries import require_delivery
from rulebook.chapters.orders.holding import delivery_to, has_order
from rulebook.chapters.trains.holds import hold_of, holds_of
from rulebook.gate import Entering
from rulebook.meeting import is_met, meets_of, planned_meets
from rulebook.moments import Ended, Left, Recalled, Replanning, on
from rulebook.plan import legs_of, runs_between
from rulebook.records import Meet, Order, Stage
from rulebook.runs import Run, has_arrived, is_under_way, journeys
from rulebook.state import State
from rulebook.text import clock
from rulebook.topology import Section

EARLY = timedelta(minutes=2)


def meets_on_leaving(state: State, entering: Entering) -> list[Meet]:
    """Those at the origin, and those at places ahead that have since been left unstaffed."""
    run, way = entering.run, entering.way
    if run is None or not (state.timetable.trains or state.has(Meet)):
        return []
    onward = dict(pairwise(way))

    def is_at_this_call(meet: Meet) -> bool:
        """A train that calls twice has its planned meet where it leaves along that line."""
        toward = onward[meet.place]
        is_planned_so = run.plan is not None and run.plan.call(meet.place, toward) is not None
        return meet.toward in (None, toward) or not is_planned_so

    meets = [m for m in meets_of(state, run) if m.place in onward and is_at_this_call(m)]
    if not entering.is_returning:
        return meets
    # A return train is the train that it turned from, so that one has come.
    itself = {h.train for h in holds_of(state, run.train) if h.return_train == run.train}
    return [meet for meet in meets if not (meet.kind == "planned" and meet.meets in itself)]


def awaited(state: State, entering: Entering, now: datetime) -> list[Meet]:
    """The meets that it may not leave yet."""
    run, onward = entering.run, dict(pairwise(entering.way))
    return [
        meet
        for meet in meets_on_leaving(state, entering)
        if not (
            run
            and meet.released_by
            and has_order(state, meet.released_by, run, entering.origin, now)
        )
        and not is_met(state, meet, onward[meet.place])
    ]


@on(Entering)
def _wait_for_the_meet(case: Case, entering: Entering) -> None:
    run, state = entering.run, case.state
    if not entering.may_be_leaving or run is None:
        return
    meets = meets_on_leaving(state, entering)
    for meet in meets:
        if order := state.named(Order, meet.released_by or meet.order):
            delivery = delivery_to(state, order.number, run, case.now)
            require_delivery(case, order, delivery, run.train, entering.origin)
            if meet.released_by and not is_met(state, meet):
                check_passed_on(case, order, run.train, entering.origin)
    for meet in awaited(state, entering, case.now) if meets else ():
        name, order = case.name(meet.place), state.named(Order, meet.released_by or meet.order)
        for broken in (KM_2, KM_1) if meet.kind == "planned" else (KM_2,):
            case.refuse(
                broken,
                f"Tåg {meet.train} ska k-möta tåg {meet.meets} i {name}, som inte är inne",
                f"Train {meet.train} is to meet train {meet.meets} at {name}, which is not in",
                order.entry if order else None,
            )
    if entering.section and entering.section.system == "M" and not entering.is_returning:
        _check_not_early(case, entering, entering.section, run, {meet.meets for meet in meets})


def _check_not_early(
    case: Case, entering: Entering, section: Section, run: Run, has_meets: set[str]
) -> None:
    planned = run.due(*entering.way[:2])
    if planned is None or planned - case.time <= EARLY:
        return
    state, place, train = case.state, entering.origin, run.train
    hold = hold_of(state, train, place, section.other(place))
    if hold and hold.authority == "given":
        return
    had_meets = has_meets | {meet.meets for meet in meets_of(state, run)}
    since, due = case.time - case.profile.meet_window, clock(planned, case.layout.zone)
    legs = (
        leg for plan in runs_between(state, since, planned) for leg in legs_of(state.topology, plan)
    )
    for opposing in legs:
        other, is_opposing = (
            opposing.train,
            (opposing.target, opposing.came_from) == entering.way[:2],
        )
        if not is_opposing or other == train or not since <= opposing.arrival <= planned:
            continue
        if other not in has_meets and not has_arrived(state, opposing):
            case.refuse(
                KM_7,
                f"Tåg {train} ska gå {due}, och skulle gå före det mötande tåg {other}",
                f"Train {train} is due out at {due}, and would go before opposing train {other}",
            )
        elif other not in had_meets:
            case.refuse(
                KM_7,
                f"Går tåg {train} före {due} ska tågledaren först beordra k-möte med tåg {other}",
                f"For train {train} to leave before {due}, order a meet with train {other}",
            )
    case.confirm(
        f"Tågklarerarna längs vägen är med på att tåg {train} går tidigare än planerat",
        f"The dispatchers on its way have agreed that train {train} leaves early",
    )


@on(Left, if_any=Meet)
def _meets_are_done(case: Case, moment: Left) -> None:
    """A train that leaves against the rules keeps its meets, in case it is brought back."""
    state, stage, done = case.state, moment.stage, []
    if case.findings:
        return
    for meet in (m for m in state.all(Meet) if m.train == stage.train and m.ended_at):
        goes_on = meet.day == stage.day if moment.run.plan else meet.ended_at == stage.path[0]
        if goes_on:
            case.update(meet, ended_at=None)
        elif not moment.run.stages:
            case.drop(meet)
    for meet in (
        m for p in stage.path[:-1] for m in case.state.at(Meet, p) if m.train == stage.train
    ):
        if meet.kind == "planned" and meet.day and meet.day != stage.day:
            # An earlier day's train may yet go on. An extra train's meets leave with its order.
            is_kept = meet.in_plan_of or is_under_way(state, meet.train, meet.day)
            case.drop(meet if meet.day < stage.day and not is_kept else None)
        elif meet.kind != "planned":
            done.append(meet)
            case.drop(meet)
    if done:
        case.update(stage, meets=tuple(done))


@on(Recalled)
def _meets_stand_again(case: Case, moment: Recalled) -> None:
    for meet in moment.stage.meets:
        is_ordered_anew = case.state.get(Meet, *meet.address) is not None
        if case.state.named(Order, meet.released_by or meet.order) and not is_ordered_anew:
            case.put(meet)


@on(Ended)
def _meets_end_with_the_train(case: Case, moment: Ended) -> None:
    for meet in case.state.all(Meet):
        is_its_own = meet.train == moment.run.train and meet.kind != "planned"
        # With no plan, the meet may be for the next train of the number.
        is_under_way = bool(moment.run.stages and moment.run.plan) or moment.run.has_moved_since(
            meet.since or 0
        )
        is_known = is_under_way or meet.place == moment.place
        if is_its_own and is_known and (meet.day or moment.run.day) <= moment.run.day:
            case.update(meet, ended_at=moment.place, day=moment.run.day)


@on(Replanning)
def _drivers_keep_their_plan(case: Case, moment: Replanning) -> None:
    """A train that has set out has the meets that it was given, whatever the timetable becomes."""
    state = case.state
    for train in sorted(state.groups(Stage)):
        # One that has stood for days may yet go on, if its day is stated.
        for run in (run for run in journeys(state, train) if not run.stages[-1].is_last):
            kept = {meet.key for meet in planned_meets(moment.after, train, run.day)}
            for meet in planned_meets(state, train, run.day):
                is_ahead = run.call(meet.place) is not None
                is_lost = meet.key not in kept and meet.place in moment.after.layout.places
                if is_ahead and is_lost and not state.get(Meet, *meet.address):
                    case.put(meet)
