"""The desk's cards: one for each of the dispatcher's sections and places."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils.translation import gettext as _

from dispatch.desk.steps import Desk, Row, Step
from dispatch.desk.trains import LOOK_AHEAD, Traffic
from dispatch.desk.works import block_rows, contact_rows, passage_rows, watch_rows
from rulebook.chapters.blocks.sites import blocks_on
from rulebook.chapters.staffing.changes import has_keeper
from rulebook.chapters.trains.tracks import tracks_held
from rulebook.profile import PROFILES
from rulebook.records import Block, Note, Stabled, Visit
from rulebook.staffed import end_status
from rulebook.topology import Section
from rulebook.views.trains import trains_at

# With more places than this, only the chosen one and those where something happens get a card.
FEW_PLACES = 3
BUSY_LOOK_AHEAD = timedelta(minutes=5)


@dataclass(slots=True)
class Card:
    key: str
    title: str
    note: str
    rows: list[Row]
    links: list[Step]
    is_place: bool = False


def cards(desk: Desk, traffic: Traffic, chosen: str | None) -> list[Card]:
    state = desk.state
    in_focus = desk.places if len(desk.places) <= FEW_PLACES else [chosen or desk.places[0]]
    sections = dict.fromkeys(s for place in desk.places for s in state.topology.ending_at(place))
    first, rest = [], []
    for section in sections:
        if set(section.ends).isdisjoint(in_focus):
            rest.append(_section_card(desk, section, traffic.rows(section, BUSY_LOOK_AHEAD)))
        else:
            first.append(_section_card(desk, section, traffic.rows(section, LOOK_AHEAD)))
    for place in desk.places:
        if state.topology.posts[place].staffing == "staffed":
            (first if place in in_focus else rest).append(_place_card(desk, place))
    return first + [card for card in rest if card.rows]


def _section_card(desk: Desk, section: Section, trains: list[Row]) -> Card:
    state = desk.state
    mine = [end for end in section.ends if end in desk.places]
    near, far = mine[0], section.other(mine[0])
    title = (
        state.layout.span(section.ends) if len(desk.places) > 1 else _("Mot %s") % desk.name(far)
    )
    notes = [_("System %s") % section.system]
    notes += [
        _("%s är stängd") % desk.name(end)
        for end in section.ends
        if end_status(state, section, end) == "closed" and has_keeper(state, end)
    ]
    if len(mine) == 1 and (phone := state.layout.places[far].phone):
        notes.append(_("tel. %s") % phone)
    outward, inward = {"from": near, "to": far}, {"from": far, "to": near}
    links = []
    if section.system == "M":
        links.append(
            desk.form(_("Begär klart för annat tåg"), {"type": "request_clear", **outward})
        )
        links.append(desk.form(_("Lämna klart för annat tåg"), {"type": "line_clear", **inward}))
    elif section.system == "H":
        for way in (outward, inward)[: len(mine)]:
            label = _("Annat tåg mot %s") % desk.name(way["to"])
            links.append(desk.form(label, {"type": "authority", **way}))
    links.append(desk.form(_("Avspärra"), {"type": "block", **outward}))
    links.append(desk.form(_("Signal i stopp"), {"type": "pass_signal", **outward}))
    links.append(desk.form(_("S-skydd"), {"type": "s_skydd", **outward}))
    if "report_work" in PROFILES[state.layout.rules].own_commands:
        links.append(desk.form(_("Anmäl arbete"), {"type": "report_work", **outward}))
    rows = block_rows(desk, blocks_on(state, section)) + watch_rows(desk, section) + trains
    return Card(section.key, title, " · ".join(notes), rows, links)


def _place_card(desk: Desk, place: str) -> Card:
    state, here = desk.state, {"place": place}
    rows = block_rows(desk, list(state.at(Block, place))) + watch_rows(desk, place)
    rows += passage_rows(desk, place) + contact_rows(desk, place)
    rows += [_visit_row(desk, visit) for visit in trains_at(state, place, desk.now)]
    rows += [_stabled_row(desk, stabled) for stabled in state.at(Stabled, place)]
    for note in state.at(Note, place):
        row = Row(
            f"note|{note.entry}", note.text, details=[_("Anteckning som gäller tills vidare")]
        )
        row.more = [desk.step(_("Gäller inte längre"), {"type": "end_note", "entry": note.entry})]
        rows.append(row)
    links = [
        desk.form(_("Anteckning"), {"type": "write_note", **here}),
        desk.form(_("Avspärra spår"), {"type": "block", **here}),
        desk.form(_("Körtillstånd in till spår"), {"type": "authority", **here}),
        desk.form(
            _("Signal i stopp"),
            {"type": "pass_signal", "ask": "place", "skip": ["from", "to"], **here},
        ),
        desk.form(_("Informationsmeddelande"), {"type": "inform", "ask": "place", **here}),
        desk.link(_("Ändra bevakning"), "staffing", place=place),
    ]
    return Card(place, _("I %s") % desk.name(place), "", rows, links, is_place=True)


def _visit_row(desk: Desk, visit: Visit) -> Row:
    title = _("Inne sedan %s") % desk.since(visit.arrived) if visit.arrived else _("På väg in")
    if visit.track:
        title += ", " + _("spår %s") % visit.track
    row, named = (
        Row(f"visit|{visit.address[1]}", title, visit.train),
        {"train": visit.train, "place": visit.place},
    )
    if visit.is_earlier:
        row.details.append(_("Ett tidigare tåg med samma nummer"))
    if visit.status == "admitted":
        row.more.append(
            desk.form(_("Återkalla körtillstånd"), {"type": "revoke_authority", **named})
        )
    stable = {"type": "stable", **named} | (
        {"track": visit.track} if visit.is_earlier and visit.track else {}
    )
    row.more += [desk.step(_("Uppställt"), stable), desk.form(_("Blir annat tåg"), stable)]
    for track in tracks_held(visit) if visit.arrived else ():
        row.more.append(_track_is_clear(desk, visit.place, track))
    return row


def _stabled_row(desk: Desk, stabled: Stabled) -> Row:
    title = _("Uppställt på spår %s") % stabled.track
    row = Row(f"stabled|{stabled.address[1]}", title, stabled.train, tone="later")
    becomes = {
        "type": "stable",
        "train": stabled.train,
        "place": stabled.place,
        "track": stabled.track,
    }
    row.more = [
        _track_is_clear(desk, stabled.place, stabled.track),
        desk.form(_("Blir annat tåg"), becomes),
    ]
    return row


def _track_is_clear(desk: Desk, place: str, track: str) -> Step:
    command = {"type": "clear_track", "place": place, "track": track}
    return desk.form(_("Spår %s är fritt") % track, command)
