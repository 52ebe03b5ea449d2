"""The line as it stands, as strips of sections between places."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from journal.templatetags.book import say
from rulebook import State
from rulebook.chapters.blocks.sites import blocks_on, causes_at, label
from rulebook.chapters.orders.emergency import stops
from rulebook.chapters.setup.restore import doubts_at
from rulebook.chapters.staffing.changes import has_keeper
from rulebook.chapters.trains.holds import holds_on, holds_track
from rulebook.layout import Layout
from rulebook.records import Block, Deviation, Emergency
from rulebook.staffed import distance_place, end_status, is_external, keeper
from rulebook.topology import Section
from rulebook.views.overview import status_of
from rulebook.views.situation import hold_status

# With more than this, the whole railway is drawn small.
MANY_SECTIONS = 8


@dataclass(frozen=True, slots=True)
class Node:
    place: str
    name: str
    # staffed, mine, closed or unstaffed
    shape: str
    note: str


@dataclass(frozen=True, slots=True)
class Track:
    status: str
    text: str


@dataclass(frozen=True, slots=True)
class Segment:
    key: str
    start: Node
    inner: list[Node]
    tracks: list[Track]


@dataclass(slots=True)
class Strip:
    end: Node
    segments: list[Segment] = field(default_factory=list)


def near(state: State, places: list[str]) -> list[Section]:
    sections = {section for place in places for section in state.topology.touching(place)}
    return [section for section in state.topology.sections.values() if section in sections]


def strips(state: State, sections: list[Section], signature: str | None = None) -> list[Strip]:
    made: list[Strip] = []
    for section in sections:
        start, end = (_node(state, section, place, signature) for place in section.ends)
        strip = next((strip for strip in made if strip.end.place == start.place), None)
        if strip is None:
            made.append(strip := Strip(end))
        elif strip.end.shape == "closed":
            start = strip.end
        inner = [
            Node(place, state.layout.name_of(place), "unstaffed", _("obevakad"))
            for place in section.path[1:-1]
            if state.layout.places[place].type == "driftplats"
        ]
        tracks = [_track(state, section, track) for track in section.tracks]
        strip.segments.append(Segment(section.key, start, inner, tracks))
        strip.end = end
    return made


def plan(layout: Layout) -> list[Strip]:
    """The layout alone. It says nothing of traffic, so no section may read as free."""
    state = State().with_layout(layout)
    made = strips(state, list(state.topology.sections.values()))
    for segment in (segment for strip in made for segment in strip.segments):
        section = state.topology.sections[segment.key]
        names = (f"{_('System %s') % section.system} {track}" for track in section.tracks)
        segment.tracks[:] = [Track("plan", name) for name in names]
    return made


def _node(state: State, section: Section, place: str, signature: str | None) -> Node:
    name, who = state.layout.name_of(place), keeper(state, place)
    if distance_place(state, place):
        return Node(place, name, "unstaffed", _("distans %s") % (who or "–"))
    if not has_keeper(state, place):
        return Node(place, name, "unstaffed", _("obevakad"))
    if end_status(state, section, place) == "closed":
        return Node(place, name, "closed", _("stängd"))
    note = _("extern") if is_external(state, place) else who or _("ingen i tjänst")
    if not state.number and not is_external(state, place):
        note = place
    if who and who == signature:
        note = _("du")
    if blocked := [block.site.track for block in state.at(Block, place)]:
        note += " · ✕ " + (_("spår %s") % ", ".join(blocked)).strip()
    return Node(place, name, "mine" if who and who == signature else "staffed", note)


def _track(state: State, section: Section, track: str) -> Track:
    status, parts = str(status_of(state, section, track)), []
    if any(stops(emergency, section) for emergency in state.all(Emergency)):
        status, parts = "alarm", ["⚠ " + _("Nödsituation")]
    elif any(section.overlaps(deviation.stretch) for deviation in state.all(Deviation)):
        status, parts = "alarm", ["⚠ " + _("Avvikelse")]
    elif doubts_at(state, section.path):
        status, parts = "alarm", ["? " + _("Okänt läge")]
    holds = [hold for hold in holds_on(state, section, track) if holds_track(hold)]
    for hold in holds:
        rightward, solid = hold.origin == section.ends[0], bool(hold.out_entry)
        arrow = ("◁◀", "▷▶")[rightward != hold.return_authority][solid]
        text = say(hold_status(state, hold)) if len(holds) == 1 else ""
        parts.append(f"{_('Tåg %s') % hold.train} {arrow} {text}".strip())
    if blocks := blocks_on(state, section, track):
        causes = [
            say(label(state, c)) for b in blocks for c in causes_at(state, b.site) if c.is_open
        ]
        parts.append(" · ".join(["✕ " + _("Avspärrad"), *causes]))
    text = " · ".join(parts) or _("Fritt")
    return Track(status, f"{track}: {text}" if track else text)
