"""Orders and emergencies."""

from datetime import date, datetime
from typing import ClassVar

from rulebook.layout import Stretch
from rulebook.records.base import Record, area_of
from rulebook.timetable import Call


class Order(Record, frozen=True, kw_only=True):
    number: str
    kind: str
    # A single place, or every place from one end to the other.
    stretch: Stretch
    entry: int
    time: datetime
    # As read in the stretch's direction, and in the other.
    text: str
    reverse_text: str | None = None
    track: str | None = None
    trains: tuple[str, ...] = ()
    one_way: bool = False
    # Places at its ends that it leaves out, and lines whose trains cannot reach the site.
    excluded: tuple[str, ...] = ()
    exempt_toward: tuple[str, ...] = ()
    track_barred: bool = False
    speed: int | None = None
    km: tuple[float, ...] = ()
    signalling: str | None = None
    valid_from: datetime | None = None
    valid_until: datetime | None = None
    annuls: str | None = None
    day: date | None = None
    calls: tuple[Call, ...] = ()
    # Of a moved meet: what the old place and its train are told, and the entry that told the place.
    moved_text: str | None = None
    passed_on: int | None = None

    @property
    def address(self) -> tuple[str, str]:
        return "", self.number


class UsedNumber(Record, frozen=True, kw_only=True):
    """All that is kept of an order that is done with."""

    in_situation: ClassVar[bool] = False
    number: str
    entry: int

    @property
    def address(self) -> tuple[str, str]:
        return "", self.number


class Receipt(Record, frozen=True, kw_only=True):
    order: str
    order_entry: int
    place: str
    entry: int
    time: datetime
    signature: str
    checked_by: str | None = None

    @property
    def address(self) -> tuple[str, str]:
        return self.order, self.place


class Delivery(Record, frozen=True, kw_only=True):
    order: str
    # A train, or a spärrfärd if `to_cause`.
    recipient: str
    place: str
    entry: int
    time: datetime
    to_cause: bool = False
    speed_set: bool = False
    # The order's sections that this journey has already run, as pairs of adjacent places.
    spent: tuple[tuple[str, str], ...] = ()
    # The run that has it, and the journey once that has begun. With neither, it is for the next.
    day: date | None = None
    journey: int | None = None

    @property
    def address(self) -> tuple[str, str]:
        key = f"{'cause' if self.to_cause else 'train'}|{self.recipient}"
        return self.order, f"{key}|{self.day}" if self.day else key


class OrderDays(Record, frozen=True, kw_only=True):
    """The time of the first order on each of the last days that had any."""

    in_situation: ClassVar[bool] = False
    times: tuple[datetime, ...]

    @property
    def address(self) -> tuple[str, str]:
        return "", ""


class OrderMeasure(Record, frozen=True, kw_only=True):
    order: str
    place: str
    kind: str
    off_for: str | None = None
    off_entry: int = 0
    # The place has no exit signal, so trains are stopped outside it.
    at_entry: bool = False
    # What the driver is to report passing, and the last train that has got past.
    point: str | None = None
    passed_by: str | None = None

    @property
    def address(self) -> tuple[str, str]:
        return self.order, self.place


class Emergency(Record, frozen=True, kw_only=True):
    entry: int
    phrase: str
    stretches: tuple[Stretch, ...]
    train: str | None = None
    # The sections that it stopped when it was sent. It does not cover the places at their ends.
    lines: tuple[Stretch, ...] = ()
    # The signatures of those who have acknowledged it.
    heard_by: tuple[str, ...] = ()

    @property
    def address(self) -> tuple[str, str]:
        return "", str(self.entry)


class MissingTrainOrder(Record, frozen=True, kw_only=True):
    train: str
    stretch: Stretch
    entry: int
    no_plan: bool = False
    permitted: bool = False
    # Where, and on which day's run, the train ended before it got one.
    ended_at: str | None = None
    day: date | None = None

    @property
    def address(self) -> tuple[str, str]:
        return "", self.train


class BaliseFault(Record, frozen=True, kw_only=True):
    stretch: Stretch
    trains: tuple[str, ...]

    @property
    def address(self) -> tuple[str, str]:
        return "", area_of((self.stretch[0], self.stretch[-1]))
