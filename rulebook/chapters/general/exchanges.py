"""GEN-1 to GEN-3: who signs for a place, and how the other end answers."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

from rulebook.case import Case
from rulebook.chapters.general.finding import find_past, known_place
from rulebook.chapters.general.rules import GEN_1, GEN_2, GEN_3
from rulebook.command import Command
from rulebook.fields import EntryNumber
from rulebook.identifiers import same_name
from rulebook.layout import Stretch
from rulebook.moments import Acknowledged, Acknowledging
from rulebook.records import Exchange
from rulebook.staffed import (
    end_status,
    exchanges_of,
    is_answerable,
    is_external,
    is_open,
    keeper,
    places_of,
    waiting_for,
)
from rulebook.text import Text, listed
from rulebook.topology import Section

# A program may never sign for reports. The entries stay, and only the oldest reminders go.
REPORTS_KEPT = 200


def holds(case: Case, place: str, section: Section | None = None) -> bool:
    if keeper(case.before, place) != case.actor.signature:
        return False
    return section is None or end_status(case.before, section, place) != "closed"


def sign_at(case: Case, place: str, section: Section | None = None) -> None:
    """The entry is sent by `place`: by its dispatcher, or orally to the section's other end."""
    command = case.command
    case.about["at"] = place
    case.concerns((place,))
    own = holds(case, place, section)
    if own and command.at is None:
        return
    written_by = place if own else _writer_for(case, place, section)
    name = case.name(place)
    if written_by is None:
        if is_external(case.before, place) and not command.oral:
            _refuse_external(case, place)
        if holds(case, place):
            case.refuse(
                GEN_1, f"{name} är stängd mot sträckan", f"{name} is closed towards the section"
            )
        else:
            case.refuse(GEN_1, f"Du tjänstgör inte i {name}", f"You are not on duty at {name}")
    elif command.at not in (None, place, written_by):
        case.refuse(GEN_1, f"Det här anmäls av {name}", f"This is sent by {name}")
    elif not own:
        case.is_written_by_receiver = True
        _take_oral(case, place, written_by, section.seen_from(place) if section else ())


def sign_at_each(case: Case, places: Sequence[str]) -> None:
    """One entry for several of a dispatcher's places. The first is the one that sends it."""
    for place in reversed(places):
        known_place(case, place)
        sign_at(case, place)


def _writer_for(case: Case, place: str, section: Section | None) -> str | None:
    """The place whose dispatcher may write down what `place` said."""
    if not case.command.oral:
        return None
    if section:
        other = section.other(place)
        return other if holds(case, other, section) else None
    if not is_external(case.before, place):
        return None
    neighbours = (s.other(place) for s in case.before.topology.ending_at(place))
    return next((other for other in neighbours if holds(case, other)), None)


def own_end(case: Case, ends: Sequence[str], section: Section | None = None) -> str:
    """For a command that either end may send: `at`, or else the first end that the person holds."""
    if case.command.at and case.command.at in ends:
        return case.command.at
    return next((end for end in ends if holds(case, end, section)), ends[0])


def own_place(case: Case, preferred: Iterable[str] = ()) -> str | None:
    """For a command that any dispatcher on duty may send."""
    if case.command.at:
        sign_at(case, case.command.at)
        return case.command.at
    place = next((p for p in preferred if holds(case, p)), None)
    place = place or next(iter(places_of(case.before, case.actor.signature)), None)
    if place is None:
        case.refuse(GEN_1, "Du tjänstgör inte på någon driftplats", "You are not on duty anywhere")
    else:
        sign_at(case, place)
    return place


def exchange(case: Case, section: Section, sender: str) -> None:
    """One end sends, and the other acknowledges."""
    sign_at(case, sender, section)
    receiver = section.other(sender)
    ask(case, sender, {receiver: section.seen_from(receiver)})


def ask(
    case: Case,
    sender: str,
    receivers: dict[str, Stretch],
    *,
    binding: bool = True,
    may_ring_later: bool = False,
) -> None:
    """Ask places to acknowledge, each about the line that begins there, if there is one."""
    state, oral = case.before, case.command.oral
    case.concerns(receivers)
    others = {}
    for place, stretch in receivers.items():
        if not (holds(case, place) and is_open(state, place, stretch[1] if stretch else None)):
            others[place] = stretch
    matching = [place for place in others if same_name(keeper(state, place), oral)] if oral else []
    outside = [place for place in others if is_external(state, place)] if may_ring_later else []
    for place in outside[1:] if oral and not matching else outside:
        report_to(case, place, sender)
        del others[place]
    # Nobody answers at a closed place, so what is said to one waits until it reopens.
    spoken_to = [
        place
        for place, stretch in others.items()
        if is_external(state, place)
        and (oral or is_open(state, place, stretch[1] if stretch else None))
    ]
    if oral and not spoken_to and not case.is_written_by_receiver:
        spoken_to = matching or list(others)[:1]
    case.is_settled = True
    for place, stretch in others.items():
        if place not in spoken_to:
            _wait_for(case, place, sender, stretch, countersign=not binding)
            case.is_settled = not binding
        elif oral:
            _take_oral(case, place, sender, stretch)
        elif binding:
            _refuse_external(case, place)


