"""TAM: recalling a line clear or a train out."""

from typing import Literal

from rulebook.case import Case
from rulebook.chapters.general.exchanges import exchange, own_end, sign_at, supersede
from rulebook.chapters.general.finding import find_section
from rulebook.chapters.general.rules import GEN_4, check_sequence
from rulebook.chapters.trains.holds import hold_of, holds_on, journey_name, refuse_for
from rulebook.chapters.trains.stages import bring_back
from rulebook.command import TrainCommand
from rulebook.moments import Acknowledging, on
from rulebook.records import Hold
from rulebook.rules import Rule, rule
from rulebook.text import Text
from rulebook.topology import Section

TAM_13 = rule(
    "TAM-13",
    "17 Tåganmälan 6.1",
    "Klart återkallas bara utan gällande körtillstånd, och inte medan tåget är ute.",
    "A clear is recalled only with no authority in force, and not while the train is out.",
)
TAM_14 = rule(
    "TAM-14",
    "17 Tåganmälan 6.1, 6.2",
    "Utanmälan återkallas av den som lämnade den, när hela tåget är borta från sträckan.",
    "Train out is recalled by the sending end, once the whole train is off the section.",
)


class Recall(TrainCommand, frozen=True, kw_only=True):
    """Recall a line clear (either end) or a train out (the sending end)."""

    title = Text("Återkallande", "Recall")
    what: Literal["clear", "out"]

    def judge(self, case: Case) -> None:
        case.is_about(train=self.train)
        case.confirm("Återkallandet är gjort också muntligt", "The recall has been made orally too")
        section = find_section(case, self.from_, self.to, "M" if self.what == "clear" else "MH")
        if section is None:
            sign_at(case, own_end(case, (self.from_, self.to)))
            return
        hold = hold_of(case.state, self.train, self.from_, self.to)
        check_sequence(case, hold)
        if self.what == "clear":
            self._recall_clear(case, section, hold)
        else:
            self._recall_out(case, section, hold)

    def _recall_clear(self, case: Case, section: Section, hold: Hold | None) -> None:
        kind = "Då-klart-anmälan" if hold and hold.after else "Klartanmälan"
        goal = case.name((hold and hold.turnback) or self.to)
        case.say(f"{kind} för tåg {journey_name(self.train, hold)} till {goal} återkallas")
        sender = own_end(case, (self.from_, self.to), section)
        exchange(case, section, sender)
        if sender == self.from_ or case.is_settled:
            _confirm_no_authority(case)
        if hold is None or hold.recall_entry:
            self._refuse_nothing(case, TAM_13, Text("klartanmälan", "line clear"))
            return
        if hold.out_entry:
            refuse_for(case, TAM_13, hold)
        elif hold.authority == "given":
            case.refuse(
                TAM_13,
                f"Tåg {self.train} har körtillstånd, som först ska återkallas",
                f"Train {self.train} has authority, which must be revoked first",
                hold.entry,
            )
        supersede(case, hold.clear_entry)
        case.update(hold, recall_entry=case.number, time=case.time)

    def _recall_out(self, case: Case, section: Section, hold: Hold | None) -> None:
        banker = " med pålok" if hold and hold.banker else ""
        what = (
            Text("utanmälan", "train out") if section.system == "M" else Text("avgång", "departure")
        )
        train = journey_name(self.train, hold)
        case.say(f"{what.sv} för tåg {train}{banker} från {case.name(self.from_)} återkallas")
        exchange(case, section, self.from_)
        case.confirm("Hela tåget är borta från sträckan", "The whole train is off the section")
        if own_end(case, (self.from_, self.to), section) != self.from_ and not self.oral:
            name = case.name(self.from_)
            case.refuse(TAM_14, f"{what.sv} återkallas av {name}", f"{name} recalls {what.en}")
        if hold is None or not hold.is_out or hold.recall_entry:
            self._refuse_nothing(case, TAM_14, what)
            return
        supersede(case, hold.out_entry)
        for other in holds_on(case.state, section):
            if other.after == self.train and other.condition == "waiting":
                case.update(other, condition="void")
        bring_back(case, hold, section.seen_from(self.from_))
        if hold.clear_entry is None:
            # With no clear to fall back on, the hold ends when the other end has signed.
            case.update(hold, recall_entry=case.number, time=case.time)
            return
        case.update(
            hold,
            out_entry=None,
            time=case.time,
            authority="revoked" if hold.authority == "revoked" else None,
            passed=None,
            gone_on=False,
            k16=None,
            banker=None,
            reported_at=None,
            return_authority=False,
        )

    def _refuse_nothing(self, case: Case, broken: Rule, what: Text) -> None:
        for named in (broken, GEN_4):
            case.refuse(
                named,
                f"Tåg {self.train} har ingen {what.sv} att återkalla",
                f"Train {self.train} has no {what.en} to recall",
            )


def _confirm_no_authority(case: Case) -> None:
    case.confirm(
        "Tåget har inget gällande körtillstånd, vare sig antecknat eller inte",
        "The train has no authority in force, recorded or not",
    )


@on(Acknowledging)
def _sending_end_vouches(case: Case, moment: Acknowledging) -> None:
    """Only the sending end knows whether the train has been let go without a record."""
    waiting = moment.exchange
    for hold in case.state.all(Hold):
        if hold.recall_entry == waiting.entry and hold.origin == waiting.place:
            _confirm_no_authority(case)
