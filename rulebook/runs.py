"""Which run a train's number stands for, and how far that run has come.

A run is a number and a day. The book follows it, stage by stage, from where it sets out. Only a
train that the book is not following is placed by the clock.
"""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from itertools import groupby, pairwise
from operator import attrgetter, is_

from msgspec import Struct

from rulebook import first_edition
from rulebook.plan import Leg, cancellation, extra_runs
from rulebook.records import Delay, Hold, Order, Stage, Visit
from rulebook.state import State
from rulebook.timetable import MAX_RUN_DAYS, Plan

ONE_DAY = timedelta(days=1)
# Trains are late far more often than early, so the day's 24 hours are shared out thus.
MOST_EARLY = timedelta(hours=4)
MOST_LATE = ONE_DAY - MOST_EARLY
# No run is worked further from its day than this.
FURTHEST = timedelta(days=MAX_RUN_DAYS)
# A run that stands at a place gives way to the next, when that is this soon due out from there.
NEXT_IS_DUE = timedelta(minutes=15)
# A day that is stated on a clear holds this long. One left standing may serve the next day's train.
DAY_HOLDS = timedelta(hours=2)
# A train with no plan that has stood this long has ended. It loses its orders, and gains nothing.
LONGEST_STOP = timedelta(hours=12)
# A train that stands longer before it goes back may be the next of its number.
LONGEST_TURN = timedelta(hours=2)


class Run(Struct, frozen=True):
    train: str
    day: date
    plan: Plan | None = None
    # Of its journey so far. None if it has yet to set out.
    stages: tuple[Stage, ...] = ()
    # The index in its plan of the call that those stages lead to.
    reached: int = 0
    # The journey that has just brought it here, if it turns back under its own number.
    turns_from: int | None = None
    # From when that came in, until this got authority.
    turn: tuple[datetime, datetime] | None = None

    @property
    def journey(self) -> int | None:
        return self.stages[0].journey if self.stages else None

    @property
    def is_out(self) -> bool:
        return bool(self.stages) and self.stages[-1].arrived is None

    @property
    def is_under_way(self) -> bool:
        has_finished = self.plan is not None and self.reached == len(self.plan.stops) - 1
        return self.is_out or (bool(self.stages) and not (has_finished or self.stages[-1].is_last))

    @property
    def place(self) -> str | None:
        """Where it stands, or is bound for."""
        return self.stages[-1].path[-1] if self.stages else None

    def has_been_at(self, place: str) -> bool:
        return any(place in stage.path for stage in self.stages)

    def has_moved_since(self, entry: int) -> bool:
        return any((stage.in_entry or stage.entry) > entry for stage in self.stages)

    def call(self, place: str, toward: str | None = None) -> int | None:
        """The index in its plan of its next departure from the place."""
        return self.plan.call(place, toward, self.reached) if self.plan else None

    def due(self, place: str, toward: str | None = None) -> datetime | None:
        call = self.call(place, toward)
        return self.plan.stops[call].departure if self.plan and call is not None else None


def progress(plan: Plan, stages: Iterable[Stage]) -> int:
    """The index of the call that the last of these stages leads to."""
    reached, planned = 0, plan.path
    for stage in stages:
        path = stage.path
        if planned[reached : reached + len(path)] == path:
            reached += len(path) - 1
        elif (call := plan.call(path[0], path[1], reached)) is not None:
            reached = (
                planned.index(path[-1], call + 1) if path[-1] in planned[call + 1 :] else call + 1
            )
    return reached


def _in_order(stage: Stage) -> tuple[int, int]:
    return stage.entry, len(stage.path)


def stages_of(state: State, train: str, day: date | None = None) -> list[Stage]:
    found = sorted(state.at(Stage, train), key=_in_order)
    return found if day is None else [stage for stage in found if stage.day == day]


def has_left_since(state: State, train: str, place: str, entry: int) -> bool:
    return any(stage.entry > entry and stage.path[0] == place for stage in state.at(Stage, train))


def plans_on(state: State, train: str, day: date) -> list[Plan]:
    planned, extra = state.timetable.runs_of(state.layout, day, train), extra_runs(state, train)
    return [plan for plan in extra if plan.day == day] + planned if extra else planned


def _plans_near(state: State, train: str, time: datetime) -> list[Plan]:
    plans = extra_runs(state, train)
    if planned := state.timetable.numbered.get(train):
        today = state.layout.day_of(time)
        longest = max(each.calls[-1].last for each in planned) // (24 * 60)
        for days in range(-min(longest, MAX_RUN_DAYS) - 1, 2):
            plans += state.timetable.runs_of(state.layout, today + timedelta(days=days), train)
    return plans


