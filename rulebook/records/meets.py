"""Kontrollmöten."""

from datetime import date, datetime
from typing import ClassVar, Literal

from rulebook.records.base import Record


class Meet(Record, frozen=True, kw_only=True):
    """`train` waits at `place` for `meets`."""

    place: str
    train: str
    meets: str
    kind: Literal["planned", "new", "moved", "held"]
    order: str | None = None
    # The order that moved or dropped it. It holds until the driver has that one.
    released_by: str | None = None
    # Of the waiting train's run.
    day: date | None = None
    # A planned meet awaits one day's run, at its nth arrival from the line towards `toward`.
    toward: str | None = None
    meets_day: date | None = None
    nth: int = 1
    # An ordered meet awaits an arrival from this entry on, and not that of an earlier day's run.
    since: int | None = None
    from_day: date | None = None
    # Earlier orders for the same meet. The last holds again if this one is annulled.
    earlier: tuple[str, ...] = ()
    # The waiting train has ended there. It waits only if it goes on after all.
    ended_at: str | None = None
    # The order for the extra train whose körplan has it.
    in_plan_of: str | None = None

    @property
    def address(self) -> tuple[str, str]:
        day = f"|{self.day}" if self.meets_day else ""
        return self.place, f"{self.train}|{self.meets}{day}"

    @property
    def key(self) -> tuple[str, str, str]:
        """The same for a planned meet and an ordered one, on any day."""
        return self.place, self.train, self.meets


class Delay(Record, frozen=True, kw_only=True):
    in_situation: ClassVar[bool] = False
    train: str
    minutes: int
    time: datetime
    day: date | None = None

    @property
    def address(self) -> tuple[str, str]:
        return "", self.train


class Reminder(Record, frozen=True, kw_only=True):
    place: str
    train: str
    temporarily_off: bool = False

    @property
    def address(self) -> tuple[str, str]:
        return self.place, self.train
