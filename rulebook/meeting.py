"""KM-1: which trains have a kontrollmöte, worked out from their times."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from msgspec.structs import replace

from rulebook import first_edition
from rulebook.layout import Layout, Stretch, link, links_of
from rulebook.plan import Leg, cancellation, days_around, legs_of, runs_between
from rulebook.profile import PROFILES
from rulebook.records import Meet, Order, Stage
from rulebook.runs import MOST_LATE, Run, arrivals, plans_on, run_to_come, stages_of
from rulebook.state import State
from rulebook.timetable import Plan, Timetable
from rulebook.topology import Topology
from rulebook.ways import last_link_of


@dataclass(frozen=True, slots=True)
class PlannedMeet:
    """The train of `leaving` waits at its origin for the train of `awaited`."""

    leaving: Leg
    awaited: Leg
    day: date
    # Which of the awaited run's arrivals along that line it is.
    nth: int = 1

    @property
    def record(self) -> Meet:
        leg = self.leaving
        return Meet(
            place=leg.origin,
            train=leg.train,
            meets=self.awaited.train,
            kind="planned",
            day=self.day,
            toward=leg.toward,
            meets_day=self.awaited.day,
            nth=self.nth,
        )


def meets_among(topology: Topology, runs: list[Plan], window: timedelta) -> list[PlannedMeet]:
    legs = [legs_of(topology, run) for run in runs]
    coming: dict[tuple[str, str], list[tuple[int, Leg]]] = defaultdict(list)
    for index, own in enumerate(legs):
        for leg in own:
            coming[leg.origin, leg.target].append((index, leg))
    found = []
    for index, own in enumerate(legs):
        met = {index}
        for leg in own:
            section = topology.between(leg.origin, leg.target)
            is_staffed = topology.posts[leg.origin].staffing != "unstaffed"
            if section is None or section.system != "M" or not is_staffed:
                continue
            for other, opposing in coming[leg.target, leg.origin]:
                if other not in met and timedelta() <= leg.departure - opposing.arrival <= window:
                    met.add(other)
                    alike = [x for n, x in coming[leg.target, leg.origin] if n == other]
                    found.append(PlannedMeet(leg, opposing, leg.day, alike.index(opposing) + 1))
    return found


def meets_of_day(layout: Layout, timetable: Timetable, day: date) -> list[PlannedMeet]:
    """As the timetable has them: with places staffed as planned, whatever they are just now."""

    def work_out() -> list[PlannedMeet]:
        runs = [run for n in (-1, 0, 1) for run in timetable.runs(layout, day + timedelta(days=n))]
        meets = meets_among(Topology(layout, {}), runs, PROFILES[layout.rules].meet_window)
        return [meet for meet in meets if meet.day == day]

    return timetable.remembered(layout, ("meets", day), work_out)


def meets_for(state: State, extra: Plan) -> list[Meet]:
    """Those that an extra train has with the trains that are to run, by the planned staffing."""
    window = PROFILES[state.layout.rules].meet_window
    others = runs_between(state, extra.stops[0].departure - window, extra.stops[-1].arrival)
    runs = [extra, *(run for run in others if run.train != extra.train)]
    return [
        meet.record
        for meet in meets_among(Topology(state.layout, {}), runs, window)
        if meet.leaving.train == extra.train and meet.awaited.departure >= state.opened
    ]


def planned_between(state: State, start: datetime, end: datetime) -> list[PlannedMeet]:
    if not state.timetable.trains:
        return []
    return [
        meet
        for day in days_around(state, start, end)
        for meet in meets_of_day(state.layout, state.timetable, day)
        # A train that set out before the book was opened cannot be in it.
        if start <= meet.leaving.departure < end and meet.awaited.departure >= state.opened
    ]


def planned_meets(state: State, train: str, day: date) -> list[Meet]:
    def work_out() -> dict[str, list[PlannedMeet]]:
        found: dict[str, list[PlannedMeet]] = defaultdict(list)
        for meet in meets_of_day(state.layout, state.timetable, day):
            found[meet.leaving.train].append(meet)
        return found

    if train not in state.timetable.numbered:
        return []
    own = state.timetable.remembered(state.layout, ("meets by train", day), work_out).get(train, ())
    return [meet.record for meet in own if meet.awaited.departure >= state.opened]


def meets_of(state: State, run: Run) -> list[Meet]:
    """Its körplan's meets, as changed and added to by orders. Ordered ones come first."""
    planned = {meet.key: meet for meet in planned_meets(state, run.train, run.day)}
    ordered = []
    for meet in (meet for meet in state.all(Meet) if meet.train == run.train):
        if meet.kind != "planned" and _binds(meet, run):
            ordered.append(meet)
        if meet.day not in (None, run.day):
            continue
        # The first edition kept one record for the planned meet and an ordered one.
        if meet.key in planned and meet.released_by and meet.since is None:
            planned[meet.key] = replace(planned[meet.key], released_by=meet.released_by)
        elif meet.kind == "planned":
            planned.setdefault(meet.key, meet)
    return ordered + [_unless_cancelled(state, meet) for meet in planned.values()]


