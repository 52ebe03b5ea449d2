"""GEN-4: looking up what a command names."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

from rulebook.case import Case
from rulebook.chapters.general.rules import GEN_4
from rulebook.event import Event
from rulebook.layout import Stretch
from rulebook.records import Record
from rulebook.text import Text, listed
from rulebook.topology import Section
from rulebook.ways import ways_between

R = TypeVar("R", bound=Record)


def known_place(case: Case, place: str) -> bool:
    if place not in case.layout.places:
        case.refuse(GEN_4, f"Okänd plats: {place}", f"Unknown place: {place}")
    return place in case.layout.places


def find_section(case: Case, one: str, other: str, systems: str = "MHS") -> Section | None:
    section = case.state.topology.between(one, other)
    if section is None:
        span = case.layout.span((one, other))
        case.refuse(
            GEN_4,
            f"{span} är inte en bevakningssträcka just nu",
            f"{span} is not a section as things stand",
        )
        return None
    case.is_about(section.seen_from(one))
    case.concerns((one, other))
    if section.system not in systems:
        span, title = case.layout.span((one, other)), case.command.title
        case.refuse(
            GEN_4,
            f"{title.sv} finns inte i system {section.system}, som {span} tillhör",
            f"{title.en} does not exist in system {section.system}, which {span} belongs to",
        )
        return None
    return section


def find_track(case: Case, section: Section, origin: str, track: str | None) -> str:
    if track is None or (section.tracks == ("",) and track in section.lines[0].tracks):
        return section.normal_track(origin)
    if track not in section.tracks:
        span = case.layout.span(section.path)
        case.refuse(GEN_4, f"{span} har inget spår {track}", f"{span} has no track {track}")
    return track


def check_place_track(case: Case, place: str, track: str | None) -> None:
    """A place that lists no tracks accepts any name."""
    tracks = case.layout.places[place].tracks
    if track and tracks and track not in tracks:
        name = case.name(place)
        case.refuse(GEN_4, f"{name} har inget spår {track}", f"{name} has no track {track}")


def find_stretch(case: Case, start: str, goal: str, via: Sequence[str] = ()) -> Stretch | None:
    stretch: Stretch = (start,)
    for one, other in pairwise((start, *via, goal)):
        ways = ways_between(case.state.topology, one, other)
        first, last = case.name(one), case.name(other)
        if not ways or set(ways[0][1:]) & set(stretch):
            case.refuse(
                GEN_4,
                f"Ingen linje leder från {first} till {last}",
                f"No line leads from {first} to {last}",
            )
            return None
        if len(ways) > 1:
            shared = set.intersection(*map(set, ways))
            names = [
                f"{p} ({case.name(p)})"
                for way in ways
                for p in [p for p in way if p not in shared][:1]
            ]
            case.refuse(
                GEN_4,
                f"Flera vägar leder från {first} till {last}: ange via {listed(names, 'eller')}",
                f"Several ways lead from {first} to {last}: say via {listed(names, 'or')}",
            )
            return None
        stretch += ways[0][1:]
    return stretch


def find_past(case: Case, number: int) -> Event | None:
    event = case.world.past(number) if 0 < number < case.number else None
    if event is None:
        case.refuse(GEN_4, f"Anteckning nr {number} finns inte", f"There is no entry {number}")
        return None
    outcome = event.outcome
    case.is_about(
        outcome.stretch,
        refers=number,
        train=outcome.train,
        cause=outcome.cause,
        order=outcome.order,
    )
    return event


def find_open(case: Case, kind: type[R], number: int, what: Text) -> R | None:
    """The record that an earlier entry made, if it still stands."""
    record = case.state.named(kind, number)
    if find_past(case, number) and record is None:
        case.refuse(
            GEN_4,
            f"Anteckning nr {number} är inte {what.sv}",
            f"Entry {number} is not {what.en}",
            number,
        )
    return record
