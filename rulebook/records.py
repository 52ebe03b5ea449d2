"""What holds on the line, as small immutable records.

An entry says which records it puts and which it drops, so these shapes are part of the stored
format: a field may be added with a default, but never renamed, retyped or removed.
"""

from datetime import date, datetime
from typing import ClassVar, Literal

from msgspec import Struct

from rulebook.fields import Mode, Staffing
from rulebook.layout import Stretch
from rulebook.timetable import Call


def area_of(ends: Stretch) -> str:
    """The key of a section, whichever way it is named, or of a place."""
    return "|".join(sorted(ends))


class Record(Struct, frozen=True, kw_only=True, omit_defaults=True, tag_field="record", tag=True):
    """Stored under (group, key). A group is what the rules most often look up at once."""

    in_situation: ClassVar[bool] = True

    @property
    def address(self) -> tuple[str, str]:
        raise NotImplementedError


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

    @property
    def address(self) -> tuple[str, str]:
        return self.place, str(self.entry)


class Journey(Record, frozen=True, kw_only=True):
    """A train's way over one section."""

    train: str
    origin: str
    target: str
    entry: int

    @property
    def address(self) -> tuple[str, str]:
        return area_of((self.origin, self.target)), f"{self.train}|{self.origin}"


class Request(Journey, frozen=True, kw_only=True):
    in_situation: ClassVar[bool] = False
    declined: bool = False
    reason: str | None = None


class Hold(Journey, frozen=True, kw_only=True):
    """A train's claim on a section, from its clear (in H, its authority) until it is released."""

    # When its latest step took place.
    time: datetime
    track: str = ""
    clear_entry: int | None = None
    after: str | None = None
    condition: Literal["waiting", "met", "void"] | None = None
    authority: Literal["given", "revoked"] | None = None
    out_entry: int | None = None
    k16: str | None = None
    banker: Literal["through", "returning"] | None = None
    gone_on: bool = False
    # Written, but not yet acknowledged.
    in_entry: int | None = None
    recall_entry: int | None = None
    turnback: str | None = None
    return_train: str | None = None
    reported_at: str | None = None
    return_authority: bool = False

    @property
    def is_out(self) -> bool:
        return self.out_entry is not None and self.in_entry is None


class Visit(Record, frozen=True, kw_only=True):
    """A train at a place: admitted to a track, standing there, or lately gone."""

    place: str
    train: str
    status: Literal["admitted", "standing", "gone"]
    track: str | None = None
    came_from: str | None = None
    arrived: datetime | None = None
    left: datetime | None = None

    @property
    def address(self) -> tuple[str, str]:
        return self.place, self.train


class Deviation(Record, frozen=True, kw_only=True):
    entry: int
    stretch: Stretch
    rules: tuple[str, ...]
    reason: str

    @property
    def address(self) -> tuple[str, str]:
        return "", str(self.entry)


class Site(Struct, frozen=True, omit_defaults=True):
    """One track of a section (two ends) or of a place (one). At a place, no track means all."""

    ends: Stretch
    track: str = ""

    @property
    def address(self) -> tuple[str, str]:
        return area_of(self.ends), self.track

    @property
    def is_place(self) -> bool:
        return len(self.ends) == 1


class Block(Record, frozen=True, kw_only=True):
    site: Site
    # More than one after sections have merged.
    entries: tuple[int, ...]
    # Made while one end was closed.
    acute: bool = False
    lift_entry: int | None = None

    @property
    def address(self) -> tuple[str, str]:
        return self.site.address


class Cause(Record, frozen=True, kw_only=True):
    name: str
    kind: str
    sites: tuple[Site, ...]
    entry: int
    limits: Stretch = ()
    accident: bool = False
    supervisor: str | None = None
    phone: str | None = None
    until: datetime | None = None
    started: datetime | None = None
    origin: str | None = None
    after_train: str | None = None
    consulted: bool = False
    end_entry: int | None = None
    k16: str | None = None
    key_status: Literal["out", "in_custody", "returned"] | None = None
    key_entry: int | None = None
    # The controller has made an exception for it; those who must be told of it have been.
    exception: bool = False
    told: bool = False
    # Trains that this cause does not stop.
    passes: tuple[str, ...] = ()
    # Blocks since lifted. It is kept to name their measures and its key.
    lifted: tuple[Site, ...] = ()

    @property
    def address(self) -> tuple[str, str]:
        return "", self.name

    @property
    def is_open(self) -> bool:
        return self.end_entry is None

    @property
    def is_under_way(self) -> bool:
        return self.started is not None and self.end_entry is None

    def covers(self, site: Site) -> bool:
        return any(own.address == site.address for own in self.sites)


