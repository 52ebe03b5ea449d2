"""ORD-13: the emergency message."""

from collections.abc import Iterable
from typing import Literal

from rulebook.case import Case
from rulebook.chapters.general.exchanges import holds, own_place
from rulebook.chapters.general.finding import find_open
from rulebook.chapters.general.rules import GEN_5
from rulebook.chapters.trains.holds import holds_of
from rulebook.command import Command
from rulebook.fields import EntryNumber, PlaceId, Prose, TrainId
from rulebook.gate import Entering
from rulebook.layout import Stretch
from rulebook.moments import on
from rulebook.records import Contact
from rulebook.records import Emergency as EmergencyRecord
from rulebook.rules import rule
from rulebook.staffed import books_of
from rulebook.state import State
from rulebook.text import Text
from rulebook.topology import Section
from rulebook.ways import every_way, ways_between

ORD_13 = rule(
    "ORD-13",
    "4 2; 17 Bevakning 1.5; product",
    "Ett nödmeddelande nekas aldrig. Inga körtillstånd ges där det gäller förrän tågledaren "
    "har avslutat det.",
    "An emergency message is never refused. No authority is given where it holds until the "
    "controller has ended it.",
    stricter="The text has only the messages. That they stop authorities is ours.",
)


class Emergency(Command, frozen=True, kw_only=True):
    """With no usable place or stretch, it covers all that the sender supervises.

    `mayday` says that it is not sent as a GSM-R emergency call, and so begins with that word.
    """

    title = Text("Nödmeddelande", "Emergency message")
    roles = ("dispatcher", "controller")
    kind: Literal["stop_all", "stop_train", "cut_power"]
    from_: PlaceId | None = None
    to: PlaceId | None = None
    place: PlaceId | None = None
    train: TrainId | None = None
    text: Prose | None = None
    mayday: bool = False

    def judge(self, case: Case) -> None:
        case.findings = [finding for finding in case.findings if finding.rule is not GEN_5]
        own = books_of(case.state, case.actor.signature)
        if own:
            near = (p for p in (self.at, self.place, self.from_, self.to) if p and holds(case, p))
            case.is_about(at=next(near, own[0]))
        elif "controller" not in case.actor.roles:
            own_place(case)
        named = self._named(case)
        stretches = named or self._supervised(case, own)
        case.is_about(named[0] if named else (), train=self.train)
        case.concerns([*own, *_alarmed_by(case.state, stretches)])
        case.say("Mayday, mayday, mayday. " * self.mayday + self._phrase(case, named), self.text)
        train = self.train if self.kind == "stop_train" else None
        topology = case.state.topology
        stopped = [s for way in stretches for s in topology.along(way) or topology.touching(way[0])]
        case.put(
            EmergencyRecord(
                entry=case.number,
                phrase=case.phrase,
                stretches=tuple(stretches),
                train=train,
                lines=tuple(dict.fromkeys(section.path for section in stopped)),
            )
        )

    def _named(self, case: Case) -> list[Stretch]:
        ends = (self.from_ or "", self.to or "")
        # It cannot ask which way is meant, so it covers them all.
        ways = dict.fromkeys(
            [*ways_between(case.state.topology, *ends), *every_way(case.layout, *ends)]
        )
        places = [self.place] if ways else [self.place, self.from_, self.to]
        return [*ways, *((p,) for p in places if p and p in case.layout.places)]

    def _supervised(self, case: Case, own: list[str]) -> list[Stretch]:
        state = case.state
        if held := holds_of(state, self.train) if self.kind == "stop_train" and self.train else []:
            return [state.topology.sections[hold.address[0]].path for hold in held]
        closed = [contact.place for contact in state.all(Contact) if contact.contact in own]
        return [(place,) for place in own + closed] or [line.places for line in case.layout.lines]

    def _phrase(self, case: Case, named: list[Stretch]) -> str:
        where = " och ".join(
            dict.fromkeys(
                f"mellan {case.name(s[0])} och {case.name(s[-1])}"
                if s[1:]
                else f"i {case.name(s[0])}"
                for s in named
            )
        )
        if self.kind == "stop_train" and self.train:
            return f"Tåg {self.train} {where}".strip() + ": nödstopp"
        start = (
            "Nödsituation – bryt strömmen"
            if self.kind == "cut_power"
            else "Nödsituation, stopp för alla tåg"
        )
        return f"{start} {where}".strip()


def stops(emergency: EmergencyRecord, section: Section) -> bool:
    covered = (*emergency.stretches, *emergency.lines)
    is_passed = any(place in section.path[1:-1] for way in emergency.stretches for place in way)
    return is_passed or any(section.overlaps(s) if s[1:] else s[0] in section.ends for s in covered)


def _alarmed_by(state: State, stretches: Iterable[Stretch]) -> list[str]:
    """A contact dispatcher takes the alarms of the closed place."""
    ends = [end for way in stretches for end in state.topology.ends_around(way)]
    contacts = [contact.contact for end in ends if (contact := state.named(Contact, end))]
    return list(dict.fromkeys(ends + contacts))


def places_alarmed(state: State, emergency: EmergencyRecord) -> list[str]:
    return _alarmed_by(state, emergency.stretches)


class AcknowledgeEmergency(Command, frozen=True, kw_only=True):
    """The signer has read the emergency message. It stands all the same."""

    title = Text("Kvittera nödmeddelande", "Acknowledge an emergency")
    roles = ("dispatcher", "controller")
    entry: EntryNumber

    def judge(self, case: Case) -> None:
        what = Text("en pågående nödsituation", "an emergency that stands")
        emergency = find_open(case, EmergencyRecord, self.entry, what)
        if emergency is None:
            return
        places, signature = places_alarmed(case.state, emergency), case.actor.signature
        if "controller" not in case.actor.roles:
            own_place(case, places)
        case.concerns(places)
        case.say(f"Nödmeddelande nr {self.entry} är uppfattat", emergency.phrase)
        case.update(emergency, heard_by=tuple(dict.fromkeys((*emergency.heard_by, signature))))


class EndEmergency(Command, frozen=True, kw_only=True):
    """Authority may be given again."""

    title = Text("Avsluta nödsituation", "End an emergency")
    roles = ("controller",)
    entry: EntryNumber
    reason: Prose

    def judge(self, case: Case) -> None:
        what = Text("en pågående nödsituation", "an emergency that stands")
        if emergency := find_open(case, EmergencyRecord, self.entry, what):
            case.concerns(places_alarmed(case.state, emergency))
            case.drop(emergency)
        case.say(f"Nödsituation nr {self.entry} är avslutad", self.reason)


def _covers(emergency: EmergencyRecord, entering: Entering) -> bool:
    if entering.run and entering.train == emergency.train:
        return True
    if entering.section and stops(emergency, entering.section):
        return True
    # A train that leaves a place first runs over its tracks.
    place = entering.origin if entering.section is None or entering.step == "leave" else None
    inside = [way[1:-1] for way in emergency.lines]
    named = [way if entering.section is None else way[1:-1] for way in emergency.stretches]
    return any(place in way for way in (*named, *inside))


@on(Entering, if_any=EmergencyRecord)
def _only_help_moves(case: Case, entering: Entering) -> None:
    if entering.step == "clear" or entering.is_urgent:
        return
    for emergency in case.state.all(EmergencyRecord):
        if _covers(emergency, entering):
            case.refuse(
                ORD_13,
                f"Nödmeddelande nr {emergency.entry} gäller: {emergency.phrase}",
                f"Emergency message {emergency.entry} stands: {emergency.phrase}",
                emergency.entry,
            )
