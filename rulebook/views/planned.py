"""Planned work: the trains that it would meet, and the block that carries it out."""

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from typing import Any, NamedTuple

from rulebook.identifiers import may_be_same_track
from rulebook.layout import link, links_of
from rulebook.plan import runs_between
from rulebook.records import PlannedWork
from rulebook.state import State
from rulebook.timetable import Plan


class Met(NamedTuple):
    time: datetime
    train: str


def trains_met(state: State, work: PlannedWork) -> list[Met]:
    """By the timetable and the orders, each with the time at which it reaches the work."""
    found = []
    for run in runs_between(state, work.begins, work.until):
        times = (
            t for t in _times_there(state, work, run) if t[0] < work.until and work.begins < t[1]
        )
        if first := next(times, None):
            found.append(Met(first[0], run.train))
    return sorted(found)


def _times_there(state: State, work: PlannedWork, run: Plan) -> Iterator[tuple[datetime, datetime]]:
    tracks, links = work.tracks or ("",), links_of(work.stretch)
    for stop in () if links else run.stops:
        if (stop.place,) == work.stretch and any(may_be_same_track(t, stop.track) for t in tracks):
            yield stop.arrival, stop.departure
    # The whole section is blocked, however little of it the work needs.
    sections = state.topology.along(work.stretch)
    for before, stop in pairwise(run.stops) if sections else ():
        way = (before.place, stop.place)
        section = state.topology.on_link.get(link(*way))
        if section is None or section not in sections:
            continue
        if section.shares(tracks[0], section.normal_track(section.entry_end(way))):
            yield before.departure, stop.arrival if stop.place in section.ends else stop.departure


def planned_at(
    state: State, places: list[str], start: datetime, end: datetime
) -> list[PlannedWork]:
    own = (
        work
        for work in state.all(PlannedWork)
        if work.begins < end
        and start < work.until
        and not set(places).isdisjoint(state.topology.ends_along(work.stretch))
    )
    return sorted(own, key=lambda work: work.begins)


def blocks_for(state: State, work: PlannedWork) -> list[dict[str, Any]]:
    """One command, unless a place within the work is staffed just now."""
    given = {"supervisor": work.supervisor, "phone": work.phone, "extent": work.extent}
    given |= {"vehicle": work.vehicle, "until": work.until.isoformat()}
    common = {"type": "block", "cause": work.name, "kind": work.kind}
    common |= {key: value for key, value in given.items() if value}
    if len(work.stretch) == 1:
        return [common | {"place": work.stretch[0], "tracks": list(work.tracks)}]
    commands = []
    for section in state.topology.along(work.stretch):
        origin = section.entry_end(work.stretch)
        command: dict[str, Any] = common | {"from": origin, "to": section.other(origin)}
        own = [place for place in work.stretch if place in section.path]
        command |= {"limits": [own[0], own[-1]]} if len(own) < len(section.path) else {}
        commands.append(command | ({"track": work.tracks[0]} if work.tracks else {}))
    return commands