class Measure(Record, frozen=True, kw_only=True):
    place: str
    kind: str
    cause: str
    # The next place along the line that it guards; none for a track at the place.
    toward: str = ""
    track: str = ""
    temporarily_off: bool = False

    @property
    def address(self) -> tuple[str, str]:
        return self.place, f"{self.toward}|{self.track}|{self.kind}"


class Watch(Record, frozen=True, kw_only=True):
    """Work that blocks nothing, such as an S-skydd."""

    name: str
    kind: str
    stretch: Stretch
    entry: int
    supervisor: str | None = None
    phone: str | None = None
    until: datetime | None = None
    # The orders that its leader has been told of.
    told: tuple[str, ...] = ()

    @property
    def address(self) -> tuple[str, str]:
        return "", self.name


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

    @property
    def address(self) -> tuple[str, str]:
        return "", self.place


class Passage(Record, frozen=True, kw_only=True):
    """A permission to pass a signal at stop, until what it holds is released."""

    entry: int
    time: datetime
    keeper: str
    signal: str
    site: Site
    train: str | None = None
    cause: str | None = None
    route: str | None = None
    passed: datetime | None = None

    @property
    def address(self) -> tuple[str, str]:
        return "", str(self.entry)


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

    @property
    def address(self) -> tuple[str, str]:
        return self.order, f"{'cause' if self.to_cause else 'train'}|{self.recipient}"


class OrderMeasure(Record, frozen=True, kw_only=True):
    order: str
    place: str
    kind: str
    off_for: str | None = None

    @property
    def address(self) -> tuple[str, str]:
        return self.order, self.place


class Meet(Record, frozen=True, kw_only=True):
    """`train` waits at `place` for `meets`."""

    place: str
    train: str
    meets: str
    kind: Literal["planned", "new", "moved", "held"]
    order: str | None = None
    # The order that moved or dropped it. It holds until the driver has that one.
    released_by: str | None = None
    day: date | None = None

    @property
    def address(self) -> tuple[str, str]:
        return self.place, f"{self.train}|{self.meets}"


class Delay(Record, frozen=True, kw_only=True):
    in_situation: ClassVar[bool] = False
    train: str
    minutes: int
    time: datetime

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


class Emergency(Record, frozen=True, kw_only=True):
    entry: int
    phrase: str
    stretches: tuple[Stretch, ...]
    train: str | None = None

    @property
    def address(self) -> tuple[str, str]:
        return "", str(self.entry)


class MissingTrainOrder(Record, frozen=True, kw_only=True):
    train: str
    stretch: Stretch
    entry: int
    no_plan: bool = False
    permitted: bool = False

    @property
    def address(self) -> tuple[str, str]:
        return "", self.train


class BaliseFault(Record, frozen=True, kw_only=True):
    stretch: Stretch
    trains: tuple[str, ...]

    @property
    def address(self) -> tuple[str, str]:
        return "", area_of((self.stretch[0], self.stretch[-1]))


class Doubt(Record, frozen=True, kw_only=True):
    """After a restore, until the place has confirmed what the book says."""

    place: str
    entry: int

    @property
    def address(self) -> tuple[str, str]:
        return "", self.place


AnyRecord = (
    Post | Duty | Offer | Note | Exchange | Request | Hold | Visit | Deviation
    | Block | Cause | Measure | Watch | Announcement | Contact | Passage
    | Order | UsedNumber | Receipt | Delivery | OrderMeasure | Meet | Delay | Reminder
    | Emergency | MissingTrainOrder | BaliseFault | Doubt
)  # fmt: skip