def _on_plan(train: str, day: date, plans: Iterable[Plan], stages: tuple[Stage, ...]) -> Run:
    for plan in plans:
        if reached := progress(plan, stages):
            return Run(train, day, plan, stages, reached)
    return Run(train, day, None, stages)


NUMBERS_REMEMBERED = 1000
_journey = attrgetter("journey")
_journeys_known: dict[str, tuple[tuple[object, ...], list[Run]]] = {}


def journeys(state: State, train: str) -> list[Run]:
    """Those that the book remembers, beginning with the one that moved last."""
    # It is asked again and again, and nothing else in the state bears on the answer.
    sources = (state.group(Stage, train), state.group(Order, ""), state.timetable, state.layout)
    known = _journeys_known.get(train)
    if known is None or not all(map(is_, sources, known[0])):
        if len(_journeys_known) >= NUMBERS_REMEMBERED:
            _journeys_known.clear()
        known = _journeys_known[train] = sources, _journeys(state, train)
    return known[1].copy()


def _by_journey(stage: Stage) -> tuple[int, int, int]:
    return stage.journey, stage.entry, len(stage.path)


def _journeys(state: State, train: str) -> list[Run]:
    found: list[Run] = []
    plans: dict[date, list[Plan]] = {}
    for _, group in groupby(sorted(state.at(Stage, train), key=_by_journey), _journey):
        stages = tuple(group)
        if (day := stages[-1].day) not in plans:
            plans[day] = plans_on(state, train, day)
        found.append(_on_plan(train, day, plans[day], stages))
    return sorted(found, key=lambda run: -run.stages[-1].entry)


def is_under_way(state: State, train: str, day: date) -> bool:
    return any(run.day == day and run.is_under_way for run in journeys(state, train))


def stated_day(state: State, train: str, place: str | None, time: datetime) -> date | None:
    """It tells nothing of a train further back, which may be the next day's."""
    holds = _holds_ahead(state, train)
    for hold in holds:
        is_recent = hold.day_stated and abs(time - hold.day_stated) < DAY_HOLDS
        if is_recent and (place is None or place in _onward_from(hold.origin, holds)):
            return hold.day
    return None


def _holds_ahead(state: State, train: str) -> list[Hold]:
    return [hold for hold in state.all(Hold) if hold.train == train and not hold.out_entry]


def _onward_from(place: str | None, holds: list[Hold]) -> set[str | None]:
    reached = {place}
    while more := {hold.target for hold in holds if hold.origin in reached} - reached:
        reached |= more
    return reached


def run_leaving(
    state: State,
    train: str,
    place: str,
    toward: str | None,
    time: datetime,
    day: date | None = None,
) -> Run:
    """The run of a train that is to leave the place, along the line to that neighbour."""
    day, known = day or stated_day(state, train, place, time), journeys(state, train)
    for run in known:
        if day in (None, run.day) and _goes_on(state, run, place, toward, time, is_named=bool(day)):
            if day or run.day <= state.layout.day_of(time + ONE_DAY):
                return run
            # It set out while the clock was wrong.
            placed = _setting_out(state, train, place, toward, time, None)
            return _on_plan(train, placed.day, filter(None, [placed.plan]), run.stages)
    fresh = _setting_out(state, train, place, toward, time, day)
    for run in known[:1]:
        last = run.stages[-1]
        is_recent = last.arrived is None or abs(time - last.arrived) <= LONGEST_STOP
        if (
            run.place == place
            and is_recent
            and not last.is_last
            and (run.day == fresh.day or not fresh.plan)
        ):
            turn = (last.arrived or time, _let_go(state, train, place, time))
            return Run(train, fresh.day, fresh.plan, turns_from=run.journey, turn=turn)
    return fresh


def _let_go(state: State, train: str, place: str, now: datetime) -> datetime:
    for hold in _holds_ahead(state, train):
        is_given = hold.origin == place and hold.authority == "given"
        if is_given and abs(now - hold.time) < LONGEST_TURN:
            return hold.time
    return now


