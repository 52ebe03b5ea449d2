"""Working a timetable through the rules, to see what they would refuse."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Protocol

import msgspec
from msgspec.structs import replace

from dispatch.crew import (
    ADMINISTRATOR,
    CONTROLLER,
    Data,
    arriving,
    leaving,
    own_dispatchers,
    sent_by,
)
from rulebook import Actor, Command, Finding, MemoryJournal, State, Verdict, parse
from rulebook.chapters.orders.issuing import next_number
from rulebook.chapters.trains.holds import hold_of
from rulebook.layout import Layout
from rulebook.meeting import is_met, standing_meets
from rulebook.plan import Leg, legs_of_all
from rulebook.staffed import keeper
from rulebook.text import Text
from rulebook.timetable import DAY, EVERY_DAY, Plan, Timetable

# A Monday with no clock change near it.
FIRST_DAY = date(2027, 3, 1)
# Minutes within which two trains may have to meet.
NEAR = 60


class Journal(Protocol):
    @property
    def state(self) -> State: ...

    def submit(self, command: Command, actor: Actor, now: datetime) -> Verdict: ...


@dataclass(frozen=True, slots=True)
class Refused:
    """Or only doubted."""

    leg: Leg
    time: datetime
    rules: list[str]
    reasons: list[Text]


@dataclass(slots=True)
class Report:
    trains: int = 0
    sections_run: int = 0
    entries: int = 0
    refusals: list[Refused] = field(default_factory=list)
    doubts: list[Refused] = field(default_factory=list)


def days_of(timetable: Timetable) -> list[date]:
    """Its dates; or else one day, or one week if not all trains run daily."""
    dates = sorted({day for train in timetable.trains for day in train.dates})
    length = 1 if all(train.days == EVERY_DAY for train in timetable.trains) else 7
    start = dates[0] if dates else FIRST_DAY
    weekly = any(not train.dates for train in timetable.trains)
    days = sorted({*dates, *(start + timedelta(days=n) for n in range(length if weekly else 0))})
    return days if weekly or len(days) <= 7 else _unlike(timetable, days)


def _unlike(timetable: Timetable, days: list[date]) -> list[date]:
    """A feed repeats a few kinds of day all year. One of each will do, with the night before."""
    running: dict[date, list[int]] = defaultdict(list)
    for index, train in enumerate(timetable.trains):
        for day in train.dates:
            running[day].append(index)
    firsts: dict[object, tuple[date, date]] = {}
    for eve, day in zip([days[0], *days], days, strict=False):
        firsts.setdefault((tuple(running[eve]), tuple(running[day])), (eve, day))
    return sorted({day for pair in firsts.values() for day in pair})


def replay(
    layout: Layout,
    timetable: Timetable,
    days: list[date] | None = None,
    journal: Journal | None = None,
) -> Report:
    worked = days or days_of(timetable)
    report = _replay(layout, timetable, worked, journal or MemoryJournal())
    # The days that `days_of` picks from dates come with their nights. Weekdays come round again.
    if worked and (days or any(not train.dates for train in timetable.trains)):
        _add_the_nights(layout, timetable, worked, report)
    return report


def _add_the_nights(layout: Layout, timetable: Timetable, days: list[date], report: Report) -> None:
    """The clashes with the trains of the days before and after, where any pass midnight."""
    latest = max((train.calls[-1].last for train in timetable.trains), default=0)
    earliest = min((train.calls[0].first for train in timetable.trains), default=0)
    reach = latest // DAY - earliest // DAY
    known = {(each.leg.train, each.leg.origin, each.leg.target) for each in report.refusals}
    for edge in dict.fromkeys((days[-1], days[0])) if reach else ():
        own = timetable.runs(layout, edge)
        if not own:
            continue
        start = min(run.stops[0].departure for run in own)
        end = max(run.stops[-1].arrival for run in own)
        near = [edge + timedelta(days=n) for n in range(-reach, reach + 1)]
        for each in _replay(layout, _at_night(timetable, near), near, MemoryJournal()).refusals:
            key = each.leg.train, each.leg.origin, each.leg.target
            if key not in known and start <= each.time <= end:
                known.add(key)
                report.refusals.append(each)


def _at_night(timetable: Timetable, days: list[date]) -> Timetable:
    """The runs that are out near the time of a run of another day."""
    spans = {
        (index, day): (n * DAY + train.calls[0].first, n * DAY + train.calls[-1].last)
        for n, day in enumerate(days)
        for index, train in enumerate(timetable.trains)
        if train.runs_on(day)
    }
    whole: dict[date, tuple[int, int]] = {}
    for (_, day), (start, end) in spans.items():
        first, last = whole.get(day, (start, end))
        whole[day] = min(first, start), max(last, end)
    dates: dict[int, list[date]] = defaultdict(list)
    for (index, day), (start, end) in spans.items():
        others = (span for other, span in whole.items() if other != day)
        if any(start <= last + NEAR and first <= end + NEAR for first, last in others):
            dates[index].append(day)
    trains = (replace(timetable.trains[index], dates=tuple(own)) for index, own in dates.items())
    return Timetable(trains=tuple(trains))


def _replay(layout: Layout, timetable: Timetable, days: list[date], journal: Journal) -> Report:
    runs = [run for day in days for run in timetable.runs(layout, day)]
    if runs:
        _open(
            journal, layout, _only_on(timetable, days), min(run.stops[0].departure for run in runs)
        )
    report = Report(trains=len(runs))
    work_through(journal, runs, report, controller=CONTROLLER)
    report.entries = journal.state.number
    return report


def _only_on(timetable: Timetable, days: list[date]) -> Timetable:
    """Trains on the days that are not worked must not be waited for."""
    dated = ((train, tuple(filter(train.runs_on, days))) for train in timetable.trains)
    return Timetable(trains=tuple(replace(train, dates=dates) for train, dates in dated if dates))


def _open(journal: Journal, layout: Layout, timetable: Timetable, now: datetime) -> None:
    first = {
        "type": "set_layout",
        **msgspec.to_builtins({"layout": layout, "timetable": timetable}),
    }
    journal.submit(parse(first), Actor(ADMINISTRATOR, ("administrator",)), now)
    for place, signature in own_dispatchers(layout).items():
        send(journal, signature, {"type": "take_duty", "place": place}, now)


Steps = Callable[[State, Leg], Iterator[tuple[str, Data]]]


def work_through(
    journal: Journal,
    runs: list[Plan],
    report: Report,
    period: tuple[datetime, datetime] | None = None,
    controller: str | None = None,
) -> None:
    """A `controller` drops the meets with trains that have been refused."""
    legs = legs_of_all(journal.state.topology, runs)
    if period:
        later = (
            [leg for leg in own if (leg.outward or leg).departure >= period[0]] for own in legs
        )
        legs = [own for own in later if own]
    # Each train has one item in the queue, so it keeps its own order. Arrivals sort first.
    queue = [(own[0].departure, True, index, 0) for index, own in enumerate(legs)]
    heapq.heapify(queue)
    refused: set[tuple[str, date | None]] = set()
    while queue and (period is None or queue[0][0] <= period[1]):
        now, departs, index, position = heapq.heappop(queue)
        leg = legs[index][position]
        if departs and controller:
            _drop_meets_with(journal, controller, refused, leg, now)
        verdict, doubts = _work(journal, leaving if departs else arriving, leg, now)
        if doubts and not verdict.findings:
            report.doubts.append(_noted(leg, now, doubts))
        if verdict.findings:
            refused.add((leg.train, leg.day))
            report.refusals.append(_noted(leg, now, verdict.findings))
            _recall_unused_clear(journal, leg, now)
        elif departs:
            heapq.heappush(queue, (leg.arrival, False, index, position))
        else:
            report.sections_run += 1
            if position + 1 < len(legs[index]):
                heapq.heappush(
                    queue, (legs[index][position + 1].departure, True, index, position + 1)
                )


def _noted(leg: Leg, now: datetime, found: Sequence[Finding]) -> Refused:
    rules = list(dict.fromkeys(finding.rule.id for finding in found))
    return Refused(leg, now, rules, list(dict.fromkeys(finding.text for finding in found)))


def _work(journal: Journal, steps: Steps, leg: Leg, now: datetime) -> tuple[Verdict, list[Finding]]:
    doubts: list[Finding] = []
    for signature, command in steps(journal.state, leg):
        verdict = send(journal, signature, command, now)
        if verdict.event is None:
            break
        doubts += verdict.doubts
    return verdict, doubts


def _recall_unused_clear(journal: Journal, leg: Leg, now: datetime) -> None:
    """Or it would refuse every later train on the section."""
    hold = hold_of(journal.state, leg.train, leg.origin, leg.target)
    if hold and not hold.out_entry:
        recall = {"type": "recall", "what": "clear", **leg.named}
        send(journal, *sent_by(journal.state, leg.origin, leg.target, recall), now)


def _drop_meets_with(
    journal: Journal,
    controller: str,
    refused: set[tuple[str, date | None]],
    leg: Leg,
    now: datetime,
) -> None:
    """Or one clash would be reported of every train that then waits."""
    for meet in standing_meets(journal.state, now, leg.train) if refused else ():
        is_lost = (meet.meets, meet.meets_day) in refused and not is_met(journal.state, meet)
        if is_lost and meet.place == leg.origin and not meet.released_by:
            named = {"order": next_number(journal.state), "train": leg.train}
            drop = {"type": "drop_meet", "meets": meet.meets, "place": meet.place, **named}
            journal.submit(parse(drop), Actor(controller, ("controller",)), now)
            deliver = {"type": "deliver_order", "method": "system", **named}
            send(journal, *sent_by(journal.state, leg.origin, leg.target, deliver), now)


def send(journal: Journal, signature: str, command: Data, now: datetime) -> Verdict:
    """Submit a command with all confirmed, and have it acknowledged at once."""
    confirmed = parse(command | {"confirmed": True})
    verdict = journal.submit(confirmed, Actor(signature, ("dispatcher",)), now)
    for place in verdict.event.outcome.awaits if verdict.event else ():
        if verdict.event and (receiver := keeper(journal.state, place)):
            send(journal, receiver, {"type": "acknowledge", "entry": verdict.event.number}, now)
    return verdict
