"""KM-1 again: the meets that late, extra and cancelled trains call for. Nothing here is ordered."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import permutations
from typing import Any

from rulebook.meeting import is_met, standing_meets
from rulebook.plan import Leg, legs_of, runs_between, timetabled
from rulebook.profile import PROFILES
from rulebook.records import Meet
from rulebook.runs import has_arrived, has_left, left_at, plans_on, reported_delay
from rulebook.state import State
from rulebook.timetable import Plan

HORIZON = timedelta(hours=3)
# Less than this is neither a delay nor worth moving a meet for.
SLACK = timedelta(minutes=3)
NONE = timedelta()


@dataclass(frozen=True, slots=True)
class Expected:
    run: Plan
    planned: list[Leg]
    delay: timedelta
    # It is extra, or cancelled in part.
    is_changed: bool


@dataclass(frozen=True, slots=True)
class Proposal:
    # new, moved or dropped
    change: str
    train: str
    meets: str
    place: str
    moved_from: str | None = None
    # Where a new meet must then be moved to.
    then: str | None = None
    # The train that is the reason, and how late it is.
    because: str | None = None
    minutes: int = 0

    @property
    def moves(self) -> bool:
        return bool(self.moved_from or self.then)

    @property
    def command(self) -> dict[str, Any]:
        kind = "drop_meet" if self.change == "dropped" else "order_meet"
        moved = {"moved_from": self.moved_from} if self.moved_from else {}
        return {
            "type": kind,
            "train": self.train,
            "meets": self.meets,
            "place": self.place,
            **moved,
        }


def delay_of(state: State, legs: list[Leg], now: datetime) -> timedelta:
    """As last seen or reported; and at least what the next departure is already overdue."""
    train = legs[0].train
    left = [(n, left_at(state, leg)) for n, leg in enumerate(legs)]
    index, moment = next(((n, t) for n, t in reversed(left) if t), (-1, None))
    delay = moment - legs[index].departure if moment else NONE
    if index + 1 < len(legs):
        delay = max(delay, NONE, now - legs[index + 1].departure)
    elif not has_arrived(state, legs[-1]):
        delay = max(delay, now - legs[-1].arrival)
    reported = reported_delay(state, train, legs[0].day)
    if reported and not (moment and moment > reported.time):
        delay = max(delay, timedelta(minutes=reported.minutes))
    return delay


def expected_runs(state: State, now: datetime) -> list[Expected]:
    regular = set(timetabled(state, now - HORIZON, now + HORIZON))
    found = []
    for run in runs_between(state, now - HORIZON, now + HORIZON):
        legs = legs_of(state.topology, run)
        is_reported = reported_delay(state, run.train, run.day)
        unheard_of = not is_reported and not any(has_left(state, leg) for leg in legs)
        if unheard_of and (
            run.stops[0].departure < state.opened or run.stops[-1].arrival < now - HORIZON / 3
        ):
            continue
        found.append(Expected(run, legs, delay_of(state, legs, now), run not in regular))
    return found


@dataclass(frozen=True, slots=True)
class Encounter:
    """Two opposing trains on the M sections that they share, in the first one's direction."""

    one: Expected
    other: Expected
    shared: list[tuple[Leg, Leg]]

    @property
    def places(self) -> list[str]:
        return [self.shared[0][0].origin, *(leg.target for leg, _ in self.shared)]

    def gap(self, index: int, *, as_planned: bool = False) -> timedelta:
        """From the other's arrival at a place to the first one's departure."""
        leg, opposing = self.shared[index]
        return leg.departure - opposing.arrival + (NONE if as_planned else self.lag)

    @property
    def lag(self) -> timedelta:
        return self.one.delay - self.other.delay

    def waiting(self, index: int, *, as_planned: bool = False) -> timedelta:
        """What it costs in waiting to cross at this place."""
        total = NONE
        if index < len(self.shared):
            total += max(NONE, -self.gap(index, as_planned=as_planned))
        if index:
            leg, opposing = self.shared[index - 1]
            total += max(
                NONE, leg.arrival - opposing.departure + (NONE if as_planned else self.lag)
            )
        return total

    def possible(self, state: State) -> list[int]:
        """The places where they can still cross."""
        ahead = [n + 1 for n, (leg, _) in enumerate(self.shared) if has_left(state, leg)]
        behind = [n for n, (_, opposing) in enumerate(self.shared) if has_left(state, opposing)]
        return list(range(max(ahead, default=0), min(behind, default=len(self.shared)) + 1))


