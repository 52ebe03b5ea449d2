"""The state as other programs see it: the API's `state`."""

from typing import Literal

from msgspec import Struct

from rulebook.chapters.blocks.sites import blocks_on
from rulebook.chapters.setup.restore import doubts_at
from rulebook.chapters.trains.holds import holds_on, holds_track
from rulebook.fields import Mode, Staffing, System
from rulebook.records import Block, Cause, Deviation, Emergency, Exchange, Hold, Measure
from rulebook.staffed import is_answerable, keeper, mode_of
from rulebook.state import State
from rulebook.topology import Section

Status = Literal["free", "reserved", "occupied", "blocked", "unknown"]


class PlaceState(Struct):
    id: str
    name: str
    staffing: Staffing
    closed_toward: tuple[str, ...]
    mode: Mode
    dispatcher: str | None


class SectionState(Struct, rename={"from_": "from"}):
    from_: str
    to: str
    path: tuple[str, ...]
    system: System
    status: Status
    trains: list[Hold]
    blocks: list[Block]


class Waiting(Struct):
    entry: int
    place: str
    phrase: str
    countersign: bool
    # Who can acknowledge it now. Nobody can while the place is closed.
    dispatcher: str | None


class Overview(Struct):
    number: int
    name: str
    timezone: str
    places: list[PlaceState]
    sections: list[SectionState]
    causes: list[Cause]
    measures: list[Measure]
    waiting: list[Waiting]
    deviations: list[Deviation]
    emergencies: list[Emergency]


def status_of(state: State, section: Section, track: str | None = None) -> Status:
    holds = [hold for hold in holds_on(state, section, track) if holds_track(hold)]
    if any(hold.out_entry or hold.in_entry for hold in holds):
        return "occupied"
    if blocks_on(state, section, track):
        return "blocked"
    if doubts_at(state, section.path):
        return "unknown"
    return "reserved" if holds else "free"


def waiting(state: State) -> list[Waiting]:
    return [
        Waiting(
            x.entry,
            x.place,
            x.phrase,
            x.countersign,
            keeper(state, x.place) if is_answerable(state, x) else None,
        )
        for x in sorted(state.all(Exchange), key=lambda x: (x.entry, x.place))
    ]


def overview(state: State) -> Overview:
    layout = state.layout
    places = [
        PlaceState(
            key,
            layout.name_of(key),
            post.staffing,
            post.closed_toward,
            mode_of(state, key),
            keeper(state, key),
        )
        for key, post in state.topology.posts.items()
    ]
    sections = [
        SectionState(
            *s.ends, s.path, s.system, status_of(state, s), holds_on(state, s), blocks_on(state, s)
        )
        for s in state.topology.sections.values()
    ]
    return Overview(
        number=state.number,
        name=layout.name,
        timezone=layout.timezone,
        places=places,
        sections=sections,
        causes=state.all(Cause),
        measures=state.all(Measure),
        waiting=waiting(state),
        deviations=state.all(Deviation),
        emergencies=state.all(Emergency),
    )
