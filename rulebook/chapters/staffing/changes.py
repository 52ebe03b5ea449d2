"""BEV: what every change of staffing has in common."""

from rulebook.case import Case
from rulebook.chapters.blocks.sites import activities_at, blocks_on
from rulebook.chapters.blocks.starts import AVS_4
from rulebook.chapters.general.exchanges import ask, holds, sign_at, tell
from rulebook.chapters.general.finding import known_place
from rulebook.chapters.general.rules import GEN_1, GEN_4
from rulebook.chapters.trains.holds import holds_on, holds_track
from rulebook.chapters.trains.turnback import s_skydd_on
from rulebook.command import Command
from rulebook.fields import PlaceId, Staffing
from rulebook.gate import Entering
from rulebook.layout import Stretch, link
from rulebook.moments import on
from rulebook.records import (
    Announcement,
    Block,
    Cause,
    Contact,
    Duty,
    Exchange,
    Post,
    Request,
    Watch,
)
from rulebook.records.blocks import S_SKYDD
from rulebook.rules import Rule, rule
from rulebook.staffed import closed_ends, distance_place, end_status, is_open, is_staffed, waits_at
from rulebook.state import State
from rulebook.text import Text
from rulebook.topology import Section

BEV_1 = rule(
    "BEV-1",
    "17 Bevakning 2, 3, 3.2; product",
    "Bara en utpekad driftplats i system M lämnas obevakad, öppen mot två sträckor. Ingen ändrad "
    "bevakning får ge två sträckor samma ändar.",
    "Only a system M place marked for it is left unstaffed, open towards two sections. No change "
    "of staffing may give two sections the same ends.",
    stricter="The limit on sections with the same ends is ours.",
)
BEV_4 = rule(
    "BEV-4",
    "17 Bevakning 3.1, 3.2",
    "En stängd granne ska ha kvitterat ändringen innan den stängde. Högst en granne är stängd "
    "när bevakning tas upp.",
    "A closed neighbour acknowledged the change before it closed. At most one neighbour is "
    "closed when a place is staffed.",
)
BEV_5 = rule(
    "BEV-5",
    "17 Bevakning 3.1, 3.2",
    "Med tåg, reservering eller avspärrning mellan grannarna ska båda vara bevakade.",
    "With a train, reservation or block between the neighbours, both must be staffed.",
)
BEV_14 = rule(
    "BEV-14",
    "17 Bevakning 1.4; product",
    "Klart lämnas inte förrän sträckans båda ändar har kvitterat varje ändrad bevakning.",
    "No line clear until both ends have acknowledged every change of staffing.",
    stricter="The text asks both to note the change, and holds no train for it.",
)

CHANGES = ("staff", "unstaff", "close")
STAFFING_WORDS = {"staffed": "bevakad", "unstaffed": "obevakad", "closed": "stängd"}


def is_driftplats(case: Case, place: str) -> bool:
    if not known_place(case, place):
        return False
    case.is_about((place,))
    if case.layout.places[place].type != "driftplats":
        name = case.name(place)
        case.refuse(GEN_4, f"{name} är ingen driftplats", f"{name} is not a driftplats")
    return True


def has_keeper(state: State, end: str) -> bool:
    """A line's end that is merely unstaffed has nobody to tell."""
    post = state.topology.posts[end]
    return post.staffing != "unstaffed" or bool(post.closed_toward or distance_place(state, end))


def neighbours(state: State, place: str, sections: list[Section]) -> dict[str, Stretch]:
    ends = ((end, section) for section in sections for end in section.ends if end != place)
    return {end: section.seen_from(end) for end, section in ends if has_keeper(state, end)}


def change_post(case: Case, post: Post, sections: list[Section], contact: str = "") -> None:
    """Make the change, and ask the far ends of these sections, and any contact, to acknowledge."""
    place = post.place
    receivers = neighbours(case.before, place, sections)
    if contact:
        # As a contact it answers also where it has closed towards the section.
        line = receivers.get(contact, ())
        receivers[contact] = line if is_open(case.before, contact, *line[1:2]) else ()
    ask(case, place, receivers)
    if distant := case.layout.places[place].distance_dispatcher:
        tell(case, place, [distant])
    case.drop(*case.state.at(Announcement, place))
    for section in sections:
        case.drop(*case.state.at(Request, section.key))
        if place not in section.ends:
            case.drop(*(hold for hold in holds_on(case.state, section) if not holds_track(hold)))
    case.put(post)


def check_neighbours(case: Case, place: str, sections: list[Section], becomes: Staffing) -> None:
    """BEV-4 and BEV-5, for a change between staffed and unstaffed."""
    state = case.before
    ends = [(end, s) for s in sections for end in s.ends if end != place]
    closed = [end for end, section in ends if end_status(state, section, end) == "closed"]
    in_use = any(blocks_on(state, s) or any(map(holds_track, holds_on(state, s))) for s in sections)
    for end in closed:
        name = case.name(end)
        if in_use:
            case.refuse(
                BEV_5,
                f"{name} är inte bevakad, och sträckan är inte fri",
                f"{name} is not staffed, and the line is not free",
            )
        told = state.get(Announcement, place, f"{end}|{becomes}")
        if has_keeper(state, end) and (told is None or waits_at(state, told.entry, end)):
            case.refuse(
                BEV_4,
                f"{name} är stängd och har inte i förväg kvitterat den här ändringen",
                f"{name} is closed, and did not acknowledge this change beforehand",
            )
    if becomes == "staffed" and len(closed) > 1:
        case.refuse(BEV_4, "Båda grannarna är stängda", "Both neighbours are closed")


