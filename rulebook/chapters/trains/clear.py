"""TAM: line clear, and what a train needs of it before it may leave."""

from datetime import date
from typing import Any, Literal

from rulebook.case import Case
from rulebook.chapters.general.exchanges import exchange, sign_at
from rulebook.chapters.general.finding import find_section
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.trains.holds import hold_of, holds_on, refuse_for, request_of
from rulebook.command import TrainCommand
from rulebook.fields import PlaceId, Prose, TrainId
from rulebook.gate import Entering, ask_gate, onto_line
from rulebook.moments import on
from rulebook.records import Hold, Request
from rulebook.rules import rule
from rulebook.staffed import closed_ends, is_open, waiting_for
from rulebook.text import Text
from rulebook.topology import Section

TAM_1 = rule(
    "TAM-1",
    "17 Tåganmälan 2; JTF körtillstånd 2.5, 2.8; product",
    "Körtillstånd och utanmälan kräver en kvitterad klartanmälan för tåget i den riktningen.",
    "Authority and train out need an acknowledged line clear for that train in that direction.",
    stricter="The clear must be acknowledged, and train out is checked as authority is.",
)
TAM_2 = rule(
    "TAM-2",
    "17 Tåganmälan 2",
    "Klart lämnas bara för en sträcka utan tåg och utan reservering.",
    "Line clear needs a section with no train and no reservation.",
)
TAM_3 = rule(
    "TAM-3",
    "17 Tåganmälan 2, 5",
    "Varken klart, då-klart eller körtillstånd lämnas för en avspärrad sträcka.",
    "No line clear, conditional clear or authority is given on a blocked section.",
)
TAM_4 = rule(
    "TAM-4",
    "17 Bevakning 3",
    "Klart kräver att sträckans båda ändar är bevakade.",
    "Line clear needs both ends of the section staffed.",
)
TAM_9 = rule(
    "TAM-9",
    "17 Tåganmälan 5",
    "Då-klart används bara där båda driftplatserna tillåter det.",
    "Conditional clear is used only where both ends allow it.",
)
TAM_10 = rule(
    "TAM-10",
    "17 Tåganmälan 5",
    "Då-klart lämnas efter det mötande tågets utanmälan, när bara det tåget har sträckan.",
    "Conditional clear follows the opposing train's train out, while it alone holds the section.",
)
TAM_11 = rule(
    "TAM-11",
    "17 Tåganmälan 5",
    "Vid då-klart har det mötande tåget varken pålok eller K16-nyckel.",
    "For a conditional clear, the opposing train has no banker and no K16 key.",
)
TAM_12 = rule(
    "TAM-12",
    "17 Tåganmälan 5, 6.1; product",
    "Då-klart blir klart först när det mötande tågets inanmälan är skriven.",
    "A conditional clear becomes a clear only when the opposing train's train in is written.",
    stricter="The opposing train must be written as in. The text needs only that it has come.",
)


def tam_section(case: Case, command: TrainCommand, sender: str) -> Section | None:
    """The M section that the command names. Without one, the sender is still checked."""
    case.about["train"] = command.train
    section = find_section(case, command.from_, command.to, "M")
    if section is None:
        sign_at(case, sender)
    return section


class RequestClear(TrainCommand, frozen=True, kw_only=True):
    """Ask for line clear. It is optional, and reserves nothing."""

    title = Text("Begär klart", "Request line clear")

    def judge(self, case: Case) -> None:
        case.say(f"Klart begärs för tåg {self.train} till {case.name(self.to)}")
        if section := tam_section(case, self, self.from_):
            sign_at(case, self.from_, section)
            case.put(
                Request(train=self.train, origin=self.from_, target=self.to, entry=case.number)
            )


class CancelRequest(TrainCommand, frozen=True, kw_only=True):
    """Take back a request for line clear, or put away one that was declined."""

    title = Text("Stryk begäran", "Cancel a request")

    def judge(self, case: Case) -> None:
        case.say(f"Begäran om klart för tåg {self.train} till {case.name(self.to)} stryks")
        if section := tam_section(case, self, self.from_):
            sign_at(case, self.from_, section)
            request = request_of(case.state, self.train, self.from_, self.to)
            if request is None:
                case.refuse(GEN_4, "Det finns ingen sådan begäran", "There is no such request")
            case.drop(request)


class DeclineClear(TrainCommand, frozen=True, kw_only=True):
    """Say no to a train."""

    title = Text("Neka klart", "Decline line clear")
    reason: Prose | None = None

    def judge(self, case: Case) -> None:
        case.say(f"Inte klart för tåg {self.train} till {case.name(self.to)}", self.reason)
        if section := tam_section(case, self, self.to):
            sign_at(case, self.to, section)
            hold = hold_of(case.state, self.train, self.from_, self.to)
            if hold and not (hold.recall_entry or hold.in_entry):
                case.refuse(
                    GEN_4,
                    f"Tåg {self.train} har redan klart, som i så fall ska återkallas",
                    f"Train {self.train} already has line clear, which would have to be recalled",
                    hold.entry,
                )
            if request := request_of(case.state, self.train, self.from_, self.to):
                case.update(request, declined=True, reason=self.reason, entry=case.number)


