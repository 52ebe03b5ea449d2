"""The line as it stands, as strips of sections between places."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from journal.templatetags.book import say
from rulebook import State
from rulebook.chapters.blocks.sites import blocks_on, causes_at, label
from rulebook.chapters.orders.emergency import stops
from rulebook.chapters.setup.restore import doubts_at
from rulebook.chapters.staffing.changes import has_keeper
from rulebook.chapters.trains.holds import holds_on, holds_track
from rulebook.records import Block, Deviation, Doubt, Emergency, Hold, Visit
from rulebook.staffed import distance_place, end_status, is_external, keeper
from rulebook.text import clock
from rulebook.topology import Section
from rulebook.views.overview import status_of
from rulebook.views.situation import hold_status
from rulebook.views.trains import may_go_on


class Node(NamedTuple):
    place: str
    name: str
    # staffed, mine, closed or unstaffed
    shape: str
    note: str
    # Its tracks that are blocked, as text. A space if they have no names.
    blocked: str = ""


class Track(NamedTuple):
    status: str
    # In three lengths, for the room that there is. Each has every train's whole number.
    long: str
    text: str
    short: str


class Segment(NamedTuple):
    section: Section
    start: Node
    inner: list[Node]
    tracks: list[Track]


@dataclass(slots=True)
class Strip:
    end: Node
    segments: list[Segment] = field(default_factory=list)


def near(state: State, places: list[str]) -> list[Section]:
    own = set(places)
    return [each for each in state.topology.sections.values() if not own.isdisjoint(each.path)]


def strips(state: State, sections: list[Section], signature: str | None = None) -> list[Strip]:
    made: list[Strip] = []
    is_calm = not (state.groups(Emergency) or state.groups(Deviation) or state.groups(Doubt))
    held, blocked, free = set(state.groups(Hold)), set(state.groups(Block)), _("Fritt")
    for section in sections:
        first, last = section.ends
        end = node_of(state, section, last, signature)
        strip = next((strip for strip in made if strip.end.place == first), None)
        is_same = strip and not state.topology.posts[first].closed_toward
        start = strip.end if strip and is_same else node_of(state, section, first, signature)
        if strip is None:
            made.append(strip := Strip(end))
        elif strip.end.shape == "closed":
            start = strip.end
        inner = [
            Node(place, state.layout.name_of(place), "unstaffed", _("obevakad"))
            for place in section.path[1:-1]
            if state.layout.places[place].type == "driftplats"
        ]
        is_quiet = is_calm and section.key not in blocked
        tracks = [
            _free(track, free)
            if is_quiet and not (section.key in held and holds_on(state, section, track))
            else track_of(state, section, track, first)
            for track in section.tracks
        ]
        strip.segments.append(Segment(section, start, inner, tracks))
        strip.end = end
    return made


def plan(state: State) -> list[Strip]:
    """The layout alone. It says nothing of traffic, so no section may read as free."""
    made = strips(state, list(state.topology.sections.values()))
    for segment in (segment for strip in made for segment in strip.segments):
        section = segment.section
        names = (f"{_('System %s') % section.system} {track}" for track in section.tracks)
        segment.tracks[:] = [Track("plan", name, name, section.system) for name in names]
    return made


def standing(state: State, now: datetime) -> dict[str, list[str]]:
    """The trains that are in at each place, and may yet go on."""
    found: dict[str, list[str]] = {}
    for visit in state.all(Visit):
        if visit.status == "standing" and (visit.track or may_go_on(state, visit, now)):
            found.setdefault(visit.place, []).append(visit.train)
    return found


def node_of(state: State, section: Section, place: str, signature: str | None) -> Node:
    name, who = state.layout.name_of(place), keeper(state, place)
    blocked = ",".join([block.site.track or " " for block in state.at(Block, place)])
    if distance_place(state, place):
        return Node(place, name, "unstaffed", _("distans %s") % (who or "–"), blocked)
    if not (who or has_keeper(state, place)):
        return Node(place, name, "unstaffed", _("obevakad"), blocked)
    if end_status(state, section, place) == "closed":
        return Node(place, name, "closed", _("stängd"), blocked)
    if who:
        return Node(place, name, "mine" if who == signature else "staffed", who, blocked)
    if is_external(state, place):
        return Node(place, name, "staffed", _("extern"), blocked)
    return Node(place, name, "staffed", _("ingen i tjänst") if state.number else place, blocked)


@cache
def _free(track: str, word: str) -> Track:
    return Track("free", _on(track, word), _on(track, word), "")


def _on(track: str, text: str) -> str:
    return f"{track}: {text}" if track else text


def track_of(
    state: State, section: Section, track: str, left: str, due: Mapping[str, str] | None = None
) -> Track:
    """`left` is the end that is drawn to the left, and `due` when some trains are expected.

    Without that, only the shorter texts have all that they should.
    """
    status, parts = str(status_of(state, section, track)), list[tuple[str, str, str]]()
    if any(stops(emergency, section) for emergency in state.all(Emergency)):
        status, parts = "alarm", [("⚠ " + _("Nödsituation"),) * 2 + ("⚠",)]
    elif any(section.overlaps(deviation.stretch) for deviation in state.all(Deviation)):
        status, parts = "alarm", [("⚠ " + _("Avvikelse"),) * 2 + ("⚠",)]
    elif doubts_at(state, section.path):
        status, parts = "alarm", [("? " + _("Okänt läge"),) * 2 + ("?",)]
    holds = [hold for hold in holds_on(state, section, track) if holds_track(hold)]
    blocks = blocks_on(state, section, track)
    for hold in holds:
        train = hold.return_train if hold.return_authority else hold.train
        is_rightward = (hold.origin == left) != hold.return_authority
        arrow = ("◁◀", "▷▶")[is_rightward][bool(hold.out_entry)]
        short = f"{train}{arrow}" if is_rightward else f"{arrow}{train}"
        text = f"{train} {arrow}" if is_rightward else f"{arrow} {train}"
        is_alone = len(holds) + len(blocks) + (status == "alarm") == 1
        long = f"{text} {_in_words(state, hold, due)}" if is_alone and due is not None else text
        parts.append((long, text if hold.out_entry else _("Klart %s") % text, short))
    if blocks:
        causes = [c for block in blocks for c in causes_at(state, block.site) if c.is_open]
        names = ", ".join(say(label(state, cause)) for cause in causes[:2]) + " …" * (
            len(causes) > 2
        )
        text = "✕ " + _("Avspärrad")
        parts.append((f"{text}: {names}" if names and not holds else text, text, "✕"))
    parts = parts or [(_("Fritt"), _("Fritt"), "")]
    longs, texts, shorts = zip(*parts, strict=True)
    return Track(
        status, _on(track, " · ".join(longs)), _on(track, " ".join(texts)), " ".join(shorts)
    )


def _in_words(state: State, hold: Hold, due: Mapping[str, str]) -> str:
    is_running = hold.is_out and not (
        hold.reported_at or hold.recall_entry or hold.authority == "revoked"
    )
    if is_running and hold.train in due:
        times = {"out": clock(hold.time, state.layout.zone), "due": due[hold.train]}
        return _("ute %(out)s, väntas %(due)s") % times
    return say(hold_status(state, hold))
