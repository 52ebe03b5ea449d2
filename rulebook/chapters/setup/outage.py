"""SET-4: what was done on paper, while a desk had no contact, is not yet in the book."""

from collections.abc import Sequence
from datetime import datetime

from rulebook.case import Case
from rulebook.chapters.duty.handover import named_places
from rulebook.chapters.general.exchanges import holds, sign_at_each
from rulebook.chapters.general.finding import known_place
from rulebook.chapters.general.rules import GEN_4
from rulebook.command import Command
from rulebook.fields import Moment, Places
from rulebook.records import Doubt, Exchange
from rulebook.rules import rule
from rulebook.staffed import is_external, places_of
from rulebook.state import State
from rulebook.text import Text, clock

SET_4 = rule(
    "SET-4",
    "product",
    "När ett bord har varit utan kontakt lämnas inga nya tillstånd på dess sträckor förrän "
    "papperet är infört, eller tågklareraren har signerat att inget hände.",
    "When a desk has been out of contact, no new permission is given on its sections until the "
    "paper is entered, or the dispatcher has signed that nothing happened.",
)


def _meant(case: Case, named: Sequence[str]) -> list[str]:
    places = list(dict.fromkeys(named)) or places_of(case.state, case.actor.signature)
    if not places:
        case.refuse(GEN_4, "Du tjänstgör ingenstans", "You are not on duty anywhere")
    return places


def _tell_neighbours(case: Case, places: Sequence[str]) -> None:
    case.concerns(s.other(place) for place in places for s in case.state.topology.ending_at(place))


def _answering_for(state: State, place: str) -> list[str]:
    """The place may have been left since, and then those beside it have its sections."""
    is_left = place not in state.layout.adjacent or (
        state.topology.posts[place].staffing == "unstaffed"
    )
    ends = state.topology.ends_around((place,)) if is_left else [place]
    return [end for end in ends if not is_external(state, end)]


class ReportOutage(Command, frozen=True, kw_only=True):
    """The desk for `places` has had no contact `since` then. With none, it is the sender's own.

    It only holds things up, so any dispatcher may say so: the duty may have moved meanwhile.
    """

    title = Text("Avbrott", "Outage")
    since: Moment
    places: Places = ()

    def judge(self, case: Case) -> None:
        places = [place for place in _meant(case, self.places) if known_place(case, place)]
        since = min(self.since, case.now)
        sign_at_each(case, [place for place in places if holds(case, place)])
        case.say(
            f"Bordet för {named_places(case, places)} var utan kontakt med boken från klockan "
            f"{clock(since, case.layout.zone)} till {case.clock}"
        )
        ends = list(dict.fromkeys(e for place in places for e in _answering_for(case.state, place)))
        case.concerns([*places, *ends])
        _tell_neighbours(case, ends)
        for place in ends:
            earlier = case.state.named(Doubt, place)
            if earlier is None or earlier.since:
                first = min(since, earlier.since or since) if earlier else since
                case.put(Doubt(place=place, entry=case.number, since=first, until=case.now))


class EndOutage(Command, frozen=True, kw_only=True):
    """All that was done on paper is entered; or, with `nothing_happened`, there was nothing."""

    title = Text("Läget efter avbrott", "The situation after an outage")
    places: Places = ()
    nothing_happened: bool = False

    def judge(self, case: Case) -> None:
        places = _meant(case, self.places)
        sign_at_each(case, places)
        _tell_neighbours(case, places)
        found = (case.state.named(Doubt, place) for place in places)
        doubts = {doubt: doubt.since for doubt in found if doubt and doubt.since}
        if not doubts:
            case.refuse(GEN_4, "Inget avbrott väntar på besked", "No outage waits for an answer")
            return
        since = clock(min(doubts.values()), case.layout.zone)
        names = named_places(case, [doubt.place for doubt in doubts])
        if self.nothing_happened:
            _refuse_if_something_did(case, doubts)
            case.say(f"Inget hände i {names} under avbrottet från klockan {since}")
            case.confirm(
                f"Inget tåg, ingen avspärrning och ingen order har anmälts sedan klockan {since}",
                f"No train, block or order has been reported since {since}",
            )
        else:
            case.say(f"Allt från papperet i {names} under avbrottet från klockan {since} är infört")
            case.confirm(
                "Allt som skrevs på papper är infört", "All that was written on paper is entered"
            )
        case.is_about(refers=max(doubt.entry for doubt in doubts))
        case.drop(*doubts)


def _refuse_if_something_did(case: Case, doubts: dict[Doubt, datetime]) -> None:
    for doubt, since in doubts.items():
        for waiting in case.state.at(Exchange, doubt.place):
            event = case.world.past(waiting.entry)
            if (
                event
                and event.command.get("oral")
                and not waiting.is_report
                and event.time >= since
            ):
                case.refuse(
                    SET_4,
                    f"Enligt nr {event.number} har du talat med {event.signature} under avbrottet. "
                    "Kontrasignera eller bestrid det först",
                    f"By entry {event.number} you spoke with {event.signature} during the outage. "
                    "Countersign or dispute that first",
                    event.number,
                )


def refuse_after_outage(case: Case, doubt: Doubt) -> None:
    name = case.name(doubt.place)
    case.refuse(
        SET_4,
        f"Läget är okänt: {name} har varit utan kontakt, och papperet är inte infört",
        f"The situation is unknown: {name} has been out of contact, and its paper is not entered",
        doubt.entry,
    )
