"""What differs between sets of rules. TTJ is here; another profile lives in a module of its own."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from msgspec import Struct
from msgspec.structs import astuple

from rulebook.text import Text


@dataclass(frozen=True, slots=True)
class CauseKind:
    name: Text
    # An activity gets a start. Anything else is a fault.
    is_activity: bool = True
    # It moves along the line, as a spärrfärd does.
    travels: bool = False
    may_follow_train: bool = False
    # It may block with one end closed.
    acute: bool = False
    # One block command may cover several sections.
    spans: bool = False
    # The ending that "avslutad" takes.
    ended: str = "avslutat"

    @property
    def started(self) -> str:
        return f"starta{self.ended[-1]}"


@dataclass(frozen=True, slots=True)
class Profile:
    meet_window: timedelta
    kinds: Mapping[str, CauseKind]
    # Rewrites a Swedish sentence in the profile's own terms.
    words: Callable[[str], str] = str
    # The same for a phrase about a block, given its system, or how its place is staffed.
    block_words: Callable[[str, str], str] = lambda phrase, _: phrase
    # The name of the form that an order of this kind is written on, if it has one.
    order_form: Callable[[str], str] = lambda _: ""
    # The period that a printed list of orders covers, where the rules fix one.
    order_period: Callable[[datetime, ZoneInfo], tuple[datetime, datetime]] | None = None
    own_commands: tuple[str, ...] = ()
    # Commands and values that it has no word for. The API takes them, and no form does.
    not_offered: tuple[str, ...] = ()
    # The measures at a place, best first.
    place_measures: tuple[str, ...] = ("track", "signal", "points", "reminder_sign", "other")

    def worded(self, text: str, command: Struct) -> str:
        """In the profile's own terms, except for what was typed into the command."""
        if self.words(text) == text:
            return text
        typed = (value.rstrip(".") for value in astuple(command) if isinstance(value, str))
        kept = sorted((each for each in typed if self.words(each) != each), key=len, reverse=True)
        if not kept:
            return self.words(text)
        parts = re.split(f"({'|'.join(map(re.escape, kept))})", text, flags=re.IGNORECASE)
        return "".join(part if n % 2 else self.words(part) for n, part in enumerate(parts))


TTJ = Profile(
    meet_window=timedelta(minutes=60),
    kinds={
        "sparrfard": CauseKind(
            Text("spärrfärd", "spärrfärd"), travels=True, may_follow_train=True, ended="avslutad"
        ),
        "a_skydd": CauseKind(Text("A-skydd", "A-skydd"), may_follow_train=True),
        "e_skydd": CauseKind(Text("E-skydd", "E-skydd")),
        "l_skydd": CauseKind(Text("L-skydd", "L-skydd"), may_follow_train=True),
        "d_skydd": CauseKind(Text("D-skydd", "D-skydd")),
        "rescue": CauseKind(
            Text("spärrfärd med hjälpfordon", "rescue"), travels=True, acute=True, ended="avslutad"
        ),
        "banker": CauseKind(Text("återgående pålok", "returning banker"), travels=True),
        "shunting": CauseKind(Text("växling", "shunting"), ended="avslutad"),
        "impassable": CauseKind(
            Text("ofarbart spår", "impassable track"), is_activity=False, acute=True
        ),
        "accident": CauseKind(
            Text("olycka", "accident"), is_activity=False, acute=True, ended="avslutad"
        ),
        "other": CauseKind(Text("annan orsak", "other cause"), is_activity=False, ended="avslutad"),
    },
)

PROFILES: dict[str, Profile] = {"ttj": TTJ}
