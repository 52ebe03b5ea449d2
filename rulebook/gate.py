"""The one question: may this movement enter this piece of line, or this track?

Line clear, authority, departure, a start and passing a signal all ask it here. Each chapter that
has a reason to say no listens for `Entering`, and so answers all of them.
"""

from datetime import date, datetime
from typing import Any, Literal

from msgspec import Struct

from rulebook.case import Case
from rulebook.layout import Stretch, part_of
from rulebook.records import Cause
from rulebook.runs import Run, run_at, run_in_hand, run_leaving
from rulebook.state import State
from rulebook.topology import Section

# A train gets "clear", may "leave" a place, go "onward" from a stand on the line, or "come_in" to
# a track. Work may "start", and a spärrfärd or shunting "pass" a signal at stop.
Step = Literal["clear", "leave", "onward", "come_in", "start", "pass"]


class Entering(Struct, kw_only=True):
    step: Step
    # The places that it runs through, in order, or the one whose track it enters.
    way: Stretch
    section: Section | None = None
    # On the section, or else at the place. None may be any.
    track: str = ""
    # Who moves. With neither, it is shunting.
    run: Run | None = None
    cause: Cause | None = None
    # Where work sets out from, if that is known.
    sets_out: str | None = None
    # The kind of signal that it passes at stop.
    signal: str | None = None
    # The train has already left, and this is the report of it.
    has_left: bool = False
    # The return half of a turnback, which runs on the outward train's clear.
    is_returning: bool = False
    # The place that asks, where that is not the one that the movement enters from.
    asked_by: str | None = None

    # What the dispatcher states.
    after: str | None = None
    meet_secured: str | None = None
    onto_occupied: bool = False
    consulted: bool = False
    is_past_fault: bool = False

    @property
    def train(self) -> str:
        return self.run.train if self.run else ""

    @property
    def origin(self) -> str:
        return self.way[0]

    @property
    def target(self) -> str:
        return self.way[-1]

    @property
    def checked_at(self) -> str:
        """The place whose dispatcher lets it go, or for a clear takes it in."""
        if self.asked_by:
            return self.asked_by
        return self.target if self.is_returning or self.step == "clear" else self.origin

    @property
    def may_be_leaving(self) -> bool:
        """Nobody sees a return train go, so it may still be where it turned."""
        return self.step == "leave" or (self.step == "onward" and self.is_returning)

    @property
    def is_on_its_way(self) -> bool:
        """It is known to have its first place behind it."""
        return self.step == "onward" and not self.is_returning

    @property
    def is_urgent(self) -> bool:
        return self.cause is not None and self.cause.is_urgent


def onto_line(
    state: State,
    step: Step,
    train: str,
    section: Section,
    ends: tuple[str, str],
    time: datetime,
    day: date | None = None,
    **more: Any,
) -> Entering:
    """`ends` are those of the section, or have the place where the train turns back."""
    way = part_of(section.path, *ends)
    if step == "onward":
        run = run_in_hand(state, train, time, day=day)
    else:
        run = run_leaving(state, train, way[0], way[1], time, day)
    return Entering(step=step, way=way, section=section, run=run, **more)


def into_track(
    state: State, train: str, place: str, track: str | None, time: datetime, **more: Any
) -> Entering:
    run = run_at(state, train, place, time)
    return Entering(step="come_in", way=(place,), track=track or "", run=run, **more)


def ask_gate(case: Case, entering: Entering) -> None:
    case.about["permission"] = True
    if entering.run:
        case.about["day"] = entering.run.day
    case.announce(entering)
