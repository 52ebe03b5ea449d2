"""AVS: work that blocks nothing, and changes to the particulars of an activity."""

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import end_or_contact, find_open_cause
from rulebook.chapters.blocks.sites import ends_of, label
from rulebook.chapters.general.exchanges import own_end, own_place, sign_at
from rulebook.chapters.general.finding import find_section, known_place
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.trains.turnback import check_no_turnback, s_skydd_on
from rulebook.command import Command
from rulebook.fields import CauseId, Moment, Name, PlaceId
from rulebook.records import Cause, Watch
from rulebook.records.blocks import S_SKYDD
from rulebook.text import Text, clock


class WorkWithoutBlock(Command, frozen=True, kw_only=True):
    cause: CauseId
    from_: PlaceId | None = None
    to: PlaceId | None = None
    place: PlaceId | None = None
    supervisor: Name | None = None
    phone: Name | None = None
    until: Moment | None = None
    extent: Name | None = None

    def record(self, case: Case, kind: str) -> None:
        case.is_about(cause=self.cause)
        if self.from_ and self.to and not self.place:
            section = find_section(case, self.from_, self.to)
            sign_at(case, own_end(case, (self.from_, self.to), section), section)
        elif self.place and not self.from_ and not self.to and known_place(case, self.place):
            ends = case.state.topology.ends_along((self.place,))
            sign_at(case, own_end(case, ends))
            case.is_about((self.place,))
            case.concerns(ends)
        else:
            case.refuse(GEN_4, "Ange en sträcka eller en driftplats", "Name a section or a place")
        if case.state.named(Watch, self.cause) or case.state.named(Cause, self.cause):
            case.refuse(
                GEN_4,
                f"Beteckningen {self.cause} används redan",
                f"The name {self.cause} is already in use",
            )
        stretch = case.about.get("stretch", ())
        case.say(f"{kind} {self.cause}, {case.layout.span(stretch)}, börjar klockan {case.clock}")
        case.put(
            Watch(
                name=self.cause,
                kind=kind,
                stretch=stretch,
                entry=case.number,
                supervisor=self.supervisor,
                phone=self.phone,
                until=self.until,
            )
        )


class SSkydd(WorkWithoutBlock, frozen=True, kw_only=True):
    """Record an S-skydd. It blocks nothing."""

    title = Text("S-skydd", "S-skydd")

    def judge(self, case: Case) -> None:
        self.record(case, S_SKYDD)
        stretch, topology = case.about.get("stretch", ()), case.state.topology
        near = topology.along(stretch) or (topology.touching(stretch[0]) if stretch else [])
        for section in near:
            if any(watch.entry == case.number for watch in s_skydd_on(case.state, section)):
                check_no_turnback(case, section)


class EndWork(Command, frozen=True, kw_only=True):
    """An S-skydd, or other work without a block, has ended."""

    title = Text("Avsluta arbete utan avspärrning", "End work without a block")
    cause: CauseId

    def judge(self, case: Case) -> None:
        case.is_about(cause=self.cause)
        watch = case.state.named(Watch, self.cause)
        if watch is None:
            case.refuse(GEN_4, f"Arbetet {self.cause} pågår inte", f"There is no work {self.cause}")
            own_place(case)
            return
        ends = case.state.topology.ends_along(watch.stretch)
        sign_at(case, end_or_contact(case, ends))
        case.is_about(watch.stretch)
        case.concerns(ends)
        case.drop(watch)
        case.say(f"{watch.kind} {watch.name} är avslutat klockan {case.clock}")


class AmendCause(Command, frozen=True, kw_only=True):
    """An activity has a new supervisor, telephone number or expected end."""

    title = Text("Ändra tillsyningsman eller sluttid", "Change supervisor or end time")
    cause: CauseId
    supervisor: Name | None = None
    phone: Name | None = None
    until: Moment | None = None

    def judge(self, case: Case) -> None:
        cause = find_open_cause(case, self.cause)
        if cause is None:
            return
        sign_at(case, own_end(case, ends_of(cause)))
        changes = [
            self.supervisor and f"tillsyningsman {self.supervisor}",
            self.phone and f"telefon {self.phone}",
            self.until and f"beräknat slut klockan {clock(self.until, case.layout.zone)}",
        ]
        if not any(changes):
            case.refuse(GEN_4, "Ange vad som ändras", "Say what changes")
        case.say(f"Ändring för {label(case.state, cause).sv}", ", ".join(c for c in changes if c))
        case.update(
            cause,
            supervisor=self.supervisor or cause.supervisor,
            # The old supervisor's number would reach the wrong person.
            phone=self.phone or (None if self.supervisor else cause.phone),
            until=self.until or cause.until,
        )