def tell(case: Case, sender: str, places: Iterable[str]) -> None:
    """A report. It holds at once, and each other dispatcher who is at work signs for it.

    An external place is rung, and its answer is written down then or afterwards.
    """
    state, oral = case.before, case.command.oral
    # A signature that is known says who was on the line.
    for place in sorted(dict.fromkeys(places), key=lambda p: not same_name(keeper(state, p), oral)):
        is_own = holds(case, place) or keeper(case.state, place) == case.actor.signature
        is_in_the_entry = is_own or place in (sender, *case.spoken_with)
        case.concerns([place])
        is_asked = case.state.get(Exchange, place, str(case.number))
        if is_in_the_entry or is_asked or not is_open(state, place):
            continue
        is_on_the_line = is_external(state, place) or same_name(keeper(state, place), oral)
        if oral and is_on_the_line and not case.spoken_with:
            _take_oral(case, place, sender, ())
        else:
            report_to(case, place, sender)


def report_to(case: Case, place: str, sender: str) -> None:
    unsigned = sorted(
        (x for x in case.state.at(Exchange, place) if x.is_report), key=attrgetter("entry")
    )
    case.drop(*unsigned[: max(0, len(unsigned) + 1 - REPORTS_KEPT)])
    case.update(_wait_for(case, place, sender, (), countersign=True), is_report=True)


def _refuse_external(case: Case, place: str) -> None:
    name = case.name(place)
    case.refuse(
        GEN_3,
        f"{name} för sin bok på annat håll: ring, och ange motpartens signatur",
        f"{name} keeps its book elsewhere: telephone, and give the other party's signature",
    )


def _take_oral(case: Case, other: str, writer: str, stretch: Stretch) -> None:
    state, name, oral = case.before, case.name(other), case.command.oral or ""
    on_duty, case.spoken_with = keeper(state, other), (*case.spoken_with, other)
    reopens = case.command.type == "staff" and is_external(state, other)
    if not reopens and not is_open(state, other, stretch[1] if stretch else None):
        case.refuse(
            GEN_3,
            f"{name} är inte bevakad, så ingen där kan ha svarat",
            f"{name} is not staffed, so nobody there can have answered",
        )
    elif on_duty and not same_name(on_duty, oral):
        case.refuse(
            GEN_3,
            f"I {name} tjänstgör {on_duty}, inte {oral}",
            f"{on_duty} is on duty at {name}, not {oral}",
        )
    elif not is_external(state, other):
        _wait_for(case, other, writer, stretch, countersign=True)


def _wait_for(
    case: Case, place: str, sender: str, stretch: Stretch, *, countersign: bool
) -> Exchange:
    waiting = Exchange(
        place=place,
        entry=case.number,
        type=case.command.type,
        sender=sender,
        signature=case.actor.signature,
        time=case.now,
        # The first link is enough to tell the line, however it later splits.
        stretch=stretch[:2],
        countersign=countersign,
    )
    case.put(waiting)
    return waiting


def supersede(case: Case, entry: int | None) -> None:
    """Mark an unanswered message as taken back, so that nobody acts on it."""
    for waiting in exchanges_of(case.state, entry) if entry else ():
        case.update(waiting, superseded=True)


def _is_taken_orally(case: Case, waiting: Exchange) -> bool:
    return not waiting.countersign or is_external(case.before, waiting.place)


class Acknowledge(Command, frozen=True, kw_only=True):
    """Answer an exchange. With `oral`, the sender writes down the receiver's answer.

    If several places are to be rung, `at` names the one that answered.
    """

    title = Text("Kvittering", "Acknowledgement")
    entry: EntryNumber

    def judge(self, case: Case) -> None:
        state = case.before
        waiting = exchanges_of(state, self.entry)
        event = find_past(case, self.entry)
        if event is None:
            return
        case.say(f"Repeterar nr {self.entry}", event.phrase)
        mine = [x for x in waiting if holds(case, x.place) and self.at in (None, x.place)]
        if not mine and self.oral:
            # The receiver repeats, and it is the sender who says this.
            case.say(f"Rätt uppfattat, nr {self.entry}", event.phrase)
            mine = [x for x in waiting if holds(case, x.sender) and _is_taken_orally(case, x)]
            mine = [x for x in mine if x.place == self.at] or mine
            mine = [x for x in mine if same_name(keeper(state, x.place), self.oral)] or mine[:1]
            for answered in mine:
                _take_oral(case, answered.place, answered.sender, answered.stretch)
        mine = [x for x in mine if is_answerable(state, x)]
        if not mine:
            self._refuse(case, waiting)
            return
        case.about["at"] = mine[0].place
        is_binding = False
        for answered in mine:
            is_binding |= not answered.countersign
            case.concerns([answered.place, answered.sender])
            case.announce(Acknowledging(answered))
            case.drop(answered)
        if is_binding and not waiting_for(case.state, self.entry):
            case.announce(Acknowledged(self.entry))

    def _refuse(self, case: Case, waiting: list[Exchange]) -> None:
        names = [case.name(x.place) for x in waiting]
        if names:
            sv = f"Nr {self.entry} kvitteras av den som bevakar {listed(names)}"
            en = f"Entry {self.entry} is acknowledged by whoever staffs {listed(names, 'and')}"
        else:
            sv = f"Nr {self.entry} väntar inte på någon kvittering"
            en = f"Entry {self.entry} is not waiting for an acknowledgement"
        case.refuse(GEN_2, sv, en, self.entry)
