"""GEN-4: a day that is stated for a run, since a wrong one would free it of its meets."""

from datetime import date
from typing import Any

from rulebook.case import Case
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.trains.authority import Authority
from rulebook.chapters.trains.clear import LineClear
from rulebook.chapters.trains.holds import has_authority_from
from rulebook.chapters.trains.line_block import Depart
from rulebook.chapters.trains.out_and_in import TrainOut
from rulebook.gate import Entering
from rulebook.moments import on
from rulebook.runs import (
    FURTHEST,
    LONGEST_STOP,
    ONE_DAY,
    Run,
    is_next_near,
    journeys,
    plans_on,
    progress,
    run_in_hand,
    stages_of,
    stated_day,
)


def check_day(case: Case, train: str, day: date | None, place: str | None) -> None:
    state = case.before
    if day is None or any(
        run.day == day and run.is_under_way and place in (None, run.place)
        for run in journeys(state, train)
    ):
        return
    taken = run_in_hand(state, train, case.time, place)
    if day == taken.day:
        return
    plans = [plan for plan in plans_on(state, train, day) if plan.stops[-1].arrival > state.opened]
    is_over = all(
        progress(plan, stages_of(state, train, day)) == len(plan.stops) - 1 for plan in plans
    )
    is_far = abs(day - case.layout.day_of(case.time)) > (FURTHEST if plans else ONE_DAY)
    if is_far or (is_over and (plans or taken.plan)):
        case.refuse(
            GEN_4,
            f"Tåg {train} har ingen färd kvar att göra med gångdag {day}",
            f"Train {train} has no run of {day} left to make",
        )
    elif taken.plan:
        case.confirm(
            f"Det här är tåg {train} med gångdag {day}, och inte det med gångdag {taken.day}",
            f"This is train {train} of {day}, and not that of {taken.day}",
        )


@on(LineClear, Authority, TrainOut, Depart)
def _a_day_that_the_train_can_have(case: Case, command: Any) -> None:
    check_day(case, command.train, command.day, command.from_)


def confirm_if_left_standing(case: Case, run: Run) -> None:
    """Whoever says the number may have forgotten that train, and mean the next day's."""
    arrived = run.stages[-1].arrived if run.stages else None
    if arrived and case.time - arrived > LONGEST_STOP and is_next_near(case.state, run, case.time):
        name = case.name(run.stages[-1].path[-1])
        case.confirm(
            f"Det gäller tåg {run.train} med gångdag {run.day}, som står kvar i {name}, "
            "och inte nästa tåg med det numret",
            f"This is train {run.train} of {run.day}, which still stands at {name}, "
            "and not the next of that number",
        )


@on(Entering)
def _the_one_that_was_left_standing(case: Case, entering: Entering) -> None:
    run = entering.run
    if entering.step != "leave" or run is None or not run.stages:
        return
    if getattr(case.command, "day", None):
        return
    state, train, place = case.before, run.train, entering.origin
    if not (
        has_authority_from(state, train, place)
        and stated_day(state, train, place, case.time) == run.day
    ):
        confirm_if_left_standing(case, run)
