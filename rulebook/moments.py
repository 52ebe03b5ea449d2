"""Moments at which one chapter's command is the business of other chapters.

A command announces the moment, and each chapter that has a rule about it listens. That is how
an order can stop a train without the chapter on tåganmälan knowing what an order is.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from rulebook.records import Cause, Delivery, Exchange, Hold, Order
from rulebook.topology import Section

if TYPE_CHECKING:
    from rulebook.case import Case

M = TypeVar("M")
Listener = Callable[["Case", M], None]

LISTENERS: dict[type, list[Listener[Any]]] = defaultdict(list)


def on(*moments: type[M]) -> Callable[[Listener[M]], Listener[M]]:
    """Listen to a moment, or to a command once it has been judged."""

    def register(listener: Listener[M]) -> Listener[M]:
        for moment in moments:
            LISTENERS[moment].append(listener)
        return listener

    return register


@dataclass(slots=True)
class Move:
    train: str
    section: Section
    origin: str
    target: str


@dataclass(slots=True)
class Clearing(Move):
    """A line clear is about to be given."""

    meet_secured: str | None = None


@dataclass(slots=True)
class Leaving(Move):
    """A train is about to be let out on a section."""

    track: str = ""
    # It had no authority on record before this.
    first: bool = True
    # The return half of a turnback, which runs on the outward train's clear.
    returning: bool = False


@dataclass(slots=True)
class Left(Move):
    pass


@dataclass(slots=True)
class Arrived(Move):
    pass


@dataclass(slots=True)
class Recalled(Move):
    """A train that was out has been brought back."""


@dataclass(slots=True)
class Admitting:
    """A train is about to be let in to a track at a place."""

    train: str
    place: str
    track: str | None


@dataclass(slots=True)
class Permitting:
    """Something is about to be permitted on a section: a train, or an activity."""

    section: Section


@dataclass(slots=True)
class Starting:
    cause: Cause


@dataclass(slots=True)
class Acknowledged:
    """An entry has all the signatures that it waited for."""

    entry: int


@dataclass(slots=True)
class Acknowledging:
    exchange: Exchange


@dataclass(slots=True)
class Restoring:
    """A release is withdrawn, and its restriction must hold again."""

    released: Hold | Cause
    sections: list[Section]
    entry: int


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