def _goes_on(
    state: State, run: Run, place: str, toward: str | None, time: datetime, *, is_named: bool
) -> bool:
    last = run.stages[-1]
    if last.is_last:
        return False
    if run.plan and (call := run.call(place, toward)) is not None:
        return run.is_out or is_named or not _has_successor(state, run, run.plan, call, time)
    if run.plan and run.reached == len(run.plan.stops) - 1:
        return False
    if toward in last.path or (toward is not None and run.has_been_at(toward)):
        return False
    if last.arrived and abs(time - last.arrived) > LONGEST_STOP and not is_named:
        return False
    return place in _within_reach(state, run)


def _has_successor(state: State, run: Run, own: Plan, call: int, time: datetime) -> bool:
    place, due = own.path[call], own.stops[call].departure
    way = own.path[max(call - 1, 0) : call + 2]
    if time < due + MOST_EARLY:
        return False
    has_stood = time - (run.stages[-1].arrived or time) > LONGEST_STOP
    is_near = place in _within_reach(state, run) and not _is_caught_up(state, run, place)
    for plan in _plans_near(state, run.train, time):
        if plan.day > run.day and (stop := plan.stop_at(place)):
            # Either may be meant, if the next is to end or begin here.
            is_stopped = has_stood and cancellation(state, run.train, plan.day, way)
            margin = NEXT_IS_DUE if is_near and not is_stopped else MOST_EARLY
            if due < stop.departure <= time + margin:
                return True
    return False


def _is_caught_up(state: State, run: Run, place: str) -> bool:
    """Another train of the number may get to leave the place before this one."""
    holds, reach = _holds_ahead(state, run.train), _within_reach(state, run)
    is_led_here = any(
        h.origin not in reach and place in _onward_from(h.origin, holds) for h in holds
    )
    visit = state.get(Visit, place, run.train)
    is_let_in = visit is not None and visit.status == "admitted" and not visit.arrived
    return is_led_here and (place != run.place or is_let_in)


def _within_reach(state: State, run: Run) -> set[str | None]:
    """Where it is, and the places that it has line clear or authority to from there."""
    return _onward_from(run.place, _holds_ahead(state, run.train))


def _setting_out(
    state: State,
    train: str,
    place: str | None,
    toward: str | None,
    time: datetime,
    day: date | None,
) -> Run:
    choices = []
    for plan in plans_on(state, train, day) if day else _plans_near(state, train, time):
        calls = (plan.call(place, each) for each in (toward, None)) if place else ()
        call = next((n for n in calls if n is not None), None)
        stop = plan.stops[call or 0]
        late, way = time - stop.departure, plan.path[call or 0 :][:2]
        if delay := reported_delay(state, train, plan.day):
            late -= min(max(late, timedelta()), timedelta(minutes=delay.minutes))
        if not day and not (abs(late) <= MOST_LATE and stop.departure > state.opened - MOST_EARLY):
            continue
        is_done = progress(plan, stages_of(state, train, plan.day)) > (call or 0)
        last_day = state.layout.day_of(plan.stops[-1].arrival + MOST_EARLY)
        if is_done and not day and last_day < state.layout.day_of(time):
            continue
        is_in_turn = late >= -MOST_EARLY and not is_done
        is_cancelled = cancellation(state, train, plan.day, way) is not None
        distance = max(late, -2 * late)
        choices.append(((call is None, not is_in_turn, distance, is_cancelled), plan))
    if not choices:
        return Run(train, day or state.layout.day_of(time))
    plan = min(choices, key=lambda choice: choice[0])[1]
    return Run(train, plan.day, plan)


def run_in_hand(
    state: State, train: str, time: datetime, place: str | None = None, day: date | None = None
) -> Run:
    """The run that is meant when a train is only spoken of, by someone at `place`."""
    day = day or stated_day(state, train, place, time)
    begun = [run for run in journeys(state, train) if day in (None, run.day) and run.place]
    if begun and begun[0].is_out:
        return begun[0]
    coming = _setting_out(state, train, None, None, time, day)
    for run in begun:
        if run.is_out:
            return run
        if not _goes_on(state, run, run.place or "", None, time, is_named=bool(day)):
            continue
        if not _is_near(state, coming, run, time):
            return run
        start = coming.plan.path[0] if coming.plan else None
        near = {place, *(hold.origin for hold in state.all(Hold) if hold.train == train)}
        # Either could be meant. Where it is said, or what the train has been given, tells which.
        if run.place in near and (start == run.place or start not in near):
            return run
    return coming


def _is_near(state: State, coming: Run, before: Run, time: datetime) -> bool:
    if (
        coming.plan is None
        or coming.day <= before.day
        or stages_of(state, coming.train, coming.day)
    ):
        return False
    return coming.plan.stops[0].departure <= time + MOST_EARLY


