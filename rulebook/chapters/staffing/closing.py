"""BEV: closing a place, wholly or towards one line, and the contact dispatcher."""

from collections.abc import Iterable

from rulebook.case import Case
from rulebook.chapters.blocks.sites import activities_at, blocks_on, causes_at, is_secured, label
from rulebook.chapters.blocks.starts import AVS_4
from rulebook.chapters.duty.handover import end_duty
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.staffing.changes import (
    activities_near,
    change_post,
    is_driftplats,
    s_skydd_at,
    s_skydd_near,
    stands_in_for,
)
from rulebook.chapters.trains.holds import bound_for, describe, holds_on, holds_track, refuse_for
from rulebook.chapters.trains.tracks import ask_for_closed_place
from rulebook.chapters.trains.turnback import distant_end, s_skydd_on
from rulebook.command import Command
from rulebook.fields import Labels, PlaceId, Prose
from rulebook.moments import LeavingPost
from rulebook.records import Block, Contact, Duty, Exchange, Post, Watch
from rulebook.rules import rule
from rulebook.runs import run_at
from rulebook.staffed import end_status, is_staffed, places_of
from rulebook.text import Text, listed
from rulebook.topology import Section

BEV_10 = rule(
    "BEV-10",
    "17 Bevakning 3; product",
    "En sträcka där ett tåg finns eller har körtillstånd har aldrig båda ändar stängda.",
    "The two ends of a section are never both closed while a train is on it, or has authority.",
    stricter="The text is for system M. It is applied in H too, and to a train with authority.",
)
BEV_11 = rule(
    "BEV-11",
    "17 Bevakning 3; product",
    "En driftplats stänger inte medan ett tåg har en angränsande sträcka, om det inte är medgivet.",
    "A place does not close while a train holds an adjoining section, unless it is marked for it.",
    stricter="The text is for system M. It is applied in H too.",
)
BEV_12 = rule(
    "BEV-12",
    "17 Bevakning 1.5, 2.3, 2.4, 3.3, 3.4, 3.5",
    "Verksamhet på en stängd driftplats, eller mellan två, kräver en kontakttågklarerare.",
    "An activity at a closed place, or between two, needs a contact dispatcher.",
)
BEV_13 = rule(
    "BEV-13",
    "17 Bevakning 3.3",
    "En driftplats stänger inte medan en akut avspärrning eller ett återkallande väntar på "
    "en stängd granne.",
    "A place does not close while an acute block or a recall waits for a closed neighbour.",
)


class Close(Command, frozen=True, kw_only=True):
    """Close the place, which ends the duty, or close it only `toward` one neighbour.

    `contact` is the contact dispatcher's place or signature, and `agreement` is between the two.
    """

    title = Text("Stäng driftplats", "Close a place")
    place: PlaceId
    toward: PlaceId | None = None
    contact: PlaceId | None = None
    signals: Labels = ()
    agreement: Prose | None = None

    def judge(self, case: Case) -> None:
        place, state, name = self.place, case.state, case.name(self.place)
        case.say(f"{name} är stängd" + (f" mot {case.name(self.toward)}" if self.toward else ""))
        sign_at(case, place)
        if not is_driftplats(case, place):
            return
        sections = [
            s for s in state.topology.ending_at(place) if end_status(state, s, place) == "staffed"
        ]
        if self.toward:
            sections = [s for s in sections if self.toward in s.seen_from(place)[1:]]
        if not is_staffed(state, place) or (self.toward and not sections):
            case.refuse(
                GEN_4, f"{name} är inte öppen åt det hållet", f"{name} is not open that way"
            )
            return
        for section in sections:
            _check_trains(case, place, section)
            _check_blocks(case, place, section)
        case.announce(LeavingPost(place, sections, "closed"))
        contact = self._appoint_contact(case, sections)
        if self.toward:
            closed = (*state.topology.posts[place].closed_toward, sections[0].toward(place))
            change_post(
                case, Post(place=place, staffing="staffed", closed_toward=closed), sections, contact
            )
            return
        check_no_longer_contact(case, place)
        change_post(case, Post(place=place, staffing="closed"), sections, contact)
        end_duty(case, place)

    def _unwatched(self, case: Case, sections: list[Section]) -> dict[Text, int]:
        """The activities that nobody would answer for, each with its entry."""
        state, place = case.state, self.place

        def named(blocks: Iterable[Block], watches: Iterable[Watch]) -> dict[Text, int]:
            causes = (cause for block in blocks for cause in activities_at(state, block.site))
            found = {label(state, cause): cause.entry for cause in causes}
            return found | {Text(*[f"{w.kind} {w.name}"] * 2): w.entry for w in watches}

        shut = [s for s in sections if end_status(state, s, s.other(place)) == "closed"]
        between = named(
            (block for section in shut for block in blocks_on(state, section)),
            (watch for section in shut for watch in s_skydd_on(state, section)),
        )
        if between:
            case.confirm(
                "Verksamheten mellan de stängda driftplatserna är planerad i förväg",
                "The work between the closed places was planned beforehand",
            )
        here = {} if self.toward else named(state.at(Block, place), s_skydd_at(state, place))
        if here:
            case.confirm(
                "Växlarna är lokalfrigivna eller lagda enligt överenskommelse",
                "The points are released for local working, or laid as agreed",
            )
        return between | here

    def _appoint_contact(self, case: Case, sections: list[Section]) -> str:
        unwatched, state = self._unwatched(case, sections), case.state
        if self.contact is None:
            for text, entry in unwatched.items():
                case.refuse(
                    BEV_12,
                    f"{text.sv} pågår, så en kontakttågklarerare behövs",
                    f"{text.en} goes on, so a contact dispatcher is needed",
                    entry,
                )
            return ""
        candidates = (
            [self.contact] if state.get(Duty, self.contact) else places_of(state, self.contact)
        )
        contact = next((place for place in candidates if place != self.place), None)
        if contact is None:
            case.refuse(
                BEV_12,
                "Kontakttågklareraren ska tjänstgöra på en annan bevakad driftplats",
                "The contact dispatcher must be on duty at another staffed place",
            )
            return ""
        case.put(
            Contact(
                place=self.place,
                contact=contact,
                entry=case.number,
                signals=self.signals,
                agreement=self.agreement,
            )
        )
        sentences = [case.phrase, f"Kontakttågklarerare är {case.name(contact)}"]
        if unwatched:
            sentences.append(f"Pågår: {listed(text.sv for text in unwatched)}")
        if self.signals:
            sentences.append(f"Passage får medges av signal {listed(self.signals)}")
        case.say(". ".join(sentences + ["Överenskommet"] * bool(self.agreement)), self.agreement)
        return contact


