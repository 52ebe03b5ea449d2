"""ORD-13: the emergency message."""

from typing import Literal

from rulebook.case import Case
from rulebook.chapters.blocks.sites import is_urgent, section_of
from rulebook.chapters.general.exchanges import holds, own_place
from rulebook.chapters.general.rules import GEN_5, find_open, overlaps
from rulebook.chapters.signals.passing import PassSignal
from rulebook.command import Command
from rulebook.fields import EntryNumber, PlaceId, Prose, TrainId
from rulebook.layout import Stretch
from rulebook.moments import Admitting, Leaving, Starting, on
from rulebook.records import Cause, Hold
from rulebook.records import Emergency as EmergencyRecord
from rulebook.rules import rule
from rulebook.staffed import places_of
from rulebook.text import Text
from rulebook.topology import Section

ORD_13 = rule(
    "ORD-13",
    "4 2; product",
    "Ett nödmeddelande nekas aldrig. Inga körtillstånd ges där det gäller förrän tågledaren "
    "har avslutat det.",
    "An emergency message is never refused. No authority is given where it holds until the "
    "controller has ended it.",
)


class Emergency(Command, frozen=True, kw_only=True):
    """With no usable place or stretch, it covers all that the sender supervises."""

    title = Text("Nödmeddelande", "Emergency message")
    roles = ("dispatcher", "controller")
    kind: Literal["stop_all", "stop_train", "cut_power"]
    from_: PlaceId | None = None
    to: PlaceId | None = None
    place: PlaceId | None = None
    train: TrainId | None = None
    text: Prose | None = None

    def judge(self, case: Case) -> None:
        case.findings = [finding for finding in case.findings if finding.rule is not GEN_5]
        own = places_of(case.state, case.actor.signature)
        if own:
            near = (p for p in (self.at, self.place, self.from_, self.to) if p and holds(case, p))
            case.is_about(at=next(near, own[0]))
        elif "controller" not in case.actor.roles:
            own_place(case)
        named = self._named(case)
        stretches = named or self._supervised(case, own)
        case.is_about(named[0] if named else (), train=self.train)
        case.concerns([*own, *(p for s in stretches for p in case.state.topology.ends_around(s))])
        case.say(self._phrase(case, named), self.text)
        train = self.train if self.kind == "stop_train" else None
        case.put(
            EmergencyRecord(
                entry=case.number, phrase=case.phrase, stretches=tuple(stretches), train=train
            )
        )

    def _named(self, case: Case) -> list[Stretch]:
        way = case.layout.route(self.from_ or "", self.to or "")
        places = [self.place] if way else [self.place, self.from_, self.to]
        return [*filter(None, [way]), *((p,) for p in places if p and p in case.layout.places)]

    def _supervised(self, case: Case, own: list[str]) -> list[Stretch]:
        topology = case.state.topology
        train = [
            h for h in case.state.all(Hold) if self.kind == "stop_train" and h.train == self.train
        ]
        if train:
            return [topology.sections[hold.address[0]].path for hold in train]
        return [(place,) for place in own] or [line.places for line in case.layout.lines]

    def _phrase(self, case: Case, named: list[Stretch]) -> str:
        where = " och ".join(
            f"mellan {case.name(s[0])} och {case.name(s[-1])}" if s[1:] else f"i {case.name(s[0])}"
            for s in named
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
    return any(overlaps(s, section) if s[1:] else s[0] in section.path for s in emergency.stretches)


class EndEmergency(Command, frozen=True, kw_only=True):
    """Authority may be given again."""

    title = Text("Avsluta nödsituation", "End an emergency")
    roles = ("controller",)
    entry: EntryNumber
    reason: Prose

    def judge(self, case: Case) -> None:
        what = Text("en pågående nödsituation", "an emergency that stands")
        if emergency := find_open(case, EmergencyRecord, self.entry, what):
            case.concerns(
                p
                for stretch in emergency.stretches
                for p in case.state.topology.ends_around(stretch)
            )
            case.drop(emergency)
        case.say(f"Nödsituation nr {self.entry} är avslutad", self.reason)


def _refuse_within(
    case: Case, train: str | None, section: Section | None = None, place: str | None = None
) -> None:
    for emergency in case.state.all(EmergencyRecord):
        at_place = any(place in stretch for stretch in emergency.stretches)
        if (
            (train and train == emergency.train)
            or at_place
            or (section and stops(emergency, section))
        ):
            case.refuse(
                ORD_13,
                f"Nödmeddelande nr {emergency.entry} gäller: {emergency.phrase}",
                f"Emergency message {emergency.entry} stands: {emergency.phrase}",
                emergency.entry,
            )


@on(Leaving)
def _no_train_leaves(case: Case, moment: Leaving) -> None:
    _refuse_within(case, moment.train, moment.section)


@on(Admitting)
def _no_train_enters(case: Case, moment: Admitting) -> None:
    _refuse_within(case, moment.train, place=moment.place)


@on(Starting)
def _only_help_starts(case: Case, moment: Starting) -> None:
    for site in () if is_urgent(moment.cause) else moment.cause.sites:
        _refuse_within(
            case, None, section_of(case.state, site), site.ends[0] if site.is_place else None
        )


@on(PassSignal)
def _only_help_passes_a_signal(case: Case, command: PassSignal) -> None:
    cause = case.state.named(Cause, command.cause)
    stretch = case.about.get("stretch", ())
    if stretch and not (cause and is_urgent(cause)):
        sections = case.state.topology.along(stretch)
        around = case.state.topology.around(stretch[0]) if not sections else sections[0]
        _refuse_within(case, command.train, around, None if sections else stretch[0])
