"""SYS: trains in system H, where line block keeps them apart, and none in system S."""

from datetime import date

from rulebook.case import Case
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.finding import find_section
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.trains.authority import on_track
from rulebook.chapters.trains.clear import LineClear
from rulebook.chapters.trains.holds import hold_of, holds_on, holds_track, refuse_for, release
from rulebook.chapters.trains.out_and_in import TrainOut, find_train_out, get_in, go_out
from rulebook.command import TrainCommand
from rulebook.fields import Track
from rulebook.gate import Entering
from rulebook.moments import on
from rulebook.rules import rule
from rulebook.staffed import end_status
from rulebook.text import Text

SYS_1 = rule(
    "SYS-1",
    "17 Avspärrning 3; 17 Signal i stopp 1.1, 4.4; product",
    "I system H släpps inget tåg ut på ett avspärrat spår eller mot ett annat tåg.",
    "In system H no train is let onto a blocked track, or against another train or its authority.",
    stricter="The text leaves opposing trains to the line block, except past a signal at stop.",
)
SYS_2 = rule(
    "SYS-2",
    "17 Signal i stopp 4.5; product",
    "I system H följer ett tåg efter ett annat bara där det finns mellanblocksignaler.",
    "In system H a train follows another only where the line has block signals.",
    stricter="The text leaves following trains to the line block, except past a signal at stop.",
)
SYS_3 = rule(
    "SYS-3",
    "17 Avspärrning 5; product",
    "Inget tåg går ut på en sträcka i system S.",
    "No train enters a system S section.",
    stricter="The text on hand only implies it.",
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
    track: Track | None = None
    day: date | None = None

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
        hold = go_out(case, self.train, section, self.from_, self.track, self.day)
        way = f"från {case.name(self.from_)} mot {case.name(self.to)}{on_track(hold.track)}"
        case.say(f"Tåg {self.train} avgick klockan {case.clock} {way}")


class Arrive(TrainCommand, frozen=True, kw_only=True):
    """A train has come in from a system H section. `place_track` is where it stands."""

    title = Text("Ankomst", "Arrival")
    is_fact = True
    track: Track | None = None
    place_track: Track | None = None
    onto_occupied: bool = False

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
        on_line, at_place = self.track, self.place_track
        is_a_lines = any(on_line in line.tracks for line in section.lines)
        if not is_a_lines and not at_place and on_line in case.layout.places[self.to].tracks:
            on_line, at_place = None, on_line
        case.say(case.phrase + on_track(at_place))
        if hold and hold.track and on_line not in (None, hold.track):
            case.refuse(
                GEN_4,
                f"Tåg {self.train} går på spår {hold.track}",
                f"Train {self.train} is on track {hold.track}",
            )
        get_in(case, self, section, hold, at_place, onto_occupied=self.onto_occupied)
        if hold:
            release(case, hold)
        case.is_settled = True


@on(Entering)
def _needs_a_free_track(case: Case, entering: Entering) -> None:
    section = entering.section
    if entering.step not in ("leave", "onward") or section is None or section.system == "M":
        return
    state, origin = case.state, entering.origin
    if section.system == "S":
        _refuse_system_s(case, origin, entering.target)
    if section.system != "H":
        return
    own, is_leaving = (
        hold_of(state, entering.train, origin, entering.target),
        entering.step == "leave",
    )
    is_on_another_track = own and own.authority == "given" and own.track != entering.track
    if own and is_leaving and (own.out_entry or is_on_another_track):
        refuse_for(case, SYS_1, own)
    for hold in filter(holds_track, holds_on(state, section, entering.track)):
        if hold.origin != origin:
            refuse_for(case, SYS_1, hold)
        elif hold is not own and not section.block_signals:
            refuse_for(case, SYS_2, hold)
    target = case.layout.places[entering.target]
    is_closed = end_status(state, section, entering.target) == "closed"
    # Other trains run through an unstaffed place, and nobody is there to stop this one.
    is_run_through = state.topology.around(entering.target) is not None
    if is_leaving and is_closed and (is_run_through or not target.close_with_train):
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
