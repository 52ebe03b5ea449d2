"""SYS: trains in system H, where line block keeps them apart, and none in system S."""

from rulebook.case import Case
from rulebook.chapters.blocks.sites import refuse_if_blocked
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.rules import GEN_4, find_section
from rulebook.chapters.trains.authority import on_track
from rulebook.chapters.trains.clear import LineClear
from rulebook.chapters.trains.holds import hold_of, holds_on, holds_track, refuse_for, release
from rulebook.chapters.trains.out_and_in import TrainOut, find_train_out, go_out
from rulebook.command import TrainCommand
from rulebook.fields import Label
from rulebook.moments import Arrived, Leaving, on
from rulebook.records import Site
from rulebook.rules import rule
from rulebook.staffed import end_status
from rulebook.text import Text

SYS_1 = rule(
    "SYS-1",
    "17 Avspärrning 3; 17 Signal i stopp 1.1, 4.4",
    "I system H släpps inget tåg ut på ett avspärrat spår eller mot ett annat tåg.",
    "In system H no train is let onto a blocked track, or against another train or its authority.",
)
SYS_2 = rule(
    "SYS-2",
    "17 Signal i stopp 4.5; product",
    "I system H följer ett tåg efter ett annat bara där det finns mellanblocksignaler.",
    "In system H a train follows another only where the line has block signals.",
)
SYS_3 = rule(
    "SYS-3",
    "17 Avspärrning 5; product",
    "Inget tåg går ut på en sträcka i system S.",
    "No train enters a system S section.",
)
SYS_4 = rule(
    "SYS-4",
    "product",
    "I system H sänds ett tåg mot en stängd driftplats bara om den får vara stängd med tåg.",
    "In system H a train is sent towards a closed place only if that may be closed with a train.",
)


class Depart(TrainCommand, frozen=True, kw_only=True):
    """A train has left onto a system H section."""

    title = Text("Avgång", "Departure")
    is_fact = True
    track: Label | None = None

    def judge(self, case: Case) -> None:
        case.is_about(train=self.train)
        section = find_section(case, self.from_, self.to, "H")
        sign_at(case, self.from_, section)
        if section is None:
            return
        before = hold_of(case.state, self.train, self.from_, self.to)
        if before and before.authority == "revoked":
            case.refuse(
                SYS_1,
                f"Tåg {self.train} behöver ett nytt körtillstånd",
                f"Train {self.train} needs a new authority",
            )
        hold = go_out(case, self.train, section, self.from_, self.track)
        way = f"från {case.name(self.from_)} mot {case.name(self.to)}{on_track(hold.track)}"
        case.say(f"Tåg {self.train} avgick klockan {case.clock} {way}")


class Arrive(TrainCommand, frozen=True, kw_only=True):
    """A train has come in from a system H section."""

    title = Text("Ankomst", "Arrival")
    is_fact = True
    track: Label | None = None

    def judge(self, case: Case) -> None:
        case.is_about(train=self.train)
        case.say(f"Tåg {self.train} ankom till {case.name(self.to)} klockan {case.clock}")
        section = find_section(case, self.from_, self.to, "H")
        sign_at(case, self.to, section)
        if section is None:
            return
        hold = find_train_out(case, self)
        if hold is None or not hold.is_out:
            case.refuse(
                SYS_1,
                f"Tåg {self.train} har inte avgått från {case.name(self.from_)}",
                f"Train {self.train} has not departed from {case.name(self.from_)}",
            )
        if hold and hold.track and self.track not in (None, hold.track):
            case.refuse(
                GEN_4,
                f"Tåg {self.train} går på spår {hold.track}",
                f"Train {self.train} is on track {hold.track}",
            )
        case.announce(Arrived(self.train, section, self.from_, self.to))
        if hold:
            release(case, hold)
        case.is_settled = True


@on(Leaving)
def _needs_a_free_track(case: Case, moment: Leaving) -> None:
    section, state = moment.section, case.state
    if section.system == "S":
        _refuse_system_s(case, moment.origin, moment.target)
    if section.system != "H":
        return
    refuse_if_blocked(case, SYS_1, Site(section.ends, moment.track), moment.train)
    own = hold_of(state, moment.train, moment.origin, moment.target)
    if own and (own.out_entry or (own.authority == "given" and own.track != moment.track)):
        refuse_for(case, SYS_1, own)
    for hold in filter(holds_track, holds_on(state, section, moment.track)):
        if hold.origin != moment.origin:
            refuse_for(case, SYS_1, hold)
        elif hold is not own and not section.block_signals:
            refuse_for(case, SYS_2, hold)
    target = case.layout.places[moment.target]
    if end_status(state, section, moment.target) == "closed" and not target.close_with_train:
        case.refuse(SYS_4, f"{target.name} är stängd", f"{target.name} is closed")


@on(Depart, LineClear, TrainOut)
def _no_train_in_system_s(case: Case, command: TrainCommand) -> None:
    section = case.state.topology.between(command.from_, command.to)
    if section and section.system == "S":
        _refuse_system_s(case, command.from_, command.to)


def _refuse_system_s(case: Case, origin: str, target: str) -> None:
    span = case.layout.span((origin, target))
    case.refuse(
        SYS_3,
        f"{span} tillhör system S, där bara spärrfärder går",
        f"{span} belongs to system S, which carries only spärrfärder",
    )
