"""What is on the ground, and what its people have been told."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from simulation.ground.line import Spot, Way

# A train is at a place, short of the middle of the next piece, or past that middle.
STEPS = 3


@dataclass(slots=True)
class Meet:
    """A train waits at one of its calls, until another has reached one of its own."""

    call: int
    awaited: str
    awaited_call: int
    order: str | None = None
    released_by: set[str] = field(default_factory=set)


@dataclass(slots=True)
class Permit:
    track: str
    is_recorded: bool


@dataclass(slots=True, eq=False)
class Train:
    key: str
    number: str
    route: Way
    due: datetime
    # Only a train with a plan has these.
    day: date | None = None
    times: tuple[tuple[datetime, datetime], ...] = ()
    arranged_by: str | None = None
    # The train that its vehicles go back as.
    becomes: str | None = None
    # A train that is left has ended where it stands, without anybody having written so.
    state: Literal["expected", "running", "left", "stabled", "gone"] = "expected"
    began: int = 0
    position: int = 0
    is_rolling: bool = False
    # Brought to a stand on the line, by a signal or by its authority being revoked.
    stopped_by: Literal["signal", "word"] | None = None
    permits: dict[int, Permit] = field(default_factory=dict)
    line_track: str = ""
    tracks_taken: dict[int, str] = field(default_factory=dict)
    track: str | None = None
    is_let_in: bool = False
    # What has happened, and is not yet in the book: the call, and when.
    departures: dict[int, datetime] = field(default_factory=dict)
    arrivals: dict[int, datetime] = field(default_factory=dict)
    is_brought_back: bool = False
    orders: set[str] = field(default_factory=set)
    meets: list[Meet] = field(default_factory=list)
    # It has no tågorder, and may run as far as this call.
    may_run_to: int | None = None
    has_link: bool = False

    @property
    def call(self) -> int:
        """The place where it is, or that it last left."""
        return self.position // STEPS

    @property
    def place(self) -> str:
        return self.route[self.call]

    @property
    def is_at_a_place(self) -> bool:
        return self.position % STEPS == 0

    @property
    def has_set_out(self) -> bool:
        return self.position > self.began * STEPS

    @property
    def is_at_its_end(self) -> bool:
        return self.call == len(self.route) - 1

    @property
    def owes_nothing(self) -> bool:
        return not (self.departures or self.arrivals or self.is_brought_back)

    def has_been_at(self, place: str, by: Way) -> bool:
        return any(
            self.route[n] == place and self.route[n - 1] in by
            for n in range(self.began + 1, self.call + 1)
        )

    def has_reached(self, call: int) -> bool:
        return self.began < call <= self.call


@dataclass(slots=True)
class Work:
    """People, vehicles or a fault on the track."""

    kind: str
    spots: set[Spot]
    is_on: bool = False
    # Trains that it is no danger to.
    spares: set[str] = field(default_factory=set)
    orders: set[str] = field(default_factory=set)
    is_off_the_through_route: bool = False

    @property
    def is_fault(self) -> bool:
        return self.kind in ("impassable", "accident", "other")

    @property
    def travels(self) -> bool:
        return self.kind in ("sparrfard", "rescue", "banker", "a_fordon")


@dataclass(frozen=True, slots=True)
class Order:
    way: Way
    # The places whose tracks it holds on.
    places: frozenset[str]
    one_way: bool
    trains: tuple[str, ...]
    barred_track: str | None
    begins: datetime | None


@dataclass(frozen=True, slots=True)
class Cancellation:
    train: str
    day: date | None
    pieces: frozenset[frozenset[str]]


@dataclass(frozen=True, slots=True)
class Alarm:
    """No train may be let onto these pieces or places."""

    pieces: frozenset[frozenset[str]]
    train: str | None