def activities_near(state: State, place: str) -> list[Cause]:
    sections = state.topology.ending_at(place)
    blocks = [*state.at(Block, place), *(b for s in sections for b in blocks_on(state, s))]
    return [cause for block in blocks for cause in activities_at(state, block.site)]


def s_skydd_near(state: State, place: str) -> list[Watch]:
    sections = state.topology.ending_at(place)
    return [*s_skydd_at(state, place), *(w for s in sections for w in s_skydd_on(state, s))]


def s_skydd_at(state: State, place: str) -> list[Watch]:
    return [w for w in state.all(Watch) if w.kind == S_SKYDD and w.stretch == (place,)]


def stands_in_for(state: State, place: str) -> list[Contact]:
    return [contact for contact in state.all(Contact) if contact.contact == place]


class AnnounceStaffing(Command, frozen=True, kw_only=True):
    """Tell the staffed neighbours of a change to come, so that they may close before it."""

    title = Text("Förvarna om ändrad bevakning", "Announce a change of staffing")
    roles = ("dispatcher", "controller")
    place: PlaceId
    state: Staffing

    def judge(self, case: Case) -> None:
        place, name = self.place, case.name(self.place)
        case.say(f"{name} kommer att bli {STAFFING_WORDS[self.state]}")
        if not is_driftplats(case, place):
            return
        if holds(case, place) or (
            case.state.get(Duty, place) and "controller" not in case.actor.roles
        ):
            sign_at(case, place)
        elif self.at not in (None, place):
            case.refuse(GEN_1, f"Det här anmäls av {name}", f"This is sent by {name}")
        case.concerns([place])
        sections = case.state.topology.touching(place)
        receivers = {
            end: stretch
            for end, stretch in neighbours(case.state, place, sections).items()
            if end_status(case.state, case.state.topology.along(stretch)[0], end) != "closed"
        }
        ask(case, place, receivers)
        for end in receivers:
            case.put(
                Announcement(place=place, neighbour=end, staffing=self.state, entry=case.number)
            )


def _check_changes_acknowledged(case: Case, section: Section, *broken: Rule) -> None:
    for end in section.ends:
        for waiting in case.state.at(Exchange, end):
            concerned = waiting.stretch and link(*waiting.stretch) in section.links
            if waiting.type in CHANGES and concerned and not waiting.countersign:
                for each in broken:
                    case.refuse(
                        each,
                        f"{case.name(end)} har inte kvitterat ”{waiting.phrase}”",
                        f"{case.name(end)} has not acknowledged “{waiting.phrase}”",
                        waiting.entry,
                    )


@on(Entering)
def _both_ends_know_the_section(case: Case, entering: Entering) -> None:
    section = entering.section
    if section and entering.step == "clear":
        _check_changes_acknowledged(case, section, BEV_14)
    # A block that has moved is acknowledged by acknowledging the change that moved it.
    elif section and entering.step == "start" and not closed_ends(case.state, section):
        _check_changes_acknowledged(case, section, AVS_4)


def check_sections_differ(case: Case, place: str) -> bool:
    """Commands name a section by its ends, so those must tell it from all others.

    A place may still be staffed to lift a block that ends there, and nothing then runs on the two.
    """
    before, topology = case.before, case.state.topology
    near = before.topology.touching(place)
    is_needed = any(blocks_on(before, s) for s in before.topology.ending_at(place)) and is_staffed(
        case.state, place
    )
    is_needed = is_needed and not any(holds_on(before, section) for section in near)
    is_new = len(topology.ambiguous) > len(before.topology.ambiguous)
    # What is on one of two such sections would be taken to be on the other.
    in_use = [
        s
        for s in near
        if before.topology.has_twin(s) and (blocks_on(before, s) or holds_on(before, s))
    ]
    is_recut = {s.path for s in near} != {s.path for s in topology.touching(place)}
    if (is_new and not is_needed) or (in_use and is_recut):
        _refuse_twins(case, topology.ambiguous[-1] if is_new else in_use[0].path)
        return False
    return True


def _refuse_twins(case: Case, path: Stretch) -> None:
    span = case.layout.span(path)
    case.refuse(
        BEV_1,
        f"Två bevakningssträckor får inte båda heta {span}: "
        "en driftplats på en av dem ska vara bevakad",
        f"Two sections may not both be called {span}: a place on one of them must be staffed",
    )


@on(Entering)
def _only_onto_a_section_that_has_a_name(case: Case, entering: Entering) -> None:
    section = entering.section
    if section and entering.step != "onward" and case.state.topology.has_twin(section):
        _refuse_twins(case, section.path)