def _encounter(state: State, one: Expected, other: Expected) -> Encounter | None:
    opposing = {(leg.target, leg.origin): leg for leg in other.planned}
    shared = []
    for leg in one.planned:
        section = state.topology.between(leg.origin, leg.target)
        staffed = all(
            state.topology.posts[p].staffing == "staffed" for p in (leg.origin, leg.target)
        )
        if (leg.origin, leg.target) in opposing and section and section.system == "M" and staffed:
            shared.append((leg, opposing[leg.origin, leg.target]))
        elif shared:
            break
    return Encounter(one, other, shared) if shared else None


def proposals(state: State, now: datetime) -> list[Proposal]:
    if all(line.system != "M" for line in state.layout.lines):
        return []
    standing = {(m.train, m.meets): m for m in sorted(standing_meets(state, now), key=_precedence)}
    found = [
        Proposal("dropped", meet.train, meet.meets, meet.place, because=meet.meets)
        for meet in standing.values()
        if _awaits_an_annulled_train(state, meet)
    ]
    for one, other in permutations(expected_runs(state, now), 2):
        meet = standing.get((one.run.train, other.run.train))
        stranded = meet and state.topology.posts[meet.place].staffing != "staffed"
        differs = one.is_changed or other.is_changed or abs(one.delay - other.delay) >= SLACK
        if (differs or stranded) and (encounter := _encounter(state, one, other)):
            found += _called_for(state, encounter, meet, now)
    # One order moves a meet for both trains, so the other train's proposal is left out.
    kept: dict[frozenset[str], list[Proposal]] = {}
    for proposal in sorted(found, key=lambda p: not p.moves):
        others = kept.setdefault(frozenset((proposal.train, proposal.meets)), [])
        if not any(other.moves for other in others):
            others.append(proposal)
    return [proposal for pair in kept.values() for proposal in pair]


def _awaits_an_annulled_train(state: State, meet: Meet) -> bool:
    if not (meet.in_plan_of and meet.meets_day and _is_live(meet)) or is_met(state, meet):
        return False
    return not plans_on(state, meet.meets, meet.meets_day)


def _precedence(meet: Meet) -> tuple[bool, bool]:
    return _is_live(meet), meet.kind != "planned"


def _is_live(meet: Meet) -> bool:
    return meet.released_by is None


def _called_for(
    state: State, encounter: Encounter, meet: Meet | None, now: datetime
) -> Iterator[Proposal]:
    places, possible = encounter.places, encounter.possible(state)
    if not possible:
        return
    late = max(encounter.one, encounter.other, key=lambda e: (e.is_changed, e.delay))
    names = (encounter.one.run.train, encounter.other.run.train)

    def proposal(change: str, place: str, **more: Any) -> Proposal:
        minutes = late.delay // timedelta(minutes=1)
        return Proposal(change, *names, place, because=late.run.train, minutes=minutes, **more)

    live = meet if meet and _is_live(meet) else None
    was = min(range(len(places)), key=lambda n: encounter.waiting(n, as_planned=True))
    if live and live.place in places and (live.kind != "planned" or places.index(live.place) < was):
        was = places.index(live.place)
    crossing = min(possible, key=lambda n: encounter.waiting(n) - SLACK * (n == was))
    window = PROFILES[state.layout.rules].meet_window
    onward = range(crossing, len(encounter.shared))
    needed = next((places[n] for n in onward if encounter.gap(n) <= window), None)

    if meet and meet.place not in places and meet.place in encounter.one.run.path:
        # Its place is unstaffed, or the other train no longer gets there.
        if live or needed:
            yield proposal("moved", needed or places[crossing], moved_from=meet.place)
    elif live and live.place in places and places.index(live.place) < crossing:
        yield proposal("moved", places[crossing], moved_from=live.place)
    elif meet is None and crossing > was >= possible[0] and not late.is_changed:
        yield proposal("new", places[was], then=places[crossing])
    elif needed and (
        meet is None or (live and needed != live.place and _earlier(places, needed, live))
    ):
        if not any(
            has_arrived(state, leg) for leg in encounter.other.planned if leg.target == needed
        ):
            yield proposal("new", needed)
    elif (
        live
        and live.kind == "planned"
        and not needed
        and crossing <= was
        and not is_met(state, live)
    ):
        yield proposal("dropped", live.place)


def _earlier(places: list[str], place: str, meet: Meet) -> bool:
    return meet.place not in places or places.index(place) < places.index(meet.place)
