"""Where the forecast has two trains, or a train and a block, on one track. It refuses nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import combinations
from typing import NamedTuple

from rulebook.chapters.blocks.sites import blocks_on, causes_at, label
from rulebook.plan import Leg
from rulebook.records import Block
from rulebook.state import State
from rulebook.text import Text, clock
from rulebook.topology import Section
from rulebook.views.outlook import MINUTE, Running, Times

# Less than this is within the rounding of a timetable.
SHORTEST = MINUTE / 2
# A block with no expected end is taken to last this long yet.
OPEN_ENDED = 30 * MINUTE


@dataclass(frozen=True, slots=True)
class Conflict:
    trains: tuple[str, ...]
    time: datetime
    # The first train's leg, and how much of it that train has run by then.
    leg: Leg
    share: float
    text: Text


class Use(NamedTuple):
    run: Running
    index_: int
    times: Times

    @property
    def leg(self) -> Leg:
        return self.run.legs[self.index_]

    @property
    def name(self) -> str:
        late = self.run.minutes_late(self.index_, arriving=True)
        return f"{self.run.train} (+{late})" if late > 1 else self.run.train


def conflicts(state: State, runs: list[Running], until: datetime) -> list[Conflict]:
    shared = {s for s in state.topology.sections.values() if _can_be_contested(state, s)}
    uses: dict[Section, list[Use]] = {}
    for run in (run for run in runs if not run.is_lost) if shared else ():
        for index in range(run.first, len(run.legs)):
            section = run.planned.sections[index]
            if section and section in shared and run.expected(index).departure < until.timestamp():
                uses.setdefault(section, []).append(Use(run, index, run.expected(index)))
    found = [
        conflict
        for section, own in uses.items()
        for conflict in (*_between_trains(state, section, own), *_with_blocks(state, section, own))
    ]
    return sorted(found, key=lambda conflict: conflict.time)


def _can_be_contested(state: State, section: Section) -> bool:
    is_single = section.system == "M" or len(section.tracks) == 1
    return is_single or not section.block_signals or section.key in state.groups(Block)


def _between_trains(state: State, section: Section, uses: list[Use]) -> Iterator[Conflict]:
    for one, other in combinations(sorted(uses, key=lambda use: use.times), 2):
        (left, due), (other_left, other_due) = one.times, other.times
        if min(due, other_due) - other_left < SHORTEST or one.run is other.run:
            continue
        is_following = one.leg.origin == other.leg.origin
        tracks = (section.normal_track(use.leg.origin) for use in (one, other))
        if section.system == "H" and (
            (is_following and section.block_signals) or not section.shares(*tracks)
        ):
            continue
        running, other_running = due - left, other_due - other_left
        share = (other_left - left if is_following else other_due - left) / (
            running if is_following else running + other_running
        )
        time = datetime.fromtimestamp(left + share * running, UTC)
        where = f"{state.layout.span(section.ends)} {clock(time, state.layout.zone)}"
        text = Text(
            f"{one.name} och {other.name} på samma sträcka, {where}",
            f"{one.name} and {other.name} on the same section, {where}",
        )
        yield Conflict((one.run.train, other.run.train), time, one.leg, share, text)


def _with_blocks(state: State, section: Section, uses: list[Use]) -> Iterator[Conflict]:
    for use in uses if section.key in state.groups(Block) else ():
        run, blocks = use.run, blocks_on(state, section, section.normal_track(use.leg.origin))
        for cause in (c for block in blocks for c in causes_at(state, block.site) if c.is_open):
            is_timed = cause.until and cause.until.timestamp() > run.now
            ends = cause.until.timestamp() if cause.until and is_timed else run.now + OPEN_ENDED
            if use.index_ >= run.left and use.times.departure < ends:
                time, name = datetime.fromtimestamp(use.times.departure, UTC), label(state, cause)
                where = f"{state.layout.span(section.ends)} {clock(time, state.layout.zone)}"
                text = Text(
                    f"{use.name} krockar med {name.sv}, {where}",
                    f"{use.name} clashes with {name.en}, {where}",
                )
                yield Conflict((run.train,), time, use.leg, 0, text)
