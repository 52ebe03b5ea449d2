"""Who keeps which place."""

from datetime import datetime
from typing import ClassVar

from rulebook.fields import Mode, Staffing
from rulebook.records.base import Record


class Post(Record, frozen=True, kw_only=True):
    """How a place is staffed. `closed_toward` names the next place along each closed line."""

    place: str
    staffing: Staffing
    closed_toward: tuple[str, ...] = ()

    @property
    def address(self) -> tuple[str, str]:
        return "", self.place


class Duty(Record, frozen=True, kw_only=True):
    in_situation: ClassVar[bool] = False
    place: str
    dispatcher: str
    mode: Mode
    time: datetime

    @property
    def address(self) -> tuple[str, str]:
        return self.place, ""


class Offer(Record, frozen=True, kw_only=True):
    in_situation: ClassVar[bool] = False
    place: str
    outgoing: str
    incoming: str
    entry: int
    mode: Mode | None = None

    @property
    def address(self) -> tuple[str, str]:
        return "", self.place


class Announcement(Record, frozen=True, kw_only=True):
    place: str
    neighbour: str
    staffing: Staffing
    entry: int

    @property
    def address(self) -> tuple[str, str]:
        return self.place, f"{self.neighbour}|{self.staffing}"


class Contact(Record, frozen=True, kw_only=True):
    """The dispatcher at `contact` stands in for the closed `place`."""

    place: str
    contact: str
    entry: int
    signals: tuple[str, ...] = ()
    agreement: str | None = None

    @property
    def address(self) -> tuple[str, str]:
        return "", self.place
