"""Moments at which one chapter's command is the business of other chapters.

A command announces the moment, and each chapter that has a rule about it listens. That is how
an order can stop a train without the chapter on tåganmälan knowing what an order is.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from rulebook.event import Event
from rulebook.layout import Stretch
from rulebook.records import Delivery, Exchange, Order, Record, Stage
from rulebook.runs import Run
from rulebook.state import State
from rulebook.topology import Section

M = TypeVar("M")
# A listener takes the case and the moment.
Listener = Callable[[Any, M], None]

LISTENERS: dict[type, list[Listener[Any]]] = defaultdict(list)
IF_ANY: dict[Listener[Any], type[Record]] = {}


def on(
    *moments: type[M], if_any: type[Record] | None = None
) -> Callable[[Listener[M]], Listener[M]]:
    """Listen to a moment, or to a command once it has been judged.

    `if_any` only saves time. It names a kind of record without which the listener does nothing.
    """

    def register(listener: Listener[M]) -> Listener[M]:
        for moment in moments:
            LISTENERS[moment].append(listener)
        if if_any:
            IF_ANY[listener] = if_any
        return listener

    return register


@dataclass(slots=True)
class Left:
    """A train has set out on a stage. `run` is as it was before."""

    run: Run
    stage: Stage


@dataclass(slots=True)
class Arrived:
    """A train has come in at the end of a stage."""

    stage: Stage


@dataclass(slots=True)
class FoundOnTrack:
    """A train is reported in on a track that it was not let in to."""

    train: str
    place: str
    track: str


@dataclass(slots=True)
class Recalled:
    """A train that was out on a stage has been brought back."""

    stage: Stage


@dataclass(slots=True)
class Ended:
    """A train has ended at a place where the book had it."""

    run: Run
    place: str


@dataclass(slots=True)
class Forgotten:
    """The book no longer keeps any run of this number."""

    train: str


@dataclass(slots=True)
class Restoring:
    """A release is withdrawn, and its restriction must hold again."""

    release: Event
    # Where the line that it freed lies now.
    ways: list[Stretch]


@dataclass(slots=True)
class Retiming:
    """An entry's time is being corrected to the case's."""

    event: Event


@dataclass(slots=True)
class Replanning:
    """The layout or the timetable is about to become that of this state."""

    after: State


@dataclass(slots=True)
class Acknowledged:
    """An entry has all the signatures that it waited for."""

    entry: int


@dataclass(slots=True)
class Acknowledging:
    exchange: Exchange


@dataclass(slots=True)
class OrderRequired:
    """A train or spärrfärd is about to go where an order holds."""

    order: Order
    recipient: str
    delivery: Delivery | None


@dataclass(slots=True)
class LeavingPost:
    """A place is about to be closed or left unstaffed, towards these sections."""

    place: str
    sections: list[Section]
    becomes: str


@dataclass(slots=True)
class SignedOnTheLine:
    """The command is a supervisor's or a driver's, and is yet to be judged."""