class LineClear(TrainCommand, frozen=True, kw_only=True):
    """Klartanmälan, sent by `to`. With `after` it is a då-klart-anmälan."""

    title = Text("Klartanmälan", "Line clear")
    after: TrainId | None = None
    meet_secured: Literal["ordered", "reminder"] | None = None
    turnback: PlaceId | None = None
    return_train: TrainId | None = None
    day: date | None = None

    def judge(self, case: Case) -> None:
        trains = f"{self.train} och {self.return_train}" if self.return_train else self.train
        clear = f"klart för tåg {trains} till {case.name(self.turnback or self.to)}"
        case.say(f"Då tåg {self.after} har kommit in är det {clear}" if self.after else clear)
        section = tam_section(case, self, self.to)
        if section is None:
            self._judge_without_section(case)
            return
        exchange(case, section, self.to)
        for end in closed_ends(case.state, section):
            _refuse_unstaffed(case, end)
        self._ask(case, section, self.from_)
        case.drop(request_of(case.state, self.train, self.from_, self.to))
        case.put(
            Hold(
                train=self.train,
                origin=self.from_,
                target=self.to,
                entry=case.number,
                clear_entry=case.number,
                time=case.time,
                after=self.after,
                condition="waiting" if self.after else None,
                turnback=self.turnback,
                return_train=self.return_train,
                day=self.day,
                day_stated=case.time if self.day else None,
            )
        )

    def _judge_without_section(self, case: Case) -> None:
        for end in (self.from_, self.to):
            if end in case.layout.places and not is_open(case.state, end):
                _refuse_unstaffed(case, end)
        way = case.layout.route(self.from_, self.to) or ()
        for section in case.state.topology.along(way):
            if section.system == "M":
                self._ask(case, section, section.entry_end(way))

    def _ask(self, case: Case, section: Section, origin: str) -> None:
        turns = self.turnback if self.turnback in section.seen_from(origin)[1:] else None
        ends = (origin, turns or section.other(origin))
        stated: dict[str, Any] = {"after": self.after, "meet_secured": self.meet_secured}
        ask_gate(
            case,
            onto_line(
                case.state, "clear", self.train, section, ends, case.time, self.day, **stated
            ),
        )


@on(Entering)
def _needs_a_free_section(case: Case, entering: Entering) -> None:
    if entering.step != "clear" or entering.section is None:
        return
    holds = holds_on(case.state, entering.section)
    opposing = _opposing(case, entering, entering.section, holds) if entering.after else None
    for hold in holds:
        if hold is not opposing:
            refuse_for(case, TAM_2, hold)
            if entering.after:
                refuse_for(case, TAM_10, hold)


def _opposing(case: Case, entering: Entering, section: Section, holds: list[Hold]) -> Hold | None:
    """The train that a conditional clear waits for."""
    after, name = entering.after, case.name(entering.origin)
    for end in section.ends:
        if not case.layout.places[end].conditional_clear:
            sv, en = (
                f"{case.name(end)} får inte använda då-klart",
                f"{case.name(end)} has no conditional clear",
            )
            case.refuse(TAM_9, sv, en)
    named = next((h for h in holds if h.train == after and h.target == entering.origin), None)
    if named is None or not named.is_out or named.turnback or after == entering.train:
        case.refuse(
            TAM_10,
            f"Tåg {after} är inte ute på sträckan mot {name}",
            f"Train {after} is not out on the section towards {name}",
        )
        return None
    if named.banker or named.k16:
        case.refuse(
            TAM_11,
            f"Tåg {after} har pålok eller K16-nyckel",
            f"Train {after} has a banker or a K16 key",
            named.out_entry,
        )
    return named


def _refuse_unstaffed(case: Case, end: str) -> None:
    name = case.name(end)
    case.refuse(
        TAM_4, f"{name} är inte bevakad mot sträckan", f"{name} is not staffed towards the section"
    )


def refuse_without_clear(case: Case, train: str, target: str) -> None:
    name = case.name(target)
    case.refuse(
        TAM_1,
        f"Tåg {train} har inte klart till {name}",
        f"Train {train} has no line clear to {name}",
    )


@on(Entering)
def _needs_line_clear(case: Case, entering: Entering) -> None:
    section = entering.section
    if entering.step not in ("leave", "onward") or section is None or section.system != "M":
        return
    train = entering.train
    if entering.is_returning or entering.step == "onward":
        out = [hold for hold in holds_on(case.state, section) if hold.is_out]
        own = [
            hold
            for hold in out
            if train == hold.return_train or (hold.train, hold.origin) == (train, entering.origin)
        ]
        for other in out:
            # Two turnbacks may have one return train's number.
            if other not in own or len(own) > 1:
                refuse_for(case, TAM_2, other)
        return
    target = section.other(entering.origin)
    hold = hold_of(case.state, train, entering.origin, target)
    if hold is None or hold.clear_entry is None or hold.recall_entry or hold.in_entry:
        refuse_without_clear(case, train, target)
    elif hold.out_entry:
        refuse_for(case, TAM_1, hold)
    elif waiting_for(case.state, hold.clear_entry):
        case.refuse(
            TAM_1,
            f"Klartanmälan för tåg {train} är inte kvitterad",
            f"The line clear for train {train} has not been acknowledged",
            hold.clear_entry,
        )
    if hold and hold.condition == "waiting":
        case.refuse(
            TAM_12,
            f"Tåg {hold.after} har inte kommit in",
            f"Train {hold.after} has not come in",
            hold.clear_entry,
        )
    elif hold and hold.condition == "void":
        case.refuse(
            TAM_12,
            f"Utanmälan för tåg {hold.after} är återkallad, så då-klart gäller inte",
            f"Train out for train {hold.after} was recalled, so the conditional clear is void",
            hold.clear_entry,
        )
    awaited = hold.after if hold and hold.condition == "waiting" else None
    for other in holds_on(case.state, section):
        if other is not hold and other.is_out and other.train != awaited:
            refuse_for(case, TAM_2, other)