def _check_trains(case: Case, place: str, section: Section) -> None:
    state = case.state
    other_closed = end_status(state, section, section.other(place)) == "closed"
    for hold in filter(holds_track, holds_on(state, section)):
        parked = hold.reported_at and not hold.return_authority and distant_end(state, section)
        if not parked and not case.layout.places[place].close_with_train:
            refuse_for(case, BEV_11, hold)
        is_waiting = not (hold.out_entry or hold.in_entry or hold.recall_entry)
        if is_waiting and hold.origin == place and hold.authority is None:
            case.confirm(
                f"Tåg {hold.train} har inte fått körtillstånd",
                f"Train {hold.train} has not been given authority",
            )
        is_on_its_way = hold.is_out or (is_waiting and hold.authority == "given")
        train, goal = bound_for(hold)
        if is_on_its_way and goal == place and not (hold.gone_on or parked):
            ask_for_closed_place(case, run_at(state, train, place, case.time), place, place)
        if other_closed and is_on_its_way:
            name, text = case.name(section.other(place)), describe(state, hold)
            case.refuse(
                BEV_10,
                f"{name} är stängd, och {text.sv}",
                f"{name} is closed, and {text.en}",
                hold.out_entry or hold.entry,
            )


def _check_blocks(case: Case, place: str, section: Section) -> None:
    state, other = case.state, section.other(place)
    if section.system != "M":
        return
    for block in blocks_on(state, section):
        if not any(cause.is_open for cause in causes_at(state, block.site)):
            continue
        case.confirm(
            "Hindertavlor står ute, om obehöriga kan ta bort spärråtgärden",
            "Obstruction boards are out, if the measure could be removed by outsiders",
        )
        if not is_secured(state, block.site, place):
            case.refuse(
                AVS_4,
                f"Utför spärråtgärden mot {case.name(other)} innan driftplatsen stängs",
                f"Put the measure on towards {case.name(other)} before closing",
                *block.entries,
            )
    if end_status(state, section, other) != "closed":
        return
    for waiting in state.at(Exchange, other):
        if (
            waiting.sender == place
            and waiting.type in ("block", "recall")
            and not waiting.countersign
        ):
            case.refuse(
                BEV_13,
                f"”{waiting.phrase}” väntar på att {case.name(other)} öppnar",
                f"“{waiting.phrase}” waits for {case.name(other)} to reopen",
                waiting.entry,
            )


def check_no_longer_contact(case: Case, place: str) -> None:
    for contact in stands_in_for(case.state, place):
        if activities_near(case.state, contact.place) or s_skydd_near(case.state, contact.place):
            name = case.name(contact.place)
            case.refuse(
                BEV_12,
                f"Du är kontakttågklarerare för {name}, där verksamhet pågår",
                f"You are the contact dispatcher for {name}, where work goes on",
                contact.entry,
            )
        case.drop(contact)