def run_to_come(state: State, train: str, time: datetime, place: str | None = None) -> Run:
    """As `run_in_hand`, but once the day's run is over it is the next day's that is meant."""
    run = run_in_hand(state, train, time, place)
    if run.plan and not run.stages:
        done = progress(run.plan, stages_of(state, train, run.day)) == len(run.plan.stops) - 1
        for plan in plans_on(state, train, run.day + ONE_DAY) if done else ():
            return Run(train, plan.day, plan)
    return run


def run_at(state: State, train: str, place: str, time: datetime) -> Run:
    """The run of a train that comes in to the place, or moves within it."""
    known = journeys(state, train)
    for run in known:
        if run.is_out and run.place == place:
            return run
    near = (run for run in known if run.is_out or _stands_at(run, place, time))
    run = next(near, None) or run_in_hand(state, train, time, place)
    if not run.has_been_at(place):
        return run
    # It is coming back, or this is another train of the number.
    for hold in _holds_ahead(state, train):
        section = state.topology.between(hold.origin, hold.target)
        if section and hold.target == place and not hold.in_entry:
            return run_leaving(state, train, hold.origin, section.seen_from(hold.origin)[1], time)
    last = run.stages[-1].path
    if run.is_out or run.place == place or (run.plan and place in run.plan.path[run.reached :]):
        return run
    return run_leaving(state, train, last[-1], last[-2], time)


def _stands_at(run: Run, place: str, time: datetime) -> bool:
    arrived = run.stages[-1].arrived
    return run.place == place and arrived is not None and abs(time - arrived) <= LONGEST_STOP


def is_followed(state: State, run: Run) -> bool:
    """Whether its number has been given a section behind it, as for another train."""
    own, holds = _within_reach(state, run), _holds_ahead(state, run.train)
    return any(hold.origin not in own and run.has_been_at(hold.target) for hold in holds)


def is_next_near(state: State, run: Run, time: datetime) -> bool:
    """Whether its number, said now, could also mean a later day's run."""
    return _is_near(state, _setting_out(state, run.train, None, None, time, None), run, time)


def arrivals(state: State, train: str, place: str) -> list[Stage]:
    found = [s for s in stages_of(state, train) if s.path[-1] == place and s.in_entry]
    visit = first_edition.visit_of(state, train, place)
    if visit and visit.came_from and visit.arrived:
        day = _setting_out(state, train, visit.came_from, place, visit.arrived, None).day
        number, path = state.first_edition, (visit.came_from, place)
        old = Stage(
            train=train,
            day=day,
            journey=0,
            entry=0,
            path=path,
            in_entry=number,
            arrived=visit.arrived,
        )
        found.insert(0, old)
    return found


def left_at(state: State, leg: Leg) -> datetime | None:
    for stage in state.at(Stage, leg.train):
        if stage.day == leg.day and stage.path[:2] == (leg.origin, leg.toward):
            return stage.left or stage.arrived
    return first_edition.left_near(state, leg.train, leg.origin, leg.departure)


def has_left(state: State, leg: Leg) -> bool:
    """Also where it passed the leg's origin before that was staffed."""
    way = (leg.origin, leg.toward)
    return left_at(state, leg) is not None or any(
        stage.day == leg.day and way in pairwise(stage.path) for stage in state.at(Stage, leg.train)
    )


def has_arrived(state: State, leg: Leg) -> bool:
    found = arrivals(state, leg.train, leg.target)
    return any(stage.day == leg.day and stage.path[-2] == leg.came_from for stage in found)


def running_time(state: State, stage: Stage, *, with_waits: bool = True) -> timedelta | None:
    """As planned. A late train may leave out its waits on the way."""
    for plan in plans_on(state, stage.train, stage.day):
        earlier = [s for s in stages_of(state, stage.train, stage.day) if s.entry < stage.entry]
        for first in (progress(plan, earlier), 0):
            call = plan.call(stage.path[0], stage.path[1], first)
            stops = plan.stops[call:] if call is not None else ()
            waits = timedelta()
            for stop in stops[1:]:
                if stop.place == stage.path[-1]:
                    return stop.arrival - stops[0].departure - waits
                waits += timedelta() if with_waits else stop.departure - stop.arrival
    return None


def reported_delay(state: State, train: str, day: date) -> Delay | None:
    delay = state.named(Delay, train)
    return delay if delay and (delay.day or state.layout.day_of(delay.time)) == day else None
