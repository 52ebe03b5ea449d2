"""What any entry may leave behind."""

from datetime import datetime
from typing import ClassVar

from rulebook.layout import Stretch
from rulebook.records.base import Record


class Note(Record, frozen=True, kw_only=True):
    place: str
    entry: int
    text: str

    @property
    def address(self) -> tuple[str, str]:
        return self.place, str(self.entry)


class Exchange(Record, frozen=True, kw_only=True):
    """An entry that waits for `place` to acknowledge it."""

    place: str
    entry: int
    type: str
    sender: str
    signature: str
    time: datetime
    phrase: str = ""
    # The line that it concerns, seen from `place`.
    stretch: Stretch = ()
    # It already holds, and the signature is only asked for.
    countersign: bool = False
    superseded: bool = False
    # It is signed for as news, and does not claim that the two have spoken.
    is_report: bool = False

    @property
    def address(self) -> tuple[str, str]:
        return self.place, str(self.entry)


class Matter(Record, frozen=True, kw_only=True):
    """What a dispatcher has reported, until the controller has answered it."""

    in_situation: ClassVar[bool] = False
    entry: int
    place: str
    stretch: Stretch
    # It may call for an order.
    is_of_safety: bool = False

    @property
    def address(self) -> tuple[str, str]:
        return "", str(self.entry)


class Deviation(Record, frozen=True, kw_only=True):
    entry: int
    stretch: Stretch
    rules: tuple[str, ...]
    reason: str

    @property
    def address(self) -> tuple[str, str]:
        return "", str(self.entry)


class Doubt(Record, frozen=True, kw_only=True):
    """After a restore or an outage, until the place has confirmed what the book says."""

    place: str
    entry: int
    # When its desk lost contact, and when that was reported. Nothing, after a restore.
    since: datetime | None = None
    until: datetime | None = None

    @property
    def address(self) -> tuple[str, str]:
        return "", self.place
