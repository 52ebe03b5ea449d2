"""One thing that somebody does, and what it means on the ground.

People are careless: they ask for every permission at every moment. But they do not lie. They
report a fact, and confirm a checklist, only when it is true of the ground.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from rulebook import Event
from simulation.ground.line import Data


@dataclass(slots=True)
class Act:
    # What it means, as registered with `meaning`.
    kind: str
    # What the meaning needs to know.
    about: tuple[Any, ...] = ()
    # A move on the ground has neither.
    by: str = ""
    command: Data = field(default_factory=dict)
    # The dispatcher asks the book, and acts on a yes without writing anything.
    is_only_asked: bool = False
    # An entry that the command names is given by the label of the act that wrote it.
    label: int = 0
    time: datetime = datetime.min  # noqa: DTZ901


def _nothing(_: Event | None) -> None:
    return None


class Meant(NamedTuple):
    # What happens once the book has accepted it.
    effect: Callable[[Any], object] = _nothing
    # Whether whatever the book may ask to have confirmed is so.
    can_confirm: bool = True
    # It has happened, or it is an alarm, so the book must take it.
    must_fit: bool = False


# Gives nothing if the act would be a lie, or cannot be done just now.
Meaning = Callable[..., Meant | None]
MEANINGS: dict[str, Meaning] = {}


def meaning(function: Meaning) -> Meaning:
    MEANINGS[function.__name__] = function
    return function


@meaning
def paperwork(world: object) -> Meant:
    """It changes nothing on the ground."""
    return Meant()