def _binds(meet: Meet, run: Run) -> bool:
    """An order may have been meant for a later run than the book took it for, so it binds that."""
    if run.plan:
        return meet.day in (None, run.day) or not meet.ended_at
    return not (meet.ended_at and run.stages)


def _unless_cancelled(state: State, meet: Meet) -> Meet:
    if meet.released_by or not (meet.meets_day and meet.toward):
        return meet
    order = cancellation(state, meet.meets, meet.meets_day, (meet.toward, meet.place))
    return replace(meet, released_by=order.number) if order and not is_met(state, meet) else meet


def is_met(state: State, meet: Meet, toward: str | None = None) -> bool:
    """Whether the awaited train has come in, from the line that the waiting one is to take."""
    came = arrivals(state, meet.meets, meet.place)
    if meet.kind == "planned":
        own = [s for s in came if s.day == (meet.meets_day or meet.day)]
        return (
            sum(meet.toward in (None, last_link_of(state.layout, s.path)) for s in own) >= meet.nth
        )
    order = state.named(Order, meet.order)
    for stage in came:
        if meet.since is None:
            is_recent = first_edition.is_near_order(order, stage.arrived)
        else:
            # A later train of the number had set out when the meet was ordered.
            is_earlier = any(
                stage.journey < other.journey < meet.since for other in state.at(Stage, meet.meets)
            )
            is_its_day = stage.day >= (meet.from_day or stage.day)
            is_recent = (stage.in_entry or 0) >= meet.since and is_its_day and not is_earlier
        if is_recent and _is_opposing(state, stage, toward):
            return True
    return False


def _is_opposing(state: State, stage: Stage, toward: str | None) -> bool:
    """At a junction a train from another line will do, if its plan never has it on this one."""
    place = stage.path[-1]
    if toward in (None, last_link_of(state.layout, stage.path)):
        return True
    plans = plans_on(state, stage.train, stage.day)
    is_to_come = any(plan.call(toward or "", place) is not None for plan in plans)
    return len(state.layout.adjacent[place]) > 2 and bool(plans) and not is_to_come


def open_meets(state: State, now: datetime) -> list[Meet]:
    """Those that an order has made or changed, and that their train has yet to leave."""
    yesterday = state.layout.day_of(now) - timedelta(days=1)

    def is_open(meet: Meet) -> bool:
        if meet.kind != "planned" or meet.day is None:
            return not meet.ended_at
        has_left = any(meet.place in s.path[:-1] for s in stages_of(state, meet.train, meet.day))
        return meet.day >= yesterday and not has_left

    return [meet for meet in state.all(Meet) if is_open(meet)]


def standing_meets(state: State, now: datetime, train: str | None = None) -> list[Meet]:
    """Those of each train's run that is under way, or is to come next."""
    if train is not None:
        return meets_of(state, run_to_come(state, train, now))
    planned = (m.leaving.train for m in planned_between(state, now - MOST_LATE, now + MOST_LATE))
    trains = dict.fromkeys([*planned, *(meet.train for meet in state.all(Meet))])
    return [meet for each in trains for meet in standing_meets(state, now, each)]


def dropped_by(state: State, train: str, days: Iterable[date], way: Stretch) -> list[Meet]:
    """The planned meets that other trains lose if these runs do not go over the way."""
    links, found = links_of(way), list[Meet]()
    for day in days:
        found += [
            meet
            for meet in state.all(Meet)
            if meet.in_plan_of
            and (meet.meets, meet.meets_day) == (train, day)
            and link(meet.place, meet.toward or "") in links
        ]
        for near in (
            day + timedelta(days=n) for n in (-1, 0, 1) if train in state.timetable.numbered
        ):
            found += [
                meet.record
                for meet in meets_of_day(state.layout, state.timetable, near)
                if (meet.awaited.train, meet.awaited.day) == (train, day)
                and link(meet.leaving.origin, meet.leaving.toward) in links
            ]
    return found
