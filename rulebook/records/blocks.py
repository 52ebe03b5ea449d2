"""Blocks, their causes and their measures, and signals passed at stop."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

from rulebook.layout import Stretch
from rulebook.records.base import Record, area_of

S_SKYDD = "S-skydd"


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
    # At a place that has been left unstaffed, where trains were confirmed not to reach it.
    is_off_route: bool = False
    # In system H: the end whose dispatcher answers for it, and what the other end is asked to do.
    by: str | None = None
    asked: Literal["on", "off"] | None = None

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
    # The entry that let each of them pass. It holds for the train's next journey, or its present.
    passes_since: tuple[int, ...] = ()
    # Blocks since lifted. It is kept to name their measures and its key.
    lifted: tuple[Site, ...] = ()
    # The line that it was signed for, however the sections change.
    extent: tuple[Stretch, ...] = ()
    small_vehicles: bool = False
    # Who else has been told of it.
    informed: tuple[str, ...] = ()

    @property
    def address(self) -> tuple[str, str]:
        return "", self.name

    @property
    def is_open(self) -> bool:
        return self.end_entry is None

    @property
    def is_under_way(self) -> bool:
        return self.started is not None and self.end_entry is None

    @property
    def is_urgent(self) -> bool:
        """Help that may go out although a train is on the section."""
        return self.kind == "rescue" or (self.kind in ("a_skydd", "a_arbete") and self.accident)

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
